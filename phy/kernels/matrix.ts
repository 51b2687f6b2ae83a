/** Bytes in a SIMD vector: four floats, or eight 16-bit integers. */
export const VECTOR_BYTES: usize = 16;

/**
 * A complex float32 matrix in two planes, as `ComplexMatrix` describes it in memory.
 * Rows are padded to whole vectors, and kernels may read and write the padding.
 */
@unmanaged
export class Matrix {
  real: usize;
  imaginary: usize;
  rows: usize;
  columns: usize;
  /** From one row to the next. */
  pitchBytes: usize;
}

export function realOfProduct(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return f32x4.sub(f32x4.mul(aReal, bReal), f32x4.mul(aImaginary, bImaginary));
}

export function imaginaryOfProduct(
  aReal: v128,
  aImaginary: v128,
  bReal: v128,
  bImaginary: v128,
): v128 {
  return f32x4.add(f32x4.mul(aReal, bImaginary), f32x4.mul(aImaginary, bReal));
}

/** a·b + c. Never fused, so that every processor gives the same digits. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** The offset in bytes of one of the vectors that a `Selection` lists. */
export function selectedAt(vectors: usize, index: usize): usize {
  return vectors ? <usize>load<u32>(vectors + 4 * index) : index * VECTOR_BYTES;
}
