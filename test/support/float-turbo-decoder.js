// A plain max-log-MAP turbo decoder in double precision, without windows: the kernels' yardstick.
import { qppInterleaver } from "../../dist/phy/coding/turbo-code.js";

const EXTRINSIC_SCALE = 0.75;

/** The 16 branches, from g0 = 1 + D² + D³ and g1 = 1 + D + D³. Bit i of a state is D^(i+1). */
const BRANCHES = Array.from({ length: 16 }, (_, index) => {
  const [from, bit] = [index >> 1, index & 1];
  const feedback = (bit ^ (from >> 1) ^ (from >> 2)) & 1;
  return {
    from,
    bit,
    parity: (feedback ^ from ^ (from >> 2)) & 1,
    to: ((from << 1) | feedback) & 7,
  };
});

/** The a-posteriori soft bits of a trellis that starts and ends in state 0. */
function posteriors(input, parity) {
  const steps = input.length;
  const forward = new Float64Array(8 * (steps + 1)).fill(-Infinity).fill(0, 0, 1);
  const backward = new Float64Array(8 * (steps + 1))
    .fill(-Infinity)
    .fill(0, 8 * steps, 8 * steps + 1);
  const output = new Float64Array(steps);
  for (let step = 0; step < steps; step++) {
    for (const branch of BRANCHES) {
      const metric =
        forward[8 * step + branch.from] - branch.bit * input[step] - branch.parity * parity[step];
      if (metric > forward[8 * step + 8 + branch.to]) forward[8 * step + 8 + branch.to] = metric;
    }
  }
  for (let step = steps - 1; step >= 0; step--) {
    let [bestZero, bestOne] = [-Infinity, -Infinity];
    for (const branch of BRANCHES) {
      const metric =
        backward[8 * step + 8 + branch.to] -
        branch.bit * input[step] -
        branch.parity * parity[step];
      if (metric > backward[8 * step + branch.from]) backward[8 * step + branch.from] = metric;
      const path = metric + forward[8 * step + branch.from];
      if (branch.bit) bestOne = Math.max(bestOne, path);
      else bestZero = Math.max(bestZero, path);
    }
    output[step] = bestZero - bestOne;
  }
  return output;
}

/** Yields the decided block after each half-iteration. `soft` is in codeword order. */
export function* floatTurboDecode(soft, blockBits, iterations) {
  const interleaver = qppInterleaver(blockBits);
  const orders = [interleaver.map((_, bit) => bit), interleaver];
  const prior = new Float64Array(blockBits);
  const input = new Float64Array(blockBits + 3);
  const parity = new Float64Array(blockBits + 3);
  const block = new Uint8Array(blockBits);
  for (let half = 0; half < 2 * iterations; half++) {
    const side = half % 2;
    const order = orders[side];
    for (let step = 0; step < blockBits; step++) {
      input[step] = soft[order[step]] + prior[order[step]];
      parity[step] = soft[(side + 1) * blockBits + step];
    }
    for (let step = 0; step < 3; step++) {
      input[blockBits + step] = soft[3 * blockBits + 6 * side + 2 * step];
      parity[blockBits + step] = soft[3 * blockBits + 6 * side + 2 * step + 1];
    }
    const output = posteriors(input, parity);
    for (let step = 0; step < blockBits; step++) {
      prior[order[step]] = EXTRINSIC_SCALE * (output[step] - input[step]);
      block[order[step]] = output[step] > 0 ? 0 : 1;
    }
    yield block;
  }
}
