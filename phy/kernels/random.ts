// Four xoshiro128++ generators (Blackman and Vigna, 2018), one a lane, in 64 bytes of state.
import { Matrix, multiplyAdd, selectedAt, VECTOR_BYTES } from "./matrix";

const THREEFRY_ROTATIONS = memory.data<u8>([
  10, 26, 11, 21, 13, 27, 23, 5, 6, 20, 17, 11, 25, 10, 18, 20,
]);
const THREEFRY_PARITY: u32 = 0x1bd11bda;
const KEY_SCHEDULE = memory.data(20);

function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

function keyWord(index: usize): v128 {
  return v128.load32_splat(KEY_SCHEDULE + (index % 5) * 4);
}

/**
 * State = Threefry-4x32-20 (Salmon et al., 2011) of the counter (trial, index, lane) under a
 * 128-bit key. As a block cipher it gives different counters unrelated states.
 */
export function seedGenerator(state: usize, key: usize, trial: f64, index: u32): void {
  v128.store(KEY_SCHEDULE, v128.load(key));
  const keySum = load<u32>(key) ^ load<u32>(key, 4) ^ load<u32>(key, 8) ^ load<u32>(key, 12);
  store<u32>(KEY_SCHEDULE, THREEFRY_PARITY ^ keySum, 16);
  const trialNumber = <u64>trial;
  let a = i32x4.add(i32x4.splat(<u32>trialNumber), keyWord(0));
  let b = i32x4.add(i32x4.splat(<u32>(trialNumber >> 32)), keyWord(1));
  let c = i32x4.add(i32x4.splat(index), keyWord(2));
  let d = i32x4.add(i32x4(0, 1, 2, 3), keyWord(3));
  for (let round: usize = 0; round < 20; round++) {
    const rotations = THREEFRY_ROTATIONS + (round % 8) * 2;
    a = i32x4.add(a, b);
    c = i32x4.add(c, d);
    const mixed = v128.xor(rotateLeft(b, load<u8>(rotations)), a);
    b = v128.xor(rotateLeft(d, load<u8>(rotations, 1)), c);
    d = mixed;
    if (round % 4 == 3) {
      const injection = (round + 1) / 4;
      a = i32x4.add(a, keyWord(injection));
      b = i32x4.add(b, keyWord(injection + 1));
      c = i32x4.add(c, keyWord(injection + 2));
      d = i32x4.add(i32x4.add(d, keyWord(injection + 3)), i32x4.splat(<i32>injection));
    }
  }
  v128.store(state, a);
  v128.store(state, b, 16);
  v128.store(state, c, 32);
  v128.store(state, d, 48);
}

function nextWords(state: usize): v128 {
  const a = v128.load(state);
  const b = v128.load(state, 16);
  const c = v128.xor(v128.load(state, 32), a);
  const last = v128.load(state, 48);
  const d = v128.xor(last, b);
  v128.store(state, v128.xor(a, d));
  v128.store(state, v128.xor(b, c), 16);
  v128.store(state, v128.xor(c, i32x4.shl(b, 9)), 32);
  v128.store(state, rotateLeft(d, 11), 48);
  return i32x4.add(rotateLeft(i32x4.add(a, last), 7), a);
}

/** The words of `nextWords`, by turns into two planes. The state stays in registers, and is spent. */
function fillWords(state: usize, first: usize, plane: usize, planeBytes: usize): void {
  let a = v128.load(state);
  let b = v128.load(state, 16);
  let c = v128.load(state, 32);
  let d = v128.load(state, 48);
  let target = first;
  // The step goes to the other plane, and back to the next vector, by turns.
  for (let step = plane; target != first + planeBytes; target += step, step = VECTOR_BYTES - step) {
    v128.store(target, i32x4.add(rotateLeft(i32x4.add(a, d), 7), a));
    const shifted = i32x4.shl(b, 9);
    c = v128.xor(c, a);
    d = v128.xor(d, b);
    b = v128.xor(b, c);
    a = v128.xor(a, d);
    c = v128.xor(c, shifted);
    d = rotateLeft(d, 11);
  }
}

/** One bit a byte. Writes up to 15 bytes of padding. */
export function randomBits(state: usize, bits: usize, count: usize): void {
  const one = i8x16.splat(1);
  let words = one;
  for (let at: usize = 0; at < count; at += VECTOR_BYTES) {
    words = at % 128 == 0 ? inline.always(nextWords(state)) : i32x4.shr_u(words, 1);
    v128.store(bits + at, v128.and(words, one));
  }
}

/** Values from 0 up to 1, in steps of 2⁻²⁴. */
export function randomUniform(state: usize, values: usize, count: usize): void {
  const step = f32x4.splat(1.0 / 16777216);
  for (let at: usize = 0; at < count * 4; at += VECTOR_BYTES) {
    const steps = i32x4.shr_u(inline.always(nextWords(state)), 8);
    v128.store(values + at, f32x4.mul(f32x4.convert_i32x4_s(steps), step));
  }
}

/** Unit-power QPSK symbols. */
export function randomQpsk(state: usize, symbols: Matrix): void {
  const amplitude = f32x4.splat(Mathf.SQRT1_2);
  const real = symbols.real;
  const imaginary = symbols.imaginary;
  const planeBytes = symbols.rows * symbols.pitchBytes;
  let words = amplitude;
  for (let at: usize = 0; at < planeBytes; at += VECTOR_BYTES) {
    words = at % 256 == 0 ? inline.always(nextWords(state)) : i32x4.shr_u(words, 2);
    v128.store(real + at, v128.or(amplitude, i32x4.shl(words, 31)));
    v128.store(imaginary + at, v128.or(amplitude, i32x4.shl(i32x4.shr_u(words, 1), 31)));
  }
}

// V8 rebuilds a vector literal on every pass of a loop, but loads these in one instruction.
const LOGARITHM_SERIES = memory.data<f32>([-2.0 / 7, -2.0 / 5, -2.0 / 3, -2, -Mathf.LN2, 1]);
const SINE_SERIES = memory.data<f32>([-1.0 / 5040, 1.0 / 120, -1.0 / 6, 1]);
const COSINE_SERIES = memory.data<f32>([-1.0 / 720, 1.0 / 24, -1.0 / 2, 1]);
const SCALES = memory.data<f32>([Mathf.SQRT1_2, 1.0 / 2147483648, Mathf.PI / 4 / 2147483648]);

/** The cubic whose coefficients, highest first, are at `series`. */
function cubic(x: v128, series: usize): v128 {
  let sum = multiplyAdd(v128.load32_splat(series), x, v128.load32_splat(series, 4));
  sum = multiplyAdd(sum, x, v128.load32_splat(series, 8));
  return multiplyAdd(sum, x, v128.load32_splat(series, 12));
}

/** −ln x, from x = m · 2^e with m within √2 of 1, and ln m = 2 artanh((m − 1)/(m + 1)). */
function negativeLogarithm(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, v128.load32_splat(SCALES)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const one = v128.load32_splat(LOGARITHM_SERIES, 20);
  const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const series = inline.always(cubic(f32x4.mul(ratio, ratio), LOGARITHM_SERIES));
  const octaves = f32x4.convert_i32x4_s(exponent);
  return multiplyAdd(octaves, v128.load32_splat(LOGARITHM_SERIES, 16), f32x4.mul(series, ratio));
}

/**
 * Circular Gaussian values of unit power, by Box–Muller. The radius takes 39 random bits, so
 * that each part's tail reaches 7.4 σ. The angle takes 24, and one more is the sign. Every
 * vector draws its bits, so that a selected one has the same values in any selection.
 */
export function randomGaussian(state: usize, values: Matrix, vectors: usize, count: usize): void {
  const real = values.real;
  const imaginary = values.imaginary;
  const planeBytes = values.rows * values.pitchBytes;
  // Short passes keep more values in flight than one long dependent chain does.
  fillWords(state, real, imaginary - real, planeBytes);
  for (let index: usize = 0; index < count; index++) {
    const at = selectedAt(vectors, index);
    v128.store(real + at, inline.always(radius(v128.load(real + at), v128.load(imaginary + at))));
  }
  for (let index: usize = 0; index < count; index++) {
    const at = selectedAt(vectors, index);
    // Half the angle lies within π/4 of 0, where short series are exact to 4e-6.
    const angleBits = i32x4.shl(i32x4.shr_s(v128.load(imaginary + at), 8), 8);
    const half = f32x4.mul(f32x4.convert_i32x4_s(angleBits), v128.load32_splat(SCALES, 8));
    const square = f32x4.mul(half, half);
    const sine = f32x4.mul(inline.always(cubic(square, SINE_SERIES)), half);
    const cosine = inline.always(cubic(square, COSINE_SERIES));
    const length = v128.load(real + at);
    const scaledSine = f32x4.mul(f32x4.add(length, length), sine);
    v128.store(real + at, f32x4.sub(length, f32x4.mul(scaledSine, sine)));
    v128.store(imaginary + at, f32x4.mul(scaledSine, cosine));
  }
}

/** ±√(−ln u), with u from the top 31 bits of `coarse` and the low 8 of `fine`. */
function radius(coarse: v128, fine: v128): v128 {
  const unit = v128.load32_splat(SCALES, 4);
  // The fraction (fine + ½)/256, as an integer of 31 bits.
  const halfStep = i32x4.shl(i32x4.shr_u(i32x4.eq(fine, fine), 31), 22);
  const fractionBits = v128.or(i32x4.shr_u(i32x4.shl(fine, 24), 1), halfStep);
  const whole = f32x4.convert_i32x4_s(i32x4.shr_u(coarse, 1));
  const uniform = f32x4.mul(multiplyAdd(f32x4.convert_i32x4_s(fractionBits), unit, whole), unit);
  const length = f32x4.sqrt(inline.always(negativeLogarithm(uniform)));
  return v128.xor(length, i32x4.shl(coarse, 31));
}
