// Max-log-MAP on the 8-state trellis of TS 36.212 5.1.3.2.1.
//
// A block is cut into eight windows, one in each 16-bit lane, so a vector is one trellis step (a
// "row") of all windows. A branch that sends bits (u, p) costs u · input + p · parity, and the
// cheapest path wins. Costs are kept relative to state 0, so only states 1 to 7 are stored. The
// state is the shift register read as a number, newest bit highest.
import { VECTOR_BYTES } from "./matrix";

const COSTS_BYTES: usize = 7 * VECTOR_BYTES;
/** The cost of a state that the encoder cannot be in. It leaves room for sums in 16 bits. */
const IMPOSSIBLE: i16 = 8192;

// What a constituent decoder remembers between iterations: three sets of costs.
const FORWARD_SEED: usize = 0;
const BACKWARD_SEED: usize = COSTS_BYTES;
const BLOCK_END: usize = 2 * COSTS_BYTES;

const COSTS = memory.data(<i32>COSTS_BYTES, 16);
const PARTIAL = memory.data(32, 16);
const TAIL_ROWS = memory.data(96, 16);

/** Forgets the last block, and works the six soft `tail` bits back to the end of the data. */
export function startConstituent(memo: usize, tail: usize): void {
  for (let at: usize = 0; at < COSTS_BYTES; at += VECTOR_BYTES) {
    v128.store(memo + FORWARD_SEED + at, i16x8.splat(0));
    v128.store(memo + BACKWARD_SEED + at, i16x8.splat(0));
    v128.store(COSTS + at, i16x8.splat(IMPOSSIBLE));
  }
  for (let step: usize = 0; step < 3; step++) {
    v128.store(TAIL_ROWS + step * VECTOR_BYTES, v128.load16_splat(tail + step * 4));
    v128.store(TAIL_ROWS + step * VECTOR_BYTES, v128.load16_splat(tail + step * 4, 2), 48);
  }
  warmUpBackward(TAIL_ROWS, TAIL_ROWS + 48, 3);
  copyCosts(memo + BLOCK_END, COSTS);
}

/**
 * One half-iteration. `input` is the systematic plus the a-priori soft bits; `history` has room
 * for seven vectors a row. A window's edge costs come from `warmUpSteps` steps through its
 * neighbours, which in turn start from where the last iteration stood.
 */
export function decodeConstituent(
  extrinsic: usize,
  input: usize,
  parity: usize,
  memo: usize,
  history: usize,
  rows: usize,
  warmUpSteps: usize,
): void {
  const warmUpRows = min(warmUpSteps, rows);
  const rounds = min<usize>((warmUpSteps + rows - 1) / rows, 7);
  const otherRows = rows - warmUpRows;

  copyCosts(COSTS, memo + FORWARD_SEED);
  const lastRows = otherRows * VECTOR_BYTES;
  for (let round: usize = 0; round < rounds; round++) {
    forward(history, input + lastRows, parity + lastRows, warmUpRows);
    passToNextWindow();
  }
  forward(history, input, parity, rows);
  copyCosts(memo + FORWARD_SEED, history + otherRows * COSTS_BYTES);

  copyCosts(COSTS, memo + BACKWARD_SEED);
  for (let round: usize = 0; round < rounds; round++) {
    warmUpBackward(input, parity, warmUpRows);
    passToPreviousWindow(memo + BLOCK_END);
  }
  const skipped = warmUpRows * VECTOR_BYTES;
  const laterHistory = history + warmUpRows * COSTS_BYTES;
  decodeBackward(extrinsic + skipped, laterHistory, input + skipped, parity + skipped, otherRows);
  copyCosts(memo + BACKWARD_SEED, COSTS);
  decodeBackward(extrinsic, history, input, parity, warmUpRows);
}

function copyCosts(target: usize, source: usize): void {
  for (let at: usize = 0; at < COSTS_BYTES; at += VECTOR_BYTES) {
    v128.store(target + at, v128.load(source + at));
  }
}

/** The first window starts in state 0. */
function passToNextWindow(): void {
  const start = i16x8.splat(IMPOSSIBLE);
  for (let at = COSTS; at < COSTS + COSTS_BYTES; at += VECTOR_BYTES) {
    v128.store(at, v128.shuffle<i16>(start, v128.load(at), 7, 8, 9, 10, 11, 12, 13, 14));
  }
}

function passToPreviousWindow(blockEnd: usize): void {
  for (let at: usize = 0; at < COSTS_BYTES; at += VECTOR_BYTES) {
    const end = v128.load(blockEnd + at);
    v128.store(COSTS + at, v128.shuffle<i16>(v128.load(COSTS + at), end, 1, 2, 3, 4, 5, 6, 7, 8));
  }
}

function add(a: v128, b: v128): v128 {
  return i16x8.add(a, b);
}

function least(a: v128, b: v128): v128 {
  return i16x8.min_s(a, b);
}

/** Advances COSTS, and records in `history` the costs before each step. */
function forward(history: usize, input: usize, parity: usize, rows: usize): void {
  let a1 = v128.load(COSTS, 0);
  let a2 = v128.load(COSTS, 16);
  let a3 = v128.load(COSTS, 32);
  let a4 = v128.load(COSTS, 48);
  let a5 = v128.load(COSTS, 64);
  let a6 = v128.load(COSTS, 80);
  let a7 = v128.load(COSTS, 96);
  for (let at: usize = 0; at < rows * VECTOR_BYTES; at += VECTOR_BYTES) {
    inline.always(storeCosts(history, a1, a2, a3, a4, a5, a6, a7));
    history += COSTS_BYTES;
    const u = v128.load(input + at);
    const p = v128.load(parity + at);
    const both = add(u, p);
    const next0 = least(i16x8.splat(0), add(a1, both));
    const next4 = least(both, a1);
    a1 = i16x8.sub(least(add(a2, u), add(a3, p)), next0);
    const next5 = least(add(a2, p), add(a3, u));
    a2 = i16x8.sub(least(add(a4, p), add(a5, u)), next0);
    const next6 = least(add(a4, u), add(a5, p));
    a3 = i16x8.sub(least(add(a6, both), a7), next0);
    a7 = i16x8.sub(least(a6, add(a7, both)), next0);
    a4 = i16x8.sub(next4, next0);
    a5 = i16x8.sub(next5, next0);
    a6 = i16x8.sub(next6, next0);
  }
  inline.always(storeCosts(COSTS, a1, a2, a3, a4, a5, a6, a7));
}

function warmUpBackward(input: usize, parity: usize, rows: usize): void {
  inline.always(backward(0, 0, input, parity, rows, false));
}

function decodeBackward(
  extrinsic: usize,
  history: usize,
  input: usize,
  parity: usize,
  rows: usize,
): void {
  inline.always(backward(extrinsic, history, input, parity, rows, true));
}

/** Takes COSTS from the end of the rows to their start. */
function backward(
  extrinsic: usize,
  history: usize,
  input: usize,
  parity: usize,
  rows: usize,
  withOutput: bool,
): void {
  let b1 = v128.load(COSTS, 0);
  let b2 = v128.load(COSTS, 16);
  let b3 = v128.load(COSTS, 32);
  let b4 = v128.load(COSTS, 48);
  let b5 = v128.load(COSTS, 64);
  let b6 = v128.load(COSTS, 80);
  let b7 = v128.load(COSTS, 96);
  history += rows * COSTS_BYTES;
  for (let at = rows * VECTOR_BYTES; at > 0;) {
    at -= VECTOR_BYTES;
    const p = v128.load(parity + at);
    if (withOutput) {
      history -= COSTS_BYTES;
      // The cheapest path through a branch that sends each pair of bits (u, p).
      let a = v128.load(history, 0);
      let via00 = least(i16x8.splat(0), add(a, b4));
      let via11 = least(b4, a);
      a = v128.load(history, 80);
      via00 = least(via00, add(a, b7));
      via11 = least(via11, add(a, b3));
      a = v128.load(history, 96);
      via00 = least(via00, add(a, b3));
      via11 = least(via11, add(a, b7));
      // V8 does all loads first, and runs out of registers. A store makes it finish this part.
      v128.store(PARTIAL, via00);
      v128.store(PARTIAL, via11, 16);
      a = v128.load(history, 16);
      let via01 = add(a, b5);
      let via10 = add(a, b1);
      a = v128.load(history, 32);
      via01 = least(via01, add(a, b1));
      via10 = least(via10, add(a, b5));
      a = v128.load(history, 48);
      via01 = least(via01, add(a, b2));
      via10 = least(via10, add(a, b6));
      a = v128.load(history, 64);
      via01 = least(via01, add(a, b6));
      via10 = least(via10, add(a, b2));
      const costOfOne = least(via10, add(via11, p));
      v128.store(extrinsic + at, i16x8.sub_sat_s(costOfOne, least(via00, add(via01, p))));
    }
    const u = v128.load(input + at);
    const both = add(u, p);
    const previous0 = least(i16x8.splat(0), add(b4, both));
    const previous1 = least(b4, both);
    b4 = i16x8.sub(least(add(b2, p), add(b6, u)), previous0);
    const previous5 = least(add(b6, p), add(b2, u));
    b2 = i16x8.sub(least(add(b5, p), add(b1, u)), previous0);
    const previous3 = least(add(b1, p), add(b5, u));
    b6 = i16x8.sub(least(b7, add(b3, both)), previous0);
    b7 = i16x8.sub(least(b3, add(b7, both)), previous0);
    b1 = i16x8.sub(previous1, previous0);
    b3 = i16x8.sub(previous3, previous0);
    b5 = i16x8.sub(previous5, previous0);
  }
  inline.always(storeCosts(COSTS, b1, b2, b3, b4, b5, b6, b7));
}

function storeCosts(
  target: usize,
  state1: v128,
  state2: v128,
  state3: v128,
  state4: v128,
  state5: v128,
  state6: v128,
  state7: v128,
): void {
  v128.store(target, state1, 0);
  v128.store(target, state2, 16);
  v128.store(target, state3, 32);
  v128.store(target, state4, 48);
  v128.store(target, state5, 64);
  v128.store(target, state6, 80);
  v128.store(target, state7, 96);
}
