import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Workspace } from "../memory/workspace.js";

/**
 * Received symbols after the antennas are combined. For each symbol x, matched = gain · x + noise,
 * where the gain is also the noise's variance, and so the symbol's SNR.
 */
export interface CombinedSymbols {
  readonly matched: ComplexMatrix;
  readonly gains: Floats;
}

export function createCombinedSymbols(workspace: Workspace, count: number): CombinedSymbols {
  return { matched: ComplexMatrix.zeros(workspace, 1, count), gains: workspace.floats(count) };
}
