// Stockham FFT for any product of 2, 3 and 5. A "plane" is the distance in bytes from a real part to its imaginary part.
import { imaginaryOfProduct, Matrix, realOfProduct, VECTOR_BYTES } from "./matrix";

/** Writes nothing but the output's `size` values. */
export function mixedRadixTransform(
  output: usize,
  outputPlane: usize,
  input: usize,
  inputPlane: usize,
  twiddles: usize,
  scratch: Matrix,
  size: usize,
  radices: usize,
): void {
  const plane = scratch.imaginary - scratch.real;
  let target = scratch.real;
  for (let stride: usize = 1; stride < size; radices += 4) {
    const radix = <usize>load<u32>(radices);
    stage(target, plane, input, inputPlane, twiddles, size, stride, radix);
    input = target;
    inputPlane = plane;
    target = target == scratch.real ? target + scratch.pitchBytes : scratch.real;
    stride *= radix;
  }
  memory.copy(output, input, size * 4);
  memory.copy(output + outputPlane, input + plane, size * 4);
}

/**
 * The lanes are `stride` neighbours that share their twiddles. Where those do not fill a vector, the
 * write runs over into the next run, which then overwrites it.
 */
function stage(
  target: usize,
  targetPlane: usize,
  source: usize,
  sourcePlane: usize,
  twiddles: usize,
  size: usize,
  stride: usize,
  radix: usize,
): void {
  const part = size / radix;
  for (let first: usize = 0; first < part; first += stride) {
    for (let harmonic: usize = 0; harmonic < radix; harmonic++) {
      const run = target + (first * radix + harmonic * stride) * 4;
      for (let at: usize = 0; at < stride * 4; at += VECTOR_BYTES) {
        let real = f32x4.splat(0);
        let imaginary = real;
        for (let place = first; place < size; place += part) {
          const twiddle = twiddles + 8 * ((place * harmonic) % size);
          const a = v128.load32_splat(twiddle);
          const b = v128.load32_splat(twiddle, 4);
          const c = v128.load(source + place * 4 + at);
          const d = v128.load(source + place * 4 + at + sourcePlane);
          real = f32x4.add(real, realOfProduct(a, b, c, d));
          imaginary = f32x4.add(imaginary, imaginaryOfProduct(a, b, c, d));
        }
        v128.store(run + at, real);
        v128.store(run + at + targetPlane, imaginary);
      }
    }
  }
}
