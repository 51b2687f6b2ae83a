import { ComplexMatrix } from "./memory/complex-matrix.js";
import type { Floats, Workspace } from "./memory/workspace.js";

/** For each symbol x: matched = gain · x + noise, where the gain is also the noise's variance. */
export interface CombinedSymbols {
  readonly matched: ComplexMatrix;
  readonly gains: Floats;
}

/**
 * Maximum-ratio combining. `received` and the channels are antennas × elements, and `weights`
 * holds one over each element's noise variance.
 */
export class Combiner implements CombinedSymbols {
  readonly matched: ComplexMatrix;
  readonly gains: Floats;

  constructor(
    private readonly workspace: Workspace,
    symbolCount: number,
  ) {
    this.matched = ComplexMatrix.zeros(workspace, 1, symbolCount);
    this.gains = workspace.floats(symbolCount);
  }

  combine(received: ComplexMatrix, channel: ComplexMatrix, weights: Floats): void {
    this.workspace.kernels.combine(
      this.matched.handle,
      this.gains.byteOffset,
      received.handle,
      channel.handle,
      weights.byteOffset,
    );
  }

  /** For transmit diversity: `first` and `second` are the channels of each element's two ports. */
  combinePairs(
    received: ComplexMatrix,
    first: ComplexMatrix,
    second: ComplexMatrix,
    weights: Floats,
  ): void {
    this.workspace.kernels.combinePairs(
      this.matched.handle,
      this.gains.byteOffset,
      received.handle,
      first.handle,
      second.handle,
      weights.byteOffset,
    );
  }
}
