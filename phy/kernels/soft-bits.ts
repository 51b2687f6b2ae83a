// Soft bits are log-likelihood ratios, ln P(0)/P(1): positive means 0.
import { VECTOR_BYTES } from "./matrix";

/** Writes whole vectors. */
export function clearFloats(values: usize, count: usize): void {
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < count * 4; at += VECTOR_BYTES) v128.store(values + at, zero);
}

/** buffer[indices[i]] += softBits[i], negated where scrambling[i] is 1. */
export function accumulateSoftBits(
  buffer: usize,
  indices: usize,
  softBits: usize,
  scrambling: usize,
  count: usize,
): void {
  for (let bit: usize = 0; bit < count; bit++) {
    const target = buffer + load<u32>(indices + bit * 4) * 4;
    const flip = (<u32>load<u8>(scrambling + bit)) << 31;
    store<f32>(target, load<f32>(target) + reinterpret<f32>(load<u32>(softBits + bit * 4) ^ flip));
  }
}

/** How many soft bits have the wrong sign. */
export function countSoftErrors(softBits: usize, bits: usize, count: usize): u32 {
  let counts = i32x4.splat(0);
  let bit: usize = 0;
  for (; bit + 4 <= count; bit += 4) {
    const sent = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(bits + bit)));
    counts = i32x4.add(counts, v128.xor(i32x4.shr_u(v128.load(softBits + bit * 4), 31), sent));
  }
  let errors = <u32>sumLanes(counts);
  for (; bit < count; bit++) errors += (load<u32>(softBits + bit * 4) >> 31) ^ load<u8>(bits + bit);
  return errors;
}

function sumLanes(values: v128): i32 {
  const pairs = i32x4.add(values, v128.shuffle<i32>(values, values, 2, 3, 0, 1));
  return i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}

/** One byte for each of a multiple of 16 floats: its biased exponent, which is 0 for zero. */
function storeExponents(exponents: usize, values: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += VECTOR_BYTES) {
    const source = values + at * 4;
    const low = i16x8.narrow_i32x4_u(exponentsAt(source), exponentsAt(source + 16));
    const high = i16x8.narrow_i32x4_u(exponentsAt(source + 32), exponentsAt(source + 48));
    v128.store(exponents + at, i8x16.narrow_i16x8_u(low, high));
  }
}

function exponentsAt(values: usize): v128 {
  return i32x4.shr_u(i32x4.shl(v128.load(values), 1), 24);
}

function countAtLeast(exponents: usize, count: usize, least: u32): u32 {
  const bound = i8x16.splat(<i8>least);
  let totals = i32x4.splat(0);
  for (const end = exponents + count; exponents < end;) {
    // A lane of bytes counts to 255.
    let counts = i8x16.splat(0);
    for (
      const stop = min(exponents + 255 * VECTOR_BYTES, end);
      exponents < stop;
      exponents += VECTOR_BYTES
    )
      counts = i8x16.sub(counts, i8x16.ge_u(v128.load(exponents), bound));
    totals = i32x4.add(
      totals,
      i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts)),
    );
  }
  return sumLanes(totals);
}

/** Where the search starts. It changes no result, and the next block's exponent is seldom far off. */
let latestExponent: u32 = 127;

/** The power of two just below the magnitude that `rank` values reach, or 15 in 16 of the non-zero ones. */
function magnitudeAtRank(scratch: usize, values: usize, count: usize, rank: u32): f32 {
  storeExponents(scratch, values, count);
  const wanted = min(rank, (countAtLeast(scratch, count, 1) * 15 + 15) / 16);
  if (wanted == 0) return 1;
  let exponent = latestExponent;
  while (exponent < 255 && countAtLeast(scratch, count, exponent + 1) >= wanted) exponent++;
  if (exponent == latestExponent)
    while (countAtLeast(scratch, count, exponent) < wanted) exponent--;
  latestExponent = exponent;
  return reinterpret<f32>(max<u32>(exponent, 16) << 23);
}

/**
 * Rounds a multiple of 16 soft bits to 16-bit integers within ±limit. Max-log decoding ignores
 * scale, so they are first scaled to put the `rank`-th largest between `level` and twice that.
 */
export function quantise(
  target: usize,
  values: usize,
  count: usize,
  rank: u32,
  level: f32,
  limit: f32,
): void {
  const scale = f32x4.splat(level / magnitudeAtRank(target, values, count, rank));
  const upper = f32x4.splat(limit);
  const lower = f32x4.splat(-limit);
  // Adding 1.5 · 2^23 leaves the rounded integer in a float's low bits.
  const rounder = f32x4.splat(12582912);
  for (let at: usize = 0; at < count * 2; at += VECTOR_BYTES) {
    let low = f32x4.mul(v128.load(values + at * 2), scale);
    let high = f32x4.mul(v128.load(values + at * 2, 16), scale);
    low = i32x4.sub(f32x4.add(f32x4.pmax(f32x4.pmin(low, upper), lower), rounder), rounder);
    high = i32x4.sub(f32x4.add(f32x4.pmax(f32x4.pmin(high, upper), lower), rounder), rounder);
    v128.store(target + at, i16x8.narrow_i32x4_s(low, high));
  }
}

/** The sign of each soft bit, as a hard one. Writes up to 15 bytes of padding, and reads 15 soft bits more. */
export function decideBits(bits: usize, softBits: usize, count: usize): void {
  for (let at: usize = 0; at < count; at += VECTOR_BYTES) {
    const source = softBits + at * 4;
    const low = i16x8.narrow_i32x4_u(signsAt(source), signsAt(source + 16));
    const high = i16x8.narrow_i32x4_u(signsAt(source + 32), signsAt(source + 48));
    v128.store(bits + at, i8x16.narrow_i16x8_u(low, high));
  }
}

function signsAt(values: usize): v128 {
  return i32x4.shr_u(v128.load(values), 31);
}
