import { packByte } from "./bits";
import { Matrix, multiplyAdd, VECTOR_BYTES } from "./matrix";

/** `constellation` lists the points by their bits, first bit highest. */
export function modulate(
  symbols: Matrix,
  bits: usize,
  bitsPerSymbol: usize,
  constellation: Matrix,
): void {
  const real = symbols.real;
  const imaginary = symbols.imaginary;
  const pointsReal = constellation.real;
  const pointsImaginary = constellation.imaginary;
  const widthBytes = symbols.columns * 4;
  const isWide = bitsPerSymbol > 8;
  const surplusBits = (isWide ? 16 : 8) - <u32>bitsPerSymbol;
  for (let at: usize = 0; at < widthBytes; at += 4) {
    const packed = isWide ? (packByte(bits) << 8) | packByte(bits + 8) : packByte(bits);
    const point = <usize>(packed >> surplusBits) * 4;
    store<u32>(real + at, load<u32>(pointsReal + point));
    store<u32>(imaginary + at, load<u32>(pointsImaginary + point));
    bits += bitsPerSymbol;
  }
}

/**
 * Maximum-ratio combining over the rows (antennas): matched = w · Σ h* y and gains = w · Σ |h|²,
 * where each element's weight w is one over its noise variance.
 */
export function combine(
  matched: Matrix,
  gains: usize,
  received: Matrix,
  channel: Matrix,
  weights: usize,
): void {
  const pitch = received.pitchBytes;
  const planeBytes = received.rows * pitch;
  const receivedReal = received.real;
  const receivedImaginary = received.imaginary;
  const channelReal = channel.real;
  const channelImaginary = channel.imaginary;
  for (let column: usize = 0; column < pitch; column += VECTOR_BYTES) {
    let real = f32x4.splat(0);
    let imaginary = real;
    let gain = real;
    for (let at = column; at < planeBytes; at += pitch) {
      const a = v128.load(channelReal + at);
      const b = v128.load(channelImaginary + at);
      const c = v128.load(receivedReal + at);
      const d = v128.load(receivedImaginary + at);
      real = f32x4.add(real, multiplyAdd(a, c, f32x4.mul(b, d)));
      imaginary = f32x4.add(imaginary, f32x4.sub(f32x4.mul(a, d), f32x4.mul(b, c)));
      gain = f32x4.add(gain, multiplyAdd(a, a, f32x4.mul(b, b)));
    }
    const weight = v128.load(weights + column);
    v128.store(matched.real + column, f32x4.mul(real, weight));
    v128.store(matched.imaginary + column, f32x4.mul(imaginary, weight));
    v128.store(gains + column, f32x4.mul(gain, weight));
  }
}

/**
 * Exact max-log soft bits from the output of `combine`, for Gray-coded square QAM whose points
 * are odd multiples of `unit`. Writes soft bits for a whole number of vectors of symbols.
 */
export function demodulate(
  softBits: usize,
  matched: Matrix,
  gains: usize,
  bitsPerSymbol: usize,
  unit: f32,
): void {
  const scale = f32x4.splat(4 * unit);
  const spacingScale = f32x4.splat(8 * unit * unit);
  const symbolBytes = bitsPerSymbol * 4;
  const real = matched.real;
  const imaginary = matched.imaginary;
  const widthBytes = matched.columns * 4;
  for (let at: usize = 0; at < widthBytes; at += VECTOR_BYTES) {
    let inPhase = f32x4.mul(v128.load(real + at), scale);
    let quadrature = f32x4.mul(v128.load(imaginary + at), scale);
    let target = softBits + at * bitsPerSymbol;
    if (bitsPerSymbol == 1) {
      v128.store(target, f32x4.add(inPhase, quadrature));
      continue;
    }
    const spacing = f32x4.mul(v128.load(gains + at), spacingScale);
    // Each pair of bits gives two signs; folding the axes then makes the next pair signs too.
    for (let levels = 1 << (<i32>bitsPerSymbol / 2 - 1); levels > 0; levels >>= 1) {
      const first = inline.always(softSign(inPhase, spacing, levels));
      const second = inline.always(softSign(quadrature, spacing, levels));
      const low = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
      const high = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
      v128.store64_lane(target, low, 0);
      v128.store64_lane(target + symbolBytes, low, 1);
      v128.store64_lane(target + 2 * symbolBytes, high, 0);
      v128.store64_lane(target + 3 * symbolBytes, high, 1);
      target += 8;
      const middle = f32x4.mul(spacing, f32x4.splat(<f32>(levels >> 1)));
      inPhase = f32x4.sub(middle, f32x4.abs(inPhase));
      quadrature = f32x4.sub(middle, f32x4.abs(quadrature));
    }
  }
}

/** The soft sign of an axis with `levels` points a side: it steepens at each boundary passed. */
function softSign(position: v128, spacing: v128, levels: i32): v128 {
  const zero = f32x4.splat(0);
  let sum = position;
  let boundary = spacing;
  for (let level = 1; level < levels; level++) {
    sum = f32x4.add(sum, f32x4.pmax(f32x4.sub(position, boundary), zero));
    sum = f32x4.add(sum, f32x4.pmin(f32x4.add(position, boundary), zero));
    boundary = f32x4.add(boundary, spacing);
  }
  return sum;
}
