// The tail-biting code of TS 36.212 5.1.3.1. A state is the last six input bits, newest lowest.
import { VECTOR_BYTES } from "./matrix";

const STATES: u32 = 64;
const METRIC_BYTES: usize = 2 * 64;
/** Path metrics are brought back near zero this often, which keeps them within 16 bits. */
const STEPS_BETWEEN_RESETS: usize = 8;

/** `outputs` has four bytes for each state and input: the three coded bits, and a spare one. */
export function encodeTailBiting(codeword: usize, bits: usize, count: usize, outputs: usize): void {
  let register: u32 = 0;
  for (let at = count - 6; at < count; at++) register = (register << 1) | load<u8>(bits + at);
  for (let at: usize = 0; at < count; at++) {
    register = ((register << 1) | load<u8>(bits + at)) & (2 * STATES - 1);
    store<u32>(codeword + 3 * at, load<u32>(outputs + 4 * register));
  }
}

/**
 * One pass of the Viterbi recursion, from and to the 16-bit `metrics`, which have room for a second
 * set. Returns what it has taken off all of them. Each step stores eight bytes of `decisions`.
 *
 * States j and j + 32 both lead to 2j and 2j + 1. Every generator has the first and the last tap,
 * so those four branches have one metric up to its sign. `signs` has ±1 for each coded bit of the
 * branch from j to 2j: eight lanes of j for each of the three bits, four times.
 */
export function extendPaths(
  metrics: usize,
  decisions: usize,
  softBits: usize,
  signs: usize,
  steps: usize,
): i32 {
  let removed = 0;
  for (let step: usize = 0; step < steps; step++) {
    const source = metrics + (step & 1) * METRIC_BYTES;
    const target = metrics + (~step & 1) * METRIC_BYTES;
    if (step % STEPS_BETWEEN_RESETS == STEPS_BETWEEN_RESETS - 1) removed += subtractFirst(source);
    const soft = softBits + 6 * step;
    const a = v128.load16_splat(soft);
    const b = v128.load16_splat(soft, 2);
    const c = v128.load16_splat(soft, 4);
    for (let group: usize = 0; group < 4; group++) {
      const sign = signs + 3 * VECTOR_BYTES * group;
      const branch = i16x8.add(
        i16x8.add(i16x8.mul(a, v128.load(sign)), i16x8.mul(b, v128.load(sign, 16))),
        i16x8.mul(c, v128.load(sign, 32)),
      );
      const lower = v128.load(source + VECTOR_BYTES * group);
      const upper = v128.load(source + VECTOR_BYTES * group, 64);
      const evenFromLower = i16x8.add(lower, branch);
      const evenFromUpper = i16x8.sub(upper, branch);
      const oddFromLower = i16x8.sub(lower, branch);
      const oddFromUpper = i16x8.add(upper, branch);
      const even = i16x8.max_s(evenFromLower, evenFromUpper);
      const odd = i16x8.max_s(oddFromLower, oddFromUpper);
      const next = target + 2 * VECTOR_BYTES * group;
      v128.store(next, v128.shuffle<i16>(even, odd, 0, 8, 1, 9, 2, 10, 3, 11));
      v128.store(next, v128.shuffle<i16>(even, odd, 4, 12, 5, 13, 6, 14, 7, 15), 16);
      const fromUpper = i8x16.narrow_i16x8_s(
        i16x8.gt_s(evenFromUpper, evenFromLower),
        i16x8.gt_s(oddFromUpper, oddFromLower),
      );
      store<u16>(decisions + 8 * step + 2 * group, i8x16.bitmask(fromUpper));
    }
  }
  if (steps & 1) {
    for (let at = metrics; at < metrics + METRIC_BYTES; at += VECTOR_BYTES)
      v128.store(at, v128.load(at + METRIC_BYTES));
  }
  return removed;
}

function subtractFirst(metrics: usize): i32 {
  const first = v128.load16_splat(metrics);
  for (let at = metrics; at < metrics + METRIC_BYTES; at += VECTOR_BYTES) {
    v128.store(at, i16x8.sub(v128.load(at), first));
  }
  return i16x8.extract_lane_s(first, 0);
}

/** Writes the input bits of the path that ends in `state`, and returns the state it starts in. */
export function tracePath(bits: usize, decisions: usize, steps: usize, state: u32): u32 {
  for (let step = steps; step-- > 0;) {
    store<u8>(bits + step, state & 1);
    // Each 16 states have the decisions of the even ones in a byte, then those of the odd ones.
    const place = (state & 48) | ((state & 1) << 3) | ((state >> 1) & 7);
    state = (state >> 1) | (((<u32>(load<u64>(decisions + 8 * step) >> place)) & 1) << 5);
  }
  return state;
}
