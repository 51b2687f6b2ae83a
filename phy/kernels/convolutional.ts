// The tail-biting code of TS 36.212 5.1.3.1. A state is the last six input bits, newest lowest.
import { multiplyAdd, VECTOR_BYTES } from "./matrix";

const STATES: u32 = 64;
const METRIC_BYTES: usize = 4 * 64;
/** Path metrics are brought back near zero this often, which keeps their precision. */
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
 * One pass of the Viterbi recursion, from and to `metrics`, which have room for a second set.
 * Returns what it has taken off all of them. Each step stores eight bytes of `decisions`.
 *
 * States j and j + 32 both lead to 2j and 2j + 1. Every generator has the first and the last tap,
 * so those four branches have one metric up to its sign. `signs` has ±1 for each coded bit of the
 * branch from j to 2j: four lanes of j for each of the three bits, eight times.
 */
export function extendPaths(
  metrics: usize,
  decisions: usize,
  softBits: usize,
  signs: usize,
  steps: usize,
): f64 {
  let removed: f64 = 0;
  for (let step: usize = 0; step < steps; step++) {
    const source = metrics + (step & 1) * METRIC_BYTES;
    const target = metrics + (~step & 1) * METRIC_BYTES;
    if (step % STEPS_BETWEEN_RESETS == STEPS_BETWEEN_RESETS - 1) removed += subtractFirst(source);
    const soft = softBits + 12 * step;
    const a = v128.load32_splat(soft);
    const b = v128.load32_splat(soft, 4);
    const c = v128.load32_splat(soft, 8);
    for (let group: usize = 0; group < 8; group++) {
      const sign = signs + 3 * VECTOR_BYTES * group;
      const branch = multiplyAdd(
        a,
        v128.load(sign),
        multiplyAdd(b, v128.load(sign, 16), f32x4.mul(c, v128.load(sign, 32))),
      );
      const lower = v128.load(source + VECTOR_BYTES * group);
      const upper = v128.load(source + VECTOR_BYTES * group, 128);
      const evenFromLower = f32x4.add(lower, branch);
      const evenFromUpper = f32x4.sub(upper, branch);
      const oddFromLower = f32x4.sub(lower, branch);
      const oddFromUpper = f32x4.add(upper, branch);
      const even = f32x4.pmax(evenFromLower, evenFromUpper);
      const odd = f32x4.pmax(oddFromLower, oddFromUpper);
      const next = target + 2 * VECTOR_BYTES * group;
      v128.store(next, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
      v128.store(next, v128.shuffle<f32>(even, odd, 2, 6, 3, 7), 16);
      const fromUpper = i16x8.narrow_i32x4_s(
        f32x4.gt(evenFromUpper, evenFromLower),
        f32x4.gt(oddFromUpper, oddFromLower),
      );
      store<u8>(decisions + 8 * step + group, i16x8.bitmask(fromUpper));
    }
  }
  if (steps & 1) {
    for (let at = metrics; at < metrics + METRIC_BYTES; at += VECTOR_BYTES)
      v128.store(at, v128.load(at + METRIC_BYTES));
  }
  return removed;
}

function subtractFirst(metrics: usize): f32 {
  const first = v128.load32_splat(metrics);
  for (let at = metrics; at < metrics + METRIC_BYTES; at += VECTOR_BYTES) {
    v128.store(at, f32x4.sub(v128.load(at), first));
  }
  return f32x4.extract_lane(first, 0);
}

/** Writes the input bits of the path that ends in `state`, and returns the state it starts in. */
export function tracePath(bits: usize, decisions: usize, steps: usize, state: u32): u32 {
  for (let step = steps; step-- > 0;) {
    store<u8>(bits + step, state & 1);
    // Each eight states have a byte: the decisions of the even ones, then those of the odd ones.
    const place = (state & 56) | ((state & 1) << 2) | ((state >> 1) & 3);
    state = (state >> 1) | (((<u32>(load<u64>(decisions + 8 * step) >> place)) & 1) << 5);
  }
  return state;
}
