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

/** A row of a matrix, in two planes: a large inverse is too slow on `Complex` objects. */
interface Row {
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

function zeroRows(size: number): Row[] {
  return tabulate(size, () => ({
    real: new Float64Array(size),
    imaginary: new Float64Array(size),
  }));
}

/** Σ left[k] · right[k]*, for k from `start` up to `end`. */
function innerProduct(left: Row, right: Row, start: number, end: number): Complex {
  let real = 0;
  let imaginary = 0;
  for (let k = start; k < end; k++) {
    real += left.real[k] * right.real[k] + left.imaginary[k] * right.imaginary[k];
    imaginary += left.imaginary[k] * right.real[k] - left.real[k] * right.imaginary[k];
  }
  return complex(real, imaginary);
}

function store(row: Row, index: number, value: Complex): void {
  row.real[index] = value.real;
  row.imaginary[index] = value.imaginary;
}

/** The inverse of a Hermitian positive-definite matrix, as U Uᴴ with U = (L⁻¹)ᴴ and L its Cholesky factor. */
export function invertPositiveDefinite(size: number, entry: MatrixEntry): Complex[][] {
  const [lower, upper] = [zeroRows(size), zeroRows(size)];
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const rest = minus(entry(row, column), innerProduct(lower[row], lower[column], 0, column));
      const value =
        column < row ? scaled(rest, 1 / lower[column].real[column]) : complex(Math.sqrt(rest.real));
      store(lower[row], column, value);
    }
    const reciprocal = 1 / lower[row].real[row];
    for (let column = 0; column < row; column++)
      store(
        upper[column],
        row,
        scaled(innerProduct(upper[column], lower[row], column, row), -reciprocal),
      );
    upper[row].real[row] = reciprocal;
  }
  return tabulate(size, (row) =>
    tabulate(size, (column) =>
      innerProduct(upper[row], upper[column], Math.max(row, column), size),
    ),
  );
}
