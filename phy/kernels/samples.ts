import { Matrix, VECTOR_BYTES } from "./matrix";

/** Copies a run of one row to another, scaled. Unlike most kernels it leaves the rest alone. */
export function copySamples(
  target: Matrix,
  targetStart: usize,
  source: Matrix,
  sourceStart: usize,
  count: usize,
  scale: f32,
): void {
  copyFloats(target.real + targetStart * 4, source.real + sourceStart * 4, count, scale);
  copyFloats(target.imaginary + targetStart * 4, source.imaginary + sourceStart * 4, count, scale);
}

function copyFloats(target: usize, source: usize, count: usize, scale: f32): void {
  const factor = f32x4.splat(scale);
  const bytes = count * 4;
  let at: usize = 0;
  for (; at + VECTOR_BYTES <= bytes; at += VECTOR_BYTES) {
    v128.store(target + at, f32x4.mul(v128.load(source + at), factor));
  }
  for (; at < bytes; at += 4) store<f32>(target + at, load<f32>(source + at) * scale);
}
