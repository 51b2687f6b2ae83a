// What passes between the turbo decoder's two constituents, in the rows of `turbo-trellis.ts`.
//
// The QPP interleaver is contention-free: it moves whole rows, and permutes the lanes of each.
// `rowOffsets` gives, for each interleaved row, its natural row in bytes; `shuffles` gives the
// byte shuffle of its lanes.
import { VECTOR_BYTES } from "./matrix";

/** Max-log-MAP overrates its extrinsic output. Three quarters of it win back most of the loss. */
function weigh(extrinsic: v128, one: v128, upper: v128, lower: v128): v128 {
  const limited = i16x8.max_s(i16x8.min_s(extrinsic, upper), lower);
  return i16x8.sub(limited, i16x8.shr_s(i16x8.add(limited, one), 2));
}

/** The second constituent's input, from the first one's output. */
export function interleaveExtrinsic(
  input: usize,
  extrinsic: usize,
  systematic: usize,
  rowOffsets: usize,
  shuffles: usize,
  rows: usize,
  limit: i16,
): void {
  const one = i16x8.splat(limit > 0 ? 1 : 0);
  const upper = i16x8.splat(limit);
  const lower = i16x8.splat(-limit);
  for (let at: usize = 0; at < rows * VECTOR_BYTES; at += VECTOR_BYTES) {
    const natural = <usize>load<u32>(rowOffsets + at / 4);
    const prior = weigh(v128.load(extrinsic + natural), one, upper, lower);
    const sum = i16x8.add(prior, v128.load(systematic + natural));
    v128.store(input + at, i8x16.swizzle(sum, v128.load(shuffles + at)));
  }
}

/** The first constituent's input, from the second one's output. `shuffles` are the inverse ones. */
export function deinterleaveExtrinsic(
  input: usize,
  extrinsic: usize,
  systematic: usize,
  rowOffsets: usize,
  shuffles: usize,
  rows: usize,
  limit: i16,
): void {
  const one = i16x8.splat(limit > 0 ? 1 : 0);
  const upper = i16x8.splat(limit);
  const lower = i16x8.splat(-limit);
  for (let at: usize = 0; at < rows * VECTOR_BYTES; at += VECTOR_BYTES) {
    const natural = <usize>load<u32>(rowOffsets + at / 4);
    const prior = weigh(v128.load(extrinsic + at), one, upper, lower);
    const reordered = i8x16.swizzle(prior, v128.load(shuffles + at));
    v128.store(input + natural, i16x8.add(reordered, v128.load(systematic + natural)));
  }
}

// In both kernels below a tie decides for 1. Were it 0, a block of which nothing is known would
// come out as all zeros, which passes every CRC.

/** XOR of the 16-bit `terms` of the bits decided as 1. A CRC is linear, so this gives its bits. */
export function syndrome(input: usize, extrinsic: usize, terms: usize, rows: usize): u32 {
  const zero = i16x8.splat(0);
  let sum = zero;
  for (let at: usize = 0; at < rows * VECTOR_BYTES; at += VECTOR_BYTES) {
    const posterior = i16x8.add_sat_s(v128.load(input + at), v128.load(extrinsic + at));
    sum = v128.xor(sum, v128.andnot(v128.load(terms + at), i16x8.gt_s(posterior, zero)));
  }
  let folded = i64x2.extract_lane(sum, 0) ^ i64x2.extract_lane(sum, 1);
  folded ^= folded >>> 32;
  return (<u32>(folded ^ (folded >>> 16))) & 0xffff;
}

/** The decided bits, one a byte, still in rows. */
export function hardDecisions(bits: usize, input: usize, extrinsic: usize, rows: usize): void {
  const zero = i16x8.splat(0);
  const one = i8x16.splat(1);
  for (let at: usize = 0; at < rows * VECTOR_BYTES; at += VECTOR_BYTES) {
    const posterior = i16x8.add_sat_s(v128.load(input + at), v128.load(extrinsic + at));
    const isZero = i16x8.gt_s(posterior, zero);
    v128.store64_lane(bits + at / 2, v128.andnot(one, i8x16.narrow_i16x8_s(isZero, isZero)), 0);
  }
}
