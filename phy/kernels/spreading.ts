// DFT-spread symbols. A row of values is read as subcarriers × `width` OFDM symbols, at most 12, so
// the lanes are symbols. Each subcarrier's write runs over into the next, which then overwrites it.
import { imaginaryOfProduct, Matrix, realOfProduct, VECTOR_BYTES } from "./matrix";

const ROW_BYTES: usize = 3 * VECTOR_BYTES;

/** Each target subcarrier is a sum of `terms` source ones. A term is a number, and a complex weight. */
export function mixSubcarriers(
  target: Matrix,
  source: Matrix,
  width: usize,
  numbers: usize,
  weights: usize,
  terms: usize,
): void {
  const sourceReal = source.real;
  const sourceImaginary = source.imaginary;
  for (let row: usize = 0, first: usize = 0; row < target.columns * 4; row += width * 4) {
    for (let column: usize = 0; column < ROW_BYTES; column += VECTOR_BYTES) {
      let real = f32x4.splat(0);
      let imaginary = real;
      for (let term = first; term < first + terms; term++) {
        const at = <usize>load<u32>(numbers + 4 * term) * width * 4 + column;
        const a = v128.load32_splat(weights + 8 * term);
        const b = v128.load32_splat(weights + 8 * term, 4);
        const c = v128.load(sourceReal + at);
        const d = v128.load(sourceImaginary + at);
        real = f32x4.add(real, realOfProduct(a, b, c, d));
        imaginary = f32x4.add(imaginary, imaginaryOfProduct(a, b, c, d));
      }
      v128.store(target.real + row + column, real);
      v128.store(target.imaginary + row + column, imaginary);
    }
    first += terms;
  }
}

/**
 * The MMSE filter, from the output of `combine`. With μ a symbol's mean of g / (1 + g), the filtered
 * values despread to μx plus noise and crosstalk of variance μ(1 − μ). They are divided by 1 − μ, so
 * that signal gain and noise variance are again one number. `scratch` has 24 floats.
 */
export function levelSubcarriers(
  levelled: Matrix,
  levelledGains: usize,
  matched: Matrix,
  gains: usize,
  width: usize,
  scratch: usize,
): void {
  const one = f32x4.splat(1);
  const bytes = levelled.columns * 4;
  const count = f32x4.splat(<f32>(levelled.columns / width));
  for (let column: usize = 0; column < ROW_BYTES; column += VECTOR_BYTES) {
    let kept = f32x4.splat(0);
    let lost = kept;
    for (let row: usize = 0; row < bytes; row += width * 4) {
      const gain = v128.load(gains + row + column);
      const share = f32x4.div(one, f32x4.add(one, gain));
      kept = f32x4.add(kept, f32x4.mul(gain, share));
      lost = f32x4.add(lost, share);
    }
    v128.store(scratch + column, f32x4.div(count, lost));
    v128.store(scratch + column, f32x4.div(kept, lost), 48);
  }
  for (let row: usize = 0; row < bytes; row += width * 4) {
    for (let column: usize = 0; column < ROW_BYTES; column += VECTOR_BYTES) {
      const at = row + column;
      const factor = f32x4.div(v128.load(scratch + column), f32x4.add(one, v128.load(gains + at)));
      v128.store(levelled.real + at, f32x4.mul(v128.load(matched.real + at), factor));
      v128.store(levelled.imaginary + at, f32x4.mul(v128.load(matched.imaginary + at), factor));
      v128.store(levelledGains + at, v128.load(scratch + column, 48));
    }
  }
}
