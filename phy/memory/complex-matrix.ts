import type { Complex } from "../mathematics/complex.js";
import type { Floats, Integers, Workspace } from "./workspace.js";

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
  private readonly header: Integers;

  private constructor(
    private readonly workspace: Workspace,
    readonly rows: number,
    public columns: number,
    readonly real: Floats,
    readonly imaginary: Floats,
  ) {
    const fields = [real.byteOffset, imaginary.byteOffset, rows, columns, 4 * this.pitch];
    this.header = workspace.integersFrom(fields);
    this.handle = this.header.byteOffset;
  }

  get pitch(): number {
    return wholeVectors(this.columns);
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

  /** For a single row: uses only so many of the columns that it was made with. */
  resize(columns: number): void {
    if (this.rows > 1 || columns > this.real.length) throw new RangeError("the row does not fit");
    this.columns = columns;
    this.header[3] = columns;
    this.header[4] = 4 * this.pitch;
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
