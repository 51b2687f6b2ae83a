import type { Complex } from "../mathematics/complex.js";
import type { Floats, Workspace } from "./workspace.js";

/** Rounds a count of floats up to whole SIMD vectors. */
export function wholeVectors(floats: number): number {
  return Math.ceil(floats / 4) * 4;
}

/**
 * A complex float32 matrix that kernels can work on. Element (row, column) is at
 * row · pitch + column in `real` and `imaginary`. Views allocate, so make them at set-up.
 */
export class ComplexMatrix {
  /** What a kernel takes for this matrix: the address of a `Matrix` of `kernels/matrix.ts`. */
  readonly handle: number;
  readonly pitch: number;

  private constructor(
    private readonly workspace: Workspace,
    readonly rows: number,
    readonly columns: number,
    readonly real: Floats,
    readonly imaginary: Floats,
  ) {
    this.pitch = wholeVectors(columns);
    const fields = [real.byteOffset, imaginary.byteOffset, rows, columns, 4 * this.pitch];
    this.handle = workspace.integersFrom(fields).byteOffset;
  }

  static zeros(workspace: Workspace, rows: number, columns: number): ComplexMatrix {
    const length = rows * wholeVectors(columns);
    return new ComplexMatrix(
      workspace,
      rows,
      columns,
      workspace.floats(length),
      workspace.floats(length),
    );
  }

  static from(
    workspace: Workspace,
    rows: number,
    columns: number,
    valueAt: (row: number, column: number) => Complex,
  ): ComplexMatrix {
    const matrix = ComplexMatrix.zeros(workspace, rows, columns);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const value = valueAt(row, column);
        matrix.real[row * matrix.pitch + column] = value.real;
        matrix.imaginary[row * matrix.pitch + column] = value.imaginary;
      }
    }
    return matrix;
  }

  at(row: number, column: number): Complex {
    const index = row * this.pitch + column;
    return { real: this.real[index], imaginary: this.imaginary[index] };
  }

  /** The same memory in another shape, from a flat index on. */
  view(start: number, rows: number, columns: number): ComplexMatrix {
    const end = start + rows * wholeVectors(columns);
    if (start < 0 || end > this.real.length) throw new RangeError("the view leaves its matrix");
    const real = this.real.subarray(start, end);
    const imaginary = this.imaginary.subarray(start, end);
    return new ComplexMatrix(this.workspace, rows, columns, real, imaginary);
  }

  rowViews(): ComplexMatrix[] {
    return Array.from({ length: this.rows }, (_, row) =>
      this.view(row * this.pitch, 1, this.columns),
    );
  }

  clear(): void {
    this.workspace.kernels.clearFloats(this.real.byteOffset, this.real.length);
    this.workspace.kernels.clearFloats(this.imaginary.byteOffset, this.imaginary.length);
  }
}
