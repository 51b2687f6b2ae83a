import type { ComplexMatrix } from "../../phy/memory/complex-matrix.js";

/** Copies some of a matrix's values to a vector, as pairs from `start` on. Returns where they end. */
export function gatherPairs(
  vector: Float64Array,
  start: number,
  { real, imaginary }: ComplexMatrix,
  indices: readonly number[],
  factor = 1,
): number {
  for (let place = 0; place < indices.length; place++) {
    vector[start + 2 * place] = factor * real[indices[place]];
    vector[start + 2 * place + 1] = factor * imaginary[indices[place]];
  }
  return start + 2 * indices.length;
}

/** Undoes `gatherPairs`. */
export function scatterPairs(
  vector: Float64Array,
  start: number,
  { real, imaginary }: ComplexMatrix,
  indices: readonly number[],
  factor = 1,
): number {
  for (let place = 0; place < indices.length; place++) {
    real[indices[place]] = vector[start + 2 * place] / factor;
    imaginary[indices[place]] = vector[start + 2 * place + 1] / factor;
  }
  return start + 2 * indices.length;
}

/** Where a matrix has some columns, row by row. */
export function indicesOf({ rows, pitch }: ComplexMatrix, columns: readonly number[]): number[] {
  return Array.from({ length: rows }, (_, row) =>
    columns.map((column) => row * pitch + column),
  ).flat();
}
