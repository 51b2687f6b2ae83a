import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";

/** A matrix with a view of each row. A row is a receive antenna, or a link from a port to one. */
export class AntennaRows {
  readonly all: ComplexMatrix;
  readonly rows: readonly ComplexMatrix[];

  constructor(workspace: Workspace, rows: number, values: number) {
    this.all = ComplexMatrix.zeros(workspace, rows, values);
    this.rows = this.all.rowViews();
  }
}

/** The mean of |a − b|² over the first columns of two matrices of one shape. */
export function meanSquaredDistance(
  a: ComplexMatrix,
  b: ComplexMatrix,
  columns = a.columns,
): number {
  const { real, imaginary, rows, pitch } = a;
  let total = 0;
  for (let start = 0; start < rows * pitch; start += pitch) {
    for (let at = start; at < start + columns; at++)
      total += (real[at] - b.real[at]) ** 2 + (imaginary[at] - b.imaginary[at]) ** 2;
  }
  return total / (rows * columns);
}
