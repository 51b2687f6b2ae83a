import { type Complex, complex, conjugate, minus, scaled, squaredMagnitude } from "./complex.js";
import { tabulate } from "./lists.js";
import {
  addMultiple,
  entryOf,
  innerProduct,
  setEntry,
  type Vector,
  vectorOf,
  zeroVector,
} from "./vectors.js";

export type MatrixEntry = (row: number, column: number) => Complex;

/**
 * Columns c of a root of a covariance, R ≈ Σ c cᴴ, by Cholesky with pivoting. It stops once no
 * variance above `tolerance` is left, and so reads only as many columns of R as its rank.
 */
export function lowRankRoot(
  size: number,
  covariance: MatrixEntry,
  tolerance: number,
  mostColumns = size,
): Complex[][] {
  const residual = tabulate(size, (index) => covariance(index, index).real);
  const columns: Vector[] = [];
  while (columns.length < Math.min(size, mostColumns)) {
    const largest = Math.max(...residual);
    if (largest <= tolerance) break;
    const pivot = residual.indexOf(largest);
    const known = zeroVector(size);
    for (const earlier of columns) addMultiple(known, conjugate(entryOf(earlier, pivot)), earlier);
    const column = vectorOf(size, (row) =>
      scaled(minus(covariance(row, pivot), entryOf(known, row)), 1 / Math.sqrt(largest)),
    );
    for (let row = 0; row < size; row++) residual[row] -= squaredMagnitude(entryOf(column, row));
    columns.push(column);
  }
  return columns.map((column) => tabulate(size, (row) => entryOf(column, row)));
}

/** The rows of the inverse of a Hermitian positive-definite matrix, as U Uᴴ with U = (L⁻¹)ᴴ and L its Cholesky factor. */
export function invertPositiveDefinite(size: number, entry: MatrixEntry): Vector[] {
  const [lower, upper] = tabulate(2, () => tabulate(size, () => zeroVector(size)));
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const rest = minus(entry(row, column), innerProduct(lower[row], lower[column], 0, column));
      const value =
        column < row ? scaled(rest, 1 / lower[column].real[column]) : complex(Math.sqrt(rest.real));
      setEntry(lower[row], column, value);
    }
    const reciprocal = 1 / lower[row].real[row];
    for (let column = 0; column < row; column++)
      setEntry(
        upper[column],
        row,
        scaled(innerProduct(upper[column], lower[row], column, row), -reciprocal),
      );
    upper[row].real[row] = reciprocal;
  }
  // L is spent, and its rows take the result.
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const value = innerProduct(upper[row], upper[column], row, size);
      setEntry(lower[row], column, value);
      setEntry(lower[column], row, conjugate(value));
    }
  }
  return lower;
}
