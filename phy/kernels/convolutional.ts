// The tail-biting code of TS 36.212 5.1.3.1. A state is the last six input bits, newest lowest.
import { multiplyAdd, VECTOR_BYTES } from "./matrix";

const STATES: u32 = 64;
const METRIC_BYTES: usize = 4 * 64;
/** Path metrics are brought back near zero this often, which keeps their precision. */
const STEPS_BETWEEN_RESETS: usize = 8;
/** Passes round the block before single states are tried. */
const CIRCULAR_PASSES = 3;

// By state. The metrics have room for a second set, and the bounds are doubles.
const METRICS = memory.data(2 * <i32>METRIC_BYTES, 16);
const STARTS = memory.data(<i32>METRIC_BYTES, 16);
const BOUNDS = memory.data(2 * <i32>METRIC_BYTES, 16);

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
 * Maximum-likelihood decoding: the best path that ends where it starts. `scratch` has 136 bytes a step.
 *
 * Whatever a Viterbi pass starts from, what a state's metric gains in it is an upper bound for the
 * codewords of that state. So passes go on until the state with the highest bound has a path that
 * meets it. The first ones run round the block, and later ones start from that state alone.
 */
export function decodeTailBiting(
  bits: usize,
  softBits: usize,
  signs: usize,
  scratch: usize,
  steps: usize,
): void {
  const decisions = scratch + steps * (METRIC_BYTES / 2);
  measureBranches(scratch, softBits, signs, steps);
  for (let state: u32 = 0; state < STATES; state++) store<f64>(BOUNDS + 8 * state, Infinity);
  for (let pass = 0, best: u32 = 0; ; pass++) {
    startPass(pass, best);
    best = tightenBounds(extendPaths(METRICS, decisions, scratch, steps), best);
    if (tracePath(bits, decisions, steps, best) == best) return;
  }
}

function startPass(pass: i32, best: u32): void {
  const first = v128.load32_splat(METRICS);
  const level = f32x4.splat(pass == 0 ? 0 : -Infinity);
  const goesRound = pass > 0 && pass < CIRCULAR_PASSES;
  for (let at: usize = 0; at < METRIC_BYTES; at += VECTOR_BYTES) {
    const start = goesRound ? f32x4.sub(v128.load(METRICS + at), first) : level;
    v128.store(METRICS + at, start);
    v128.store(STARTS + at, start);
  }
  if (pass < CIRCULAR_PASSES) return;
  store<f32>(METRICS + 4 * best, 0);
  store<f32>(STARTS + 4 * best, 0);
}

/** Returns the state with the highest bound, which stays `best` in a tie. */
function tightenBounds(removed: f64, best: u32): u32 {
  for (let at: usize = 0; at < METRIC_BYTES; at += 8) {
    const end = f64x2.add(
      f64x2.splat(removed),
      f64x2.promote_low_f32x4(v128.load64_zero(METRICS + at)),
    );
    const gain = f64x2.sub(end, f64x2.promote_low_f32x4(v128.load64_zero(STARTS + at)));
    v128.store(BOUNDS + 2 * at, f64x2.pmin(v128.load(BOUNDS + 2 * at), gain));
  }
  let highest = load<f64>(BOUNDS + 8 * best);
  for (let state: u32 = 0; state < STATES; state++) {
    const bound = load<f64>(BOUNDS + 8 * state);
    if (bound > highest) {
      highest = bound;
      best = state;
    }
  }
  return best;
}

/**
 * Stores the metric of each step's branches from state j to 2j, for j below 32. `signs` has ±1 for
 * each of their coded bits: four lanes of j for each of the three bits, eight times.
 */
function measureBranches(branches: usize, softBits: usize, signs: usize, steps: usize): void {
  for (const end = softBits + 12 * steps; softBits < end; softBits += 12) {
    const a = v128.load32_splat(softBits);
    const b = v128.load32_splat(softBits, 4);
    const c = v128.load32_splat(softBits, 8);
    for (let sign = signs; sign < signs + 24 * VECTOR_BYTES; sign += 3 * VECTOR_BYTES) {
      const lastTwo = multiplyAdd(b, v128.load(sign, 16), f32x4.mul(c, v128.load(sign, 32)));
      v128.store(branches, multiplyAdd(a, v128.load(sign), lastTwo));
      branches += VECTOR_BYTES;
    }
  }
}

/**
 * One pass of the Viterbi recursion, from and to `metrics`, which have room for a second set.
 * Returns what it has taken off all of them. Each step stores eight bytes of `decisions`.
 *
 * States j and j + 32 both lead to 2j and 2j + 1. Every generator has the first and the last tap,
 * so those four branches have one metric up to its sign.
 */
function extendPaths(metrics: usize, decisions: usize, branches: usize, steps: usize): f64 {
  let removed: f64 = 0;
  for (let step: usize = 0; step < steps; step++) {
    const source = metrics + (step & 1) * METRIC_BYTES;
    const target = metrics + (~step & 1) * METRIC_BYTES;
    if (step % STEPS_BETWEEN_RESETS == STEPS_BETWEEN_RESETS - 1) removed += subtractFirst(source);
    for (let pair: usize = 0; pair < 4; pair++, branches += 32, decisions += 2) {
      const from = source + 32 * pair;
      const to = target + 64 * pair;
      const first = inline.always(butterflies(to, from, branches));
      const second = inline.always(butterflies(to + 32, from + 16, branches + 16));
      store<u16>(decisions, i8x16.bitmask(i8x16.narrow_i16x8_s(first, second)));
    }
  }
  if (steps & 1) {
    for (let at = metrics; at < metrics + METRIC_BYTES; at += VECTOR_BYTES)
      v128.store(at, v128.load(at + METRIC_BYTES));
  }
  return removed;
}

/** Extends the paths into eight states. Returns which came from the upper half: the even, then the odd. */
function butterflies(to: usize, from: usize, branches: usize): v128 {
  const branch = v128.load(branches);
  const lower = v128.load(from);
  const upper = v128.load(from, 128);
  const evenFromLower = f32x4.add(lower, branch);
  const evenFromUpper = f32x4.sub(upper, branch);
  const oddFromLower = f32x4.sub(lower, branch);
  const oddFromUpper = f32x4.add(upper, branch);
  const even = f32x4.pmax(evenFromLower, evenFromUpper);
  const odd = f32x4.pmax(oddFromLower, oddFromUpper);
  v128.store(to, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
  v128.store(to, v128.shuffle<f32>(even, odd, 2, 6, 3, 7), 16);
  return i16x8.narrow_i32x4_s(
    f32x4.gt(evenFromUpper, evenFromLower),
    f32x4.gt(oddFromUpper, oddFromLower),
  );
}

function subtractFirst(metrics: usize): f32 {
  const first = v128.load32_splat(metrics);
  for (let at = metrics; at < metrics + METRIC_BYTES; at += VECTOR_BYTES) {
    v128.store(at, f32x4.sub(v128.load(at), first));
  }
  return f32x4.extract_lane(first, 0);
}

/** Writes the input bits of the path that ends in `state`, and returns the state it starts in. */
function tracePath(bits: usize, decisions: usize, steps: usize, state: u32): u32 {
  for (let step = steps; step-- > 0;) {
    store<u8>(bits + step, state & 1);
    // Each eight states have a byte: the decisions of the even ones, then those of the odd ones.
    const place = (state & 56) | ((state & 1) << 2) | ((state >> 1) & 3);
    state = (state >> 1) | (((<u32>(load<u64>(decisions + 8 * step) >> place)) & 1) << 5);
  }
  return state;
}
