import { imaginaryOfProduct, Matrix, multiplyAdd, realOfProduct, VECTOR_BYTES } from "./matrix";

/** sum = base + scale · addend, for matrices of one shape and pitch. */
export function addScaled(sum: Matrix, base: Matrix, addend: Matrix, scale: f32): void {
  const planeBytes = sum.rows * sum.pitchBytes;
  addScaledPlane(sum.real, base.real, addend.real, scale, planeBytes);
  addScaledPlane(sum.imaginary, base.imaginary, addend.imaginary, scale, planeBytes);
}

function addScaledPlane(sum: usize, base: usize, addend: usize, scale: f32, bytes: usize): void {
  const factor = f32x4.splat(scale);
  for (let at: usize = 0; at < bytes; at += VECTOR_BYTES) {
    v128.store(sum + at, multiplyAdd(v128.load(addend + at), factor, v128.load(base + at)));
  }
}

/** sum += gain · envelope ⊙ signal, for one row and a real envelope. */
export function addShaped(
  sum: Matrix,
  signal: Matrix,
  envelope: usize,
  gainReal: f32,
  gainImaginary: f32,
): void {
  const a = f32x4.splat(gainReal);
  const b = f32x4.splat(gainImaginary);
  const sumReal = sum.real;
  const sumImaginary = sum.imaginary;
  const signalReal = signal.real;
  const signalImaginary = signal.imaginary;
  const widthBytes = signal.columns * 4;
  for (let at: usize = 0; at < widthBytes; at += VECTOR_BYTES) {
    const weight = v128.load(envelope + at);
    const c = v128.load(signalReal + at);
    const d = v128.load(signalImaginary + at);
    const real = realOfProduct(a, b, c, d);
    const imaginary = imaginaryOfProduct(a, b, c, d);
    v128.store(sumReal + at, multiplyAdd(real, weight, v128.load(sumReal + at)));
    v128.store(sumImaginary + at, multiplyAdd(imaginary, weight, v128.load(sumImaginary + at)));
  }
}

const LANE_NUMBERS = memory.data<i32>([0, 1, 2, 3], 16);

function fourAt(values: usize, indices: usize): v128 {
  let four = v128.load32_zero(values + 4 * load<u32>(indices));
  four = v128.load32_lane(values + 4 * load<u32>(indices, 4), four, 1);
  four = v128.load32_lane(values + 4 * load<u32>(indices, 8), four, 2);
  return v128.load32_lane(values + 4 * load<u32>(indices, 12), four, 3);
}

/** list[i] = source[indices[i]], where an index is row · pitch + column. */
export function gather(list: Matrix, source: Matrix, indices: usize): void {
  const listReal = list.real;
  const listImaginary = list.imaginary;
  const sourceReal = source.real;
  const sourceImaginary = source.imaginary;
  const widthBytes = list.columns * 4;
  let at: usize = 0;
  for (; at + VECTOR_BYTES <= widthBytes; at += VECTOR_BYTES) {
    const first = <usize>load<u32>(indices + at);
    // Most of a list is runs of neighbouring elements.
    const run = i32x4.add(i32x4.splat(<i32>first), v128.load(LANE_NUMBERS));
    if (i32x4.all_true(i32x4.eq(v128.load(indices + at), run))) {
      v128.store(listReal + at, v128.load(sourceReal + 4 * first));
      v128.store(listImaginary + at, v128.load(sourceImaginary + 4 * first));
    } else {
      v128.store(listReal + at, inline.always(fourAt(sourceReal, indices + at)));
      v128.store(listImaginary + at, inline.always(fourAt(sourceImaginary, indices + at)));
    }
  }
  for (; at < widthBytes; at += 4) {
    const offset = <usize>load<u32>(indices + at) * 4;
    store<u32>(listReal + at, load<u32>(sourceReal + offset));
    store<u32>(listImaginary + at, load<u32>(sourceImaginary + offset));
  }
}

/** target[indices[i]] = list[i]. */
export function scatter(target: Matrix, list: Matrix, indices: usize): void {
  const listReal = list.real;
  const listImaginary = list.imaginary;
  const targetReal = target.real;
  const targetImaginary = target.imaginary;
  const widthBytes = list.columns * 4;
  for (let at: usize = 0; at < widthBytes; at += 4) {
    const offset = <usize>load<u32>(indices + at) * 4;
    store<u32>(targetReal + offset, load<u32>(listReal + at));
    store<u32>(targetImaginary + offset, load<u32>(listImaginary + at));
  }
}

/** list[i] = Σ weights[i][j] · source[indices[i][j]] over `terms` real weights. */
export function interpolate(
  list: Matrix,
  source: Matrix,
  indices: usize,
  weights: usize,
  terms: usize,
): void {
  const sourceReal = source.real;
  const sourceImaginary = source.imaginary;
  let term: usize = 0;
  for (let at: usize = 0; at < list.columns * 4; at += 4) {
    let real: f32 = 0;
    let imaginary: f32 = 0;
    for (const end = term + terms * 4; term < end; term += 4) {
      const offset = <usize>load<u32>(indices + term) * 4;
      const weight = load<f32>(weights + term);
      real += weight * load<f32>(sourceReal + offset);
      imaginary += weight * load<f32>(sourceImaginary + offset);
    }
    store<f32>(list.real + at, real);
    store<f32>(list.imaginary + at, imaginary);
  }
}
