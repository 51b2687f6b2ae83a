import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { MatrixEntry } from "./cholesky.js";
import { tabulate } from "./lists.js";

/** Of a Hermitian matrix, the largest first. It reads the lower triangle. */
export function hermitianEigenvalues(size: number, entry: MatrixEntry): number[] {
  // A + jB acts as the real matrix [A −B; B A], which has each eigenvalue twice.
  const matrix = new Matrix(2 * size, 2 * size);
  const setBoth = (row: number, column: number, value: number): void => {
    matrix.set(row, column, value).set(column, row, value);
  };
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const { real, imaginary } = entry(row, column);
      setBoth(row, column, real);
      setBoth(size + row, size + column, real);
      if (column === row) continue;
      setBoth(size + row, column, imaginary);
      setBoth(size + column, row, -imaginary);
    }
  }
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues
    .sort((a, b) => b - a)
    .filter((_, index) => index % 2 === 0);
}

/** Of a real symmetric matrix, the largest eigenvalue first. The vectors are orthonormal. */
export function symmetricEigenvectors(
  size: number,
  entry: (row: number, column: number) => number,
): { value: number; vector: number[] }[] {
  const matrix = new Matrix(
    tabulate(size, (row) => tabulate(size, (column) => entry(row, column))),
  );
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  return realEigenvalues
    .map((value, index) => ({ value, vector: eigenvectorMatrix.getColumn(index) }))
    .sort((a, b) => b.value - a.value);
}
