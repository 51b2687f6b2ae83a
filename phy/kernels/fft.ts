// Stockham FFT in radix-4 stages, with one radix-2 stage last where the size needs it.
import { imaginaryOfProduct, Matrix, realOfProduct, VECTOR_BYTES } from "./matrix";
import { mixedRadixTransform } from "./mixed-radix";

/** As `Fft` lays it out. With w = e^(−2πj/size): */
@unmanaged
export class FftPlan {
  /**
   * For a power of two: w^i, w^2i and w^3i, each as four real and four imaginary parts, for four
   * values of i at a time. For other sizes: every w^i, as a pair.
   */
  twiddles: usize;
  /** Two rows. */
  scratch: Matrix;
  size: usize;
  /** The radix of each stage, or 0 for a power of two from 32 on. */
  radices: usize;
}

/** Unscaled transform of one row into another. */
export function forwardFft(output: Matrix, input: Matrix, plan: FftPlan): void {
  const inputPlane = input.imaginary - input.real;
  const outputPlane = output.imaginary - output.real;
  transformAny(output.real, outputPlane, input.real, inputPlane, plan);
}

/** Swapping real and imaginary parts on both sides inverts the transform. */
export function inverseFft(output: Matrix, input: Matrix, plan: FftPlan): void {
  const inputPlane = input.real - input.imaginary;
  const outputPlane = output.real - output.imaginary;
  transformAny(output.imaginary, outputPlane, input.imaginary, inputPlane, plan);
}

function transformAny(
  output: usize,
  outputPlane: usize,
  input: usize,
  inputPlane: usize,
  plan: FftPlan,
): void {
  const twiddles = plan.twiddles;
  if (plan.radices)
    mixedRadixTransform(
      output,
      outputPlane,
      input,
      inputPlane,
      twiddles,
      plan.scratch,
      plan.size,
      plan.radices,
    );
  else transform(output, outputPlane, input, inputPlane, twiddles, plan.scratch);
}

/** A "plane" is the distance in bytes from a real part to its imaginary part. */
function transform(
  output: usize,
  outputPlane: usize,
  input: usize,
  inputPlane: usize,
  twiddles: usize,
  scratch: Matrix,
): void {
  const quarter = scratch.columns;
  const plane = scratch.imaginary - scratch.real;
  let source = scratch.real;
  let target = source + scratch.pitchBytes;
  inline.always(stage(source, plane, input, inputPlane, twiddles, quarter, 4, Stage.First));
  let stride: usize = 16;
  for (; stride < quarter; stride *= 4) {
    inline.always(stage(target, plane, source, plane, twiddles, quarter, stride, Stage.Middle));
    const spent = source;
    source = target;
    target = spent;
  }
  if (stride == quarter) {
    inline.always(stage(output, outputPlane, source, plane, twiddles, quarter, stride, Stage.Last));
  } else {
    lastRadix2Stage(output, source, quarter * 2);
    lastRadix2Stage(output + outputPlane, source + plane, quarter * 2);
  }
}

const enum Stage {
  /** Neighbouring lanes have different twiddles, and their outputs interleave. */
  First,
  Middle,
  /** All twiddles are 1. */
  Last,
}

/** `quarter` (of the size) and `stride` are in bytes. */
function stage(
  target: usize,
  targetPlane: usize,
  source: usize,
  sourcePlane: usize,
  twiddles: usize,
  quarter: usize,
  stride: usize,
  kind: Stage,
): void {
  for (let at: usize = 0; at < quarter; at += VECTOR_BYTES) {
    const from = source + at;
    const aReal = v128.load(from);
    const cReal = v128.load(from + 2 * quarter);
    const evenSumReal = f32x4.add(aReal, cReal);
    const evenDifferenceReal = f32x4.sub(aReal, cReal);
    const bReal = v128.load(from + quarter);
    const dReal = v128.load(from + 3 * quarter);
    const oddSumReal = f32x4.add(bReal, dReal);
    const oddDifferenceReal = f32x4.sub(bReal, dReal);
    const aImaginary = v128.load(from + sourcePlane);
    const cImaginary = v128.load(from + sourcePlane + 2 * quarter);
    const evenSumImaginary = f32x4.add(aImaginary, cImaginary);
    const evenDifferenceImaginary = f32x4.sub(aImaginary, cImaginary);
    const bImaginary = v128.load(from + sourcePlane + quarter);
    const dImaginary = v128.load(from + sourcePlane + 3 * quarter);
    const oddSumImaginary = f32x4.add(bImaginary, dImaginary);
    const oddDifferenceImaginary = f32x4.sub(bImaginary, dImaginary);

    const group = kind == Stage.First ? at : at & ~(stride - 1);
    const to = target + at + 3 * group;
    const step = kind == Stage.First ? VECTOR_BYTES : stride;
    const twiddle = twiddles + 6 * group;
    v128.store(to, f32x4.add(evenSumReal, oddSumReal));
    v128.store(to + targetPlane, f32x4.add(evenSumImaginary, oddSumImaginary));
    let real = f32x4.sub(evenSumReal, oddSumReal);
    let imaginary = f32x4.sub(evenSumImaginary, oddSumImaginary);
    inline.always(storeRotated(to + 2 * step, targetPlane, real, imaginary, twiddle + 32, kind));
    real = f32x4.add(evenDifferenceReal, oddDifferenceImaginary);
    imaginary = f32x4.sub(evenDifferenceImaginary, oddDifferenceReal);
    inline.always(storeRotated(to + step, targetPlane, real, imaginary, twiddle, kind));
    real = f32x4.sub(evenDifferenceReal, oddDifferenceImaginary);
    imaginary = f32x4.add(evenDifferenceImaginary, oddDifferenceReal);
    inline.always(storeRotated(to + 3 * step, targetPlane, real, imaginary, twiddle + 64, kind));
    if (kind == Stage.First) {
      inline.always(transpose(to));
      inline.always(transpose(to + targetPlane));
    }
  }
}

function storeRotated(
  to: usize,
  plane: usize,
  real: v128,
  imaginary: v128,
  twiddle: usize,
  kind: Stage,
): void {
  if (kind == Stage.Last) {
    v128.store(to, real);
    v128.store(to + plane, imaginary);
    return;
  }
  const cosine = kind == Stage.First ? v128.load(twiddle) : v128.load32_splat(twiddle);
  const sine = kind == Stage.First ? v128.load(twiddle, 16) : v128.load32_splat(twiddle, 16);
  v128.store(to, realOfProduct(real, imaginary, cosine, sine));
  v128.store(to + plane, imaginaryOfProduct(real, imaginary, cosine, sine));
}

/** Transposes the 4 × 4 floats at an address. */
function transpose(at: usize): void {
  const a = v128.load(at);
  const b = v128.load(at, 16);
  const c = v128.load(at, 32);
  const d = v128.load(at, 48);
  const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(at, v128.shuffle<f64>(lowAb, lowCd, 0, 2));
  v128.store(at, v128.shuffle<f64>(lowAb, lowCd, 1, 3), 16);
  v128.store(at, v128.shuffle<f64>(highAb, highCd, 0, 2), 32);
  v128.store(at, v128.shuffle<f64>(highAb, highCd, 1, 3), 48);
}

function lastRadix2Stage(target: usize, source: usize, half: usize): void {
  for (let at: usize = 0; at < half; at += VECTOR_BYTES) {
    const a = v128.load(source + at);
    const b = v128.load(source + at + half);
    v128.store(target + at, f32x4.add(a, b));
    v128.store(target + at + half, f32x4.sub(a, b));
  }
}
