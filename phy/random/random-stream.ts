import seedrandom from "seedrandom";
import type { ComplexMatrix } from "../memory/complex-matrix.js";
import { selectAll } from "../memory/selection.js";
import type { Bits, Floats, Integers, Workspace } from "../memory/workspace.js";

/** A scenario's seed, or that and a name for a part of a link that draws on its own. */
export type Seed = number | string;

/**
 * Random values that depend on seed, purpose, trial and index alone. Whoever asks for the same
 * four gets the same values, which is what pairs variants and frees results from worker counts.
 */
export class RandomStream {
  private readonly key: Integers;
  private readonly state: Integers;

  constructor(
    private readonly workspace: Workspace,
    seed: Seed,
    purpose: string,
  ) {
    const keys = seedrandom(`${seed}/${purpose}\0`);
    this.key = workspace.integersFrom([keys.int32(), keys.int32(), keys.int32(), keys.int32()]);
    this.state = workspace.integers(16);
  }

  fillBits(bits: Bits, trial: number, index = 0): void {
    this.workspace.kernels.randomBits(this.start(trial, index), bits.byteOffset, bits.length);
  }

  /** From 0 up to 1. More values leave the first ones as they were. */
  fillUniform(values: Floats, trial: number, index = 0): void {
    const state = this.start(trial, index);
    this.workspace.kernels.randomUniform(state, values.byteOffset, values.length);
  }

  /** Unit-power QPSK symbols. */
  fillQpsk(symbols: ComplexMatrix, trial: number, index = 0): void {
    this.workspace.kernels.randomQpsk(this.start(trial, index), symbols.handle);
  }

  /** Circular Gaussian values of unit power. More rows leave the first rows as they were. */
  fillGaussian(
    values: ComplexMatrix,
    trial: number,
    index = 0,
    { vectors, count } = selectAll(values),
  ): void {
    this.workspace.kernels.randomGaussian(this.start(trial, index), values.handle, vectors, count);
  }

  private start(trial: number, index: number): number {
    this.workspace.kernels.seedGenerator(this.state.byteOffset, this.key.byteOffset, trial, index);
    return this.state.byteOffset;
  }
}
