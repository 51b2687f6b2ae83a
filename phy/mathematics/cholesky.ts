import {
  type Complex,
  complex,
  conjugate,
  minus,
  scaled,
  squaredMagnitude,
  sumOf,
  times,
} from "./complex.js";
import { tabulate } from "./sequences.js";

export type MatrixEntry = (row: number, column: number) => Complex;

/**
 * Columns c of a root of a covariance, R ≈ Σ c cᴴ, by Cholesky with pivoting. It stops once no
 * variance above `tolerance` is left, and so reads only as many columns of R as its rank.
 */
export function lowRankRoot(size: number, covariance: MatrixEntry, tolerance: number): Complex[][] {
  const residual = tabulate(size, (index) => covariance(index, index).real);
  const columns: Complex[][] = [];
  while (columns.length < size) {
    const largest = Math.max(...residual);
    if (largest <= tolerance) break;
    const pivot = residual.indexOf(largest);
    const column = tabulate(size, (row) => {
      const known = sumOf(columns.length, (k) =>
        times(columns[k][row], conjugate(columns[k][pivot])),
      );
      return scaled(minus(covariance(row, pivot), known), 1 / Math.sqrt(largest));
    });
    column.forEach((value, row) => (residual[row] -= squaredMagnitude(value)));
    columns.push(column);
  }
  return columns;
}

/** The inverse of a Hermitian positive-definite matrix, as (L⁻¹)ᴴ L⁻¹ with L its Cholesky factor. */
export function invertPositiveDefinite(size: number, entry: MatrixEntry): Complex[][] {
  const lower: Complex[][] = [];
  const inverse: Complex[][] = [];
  for (let row = 0; row < size; row++) {
    lower.push([]);
    for (let column = 0; column <= row; column++) {
      const known = sumOf(column, (k) => times(lower[row][k], conjugate(lower[column][k])));
      const rest = minus(entry(row, column), known);
      lower[row].push(
        column < row ? scaled(rest, 1 / lower[column][column].real) : complex(Math.sqrt(rest.real)),
      );
    }
    const reciprocal = 1 / lower[row][row].real;
    inverse.push(
      tabulate(row, (column) => {
        const total = sumOf(row - column, (k) =>
          times(lower[row][column + k], inverse[column + k][column]),
        );
        return scaled(total, -reciprocal);
      }).concat(complex(reciprocal)),
    );
  }
  return tabulate(size, (row) =>
    tabulate(size, (column) => {
      const first = Math.max(row, column);
      return sumOf(size - first, (k) =>
        times(conjugate(inverse[first + k][row]), inverse[first + k][column]),
      );
    }),
  );
}
