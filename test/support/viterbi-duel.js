// The Viterbi decoder and a maximum-likelihood one, on the same soft bits.
import { ConvolutionalEncoder, sendingOrder } from "../../dist/phy/coding/convolutional-code.js";
import { ViterbiDecoder } from "../../dist/phy/coding/viterbi-decoder.js";
import { ComplexMatrix } from "../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { RandomStream } from "../../dist/phy/random/random-stream.js";
import { lossAgainst } from "./decoder-duel.js";

/** By register, with the newest input in bit 6: the three coded bits as a number. */
const OUTPUTS = Array.from({ length: 128 }, (_, register) =>
  [0o133, 0o171, 0o165]
    .map((generator) => (register & generator).toString(2).replaceAll("0", "").length % 2)
    .reduce((output, bit, stream) => output | (bit << stream), 0),
);

/** Each end state's best correlation, for paths from one state or, without one, from any. */
function bestPaths(branches, start) {
  let metrics = new Float64Array(64).fill(start === undefined ? 0 : -Infinity);
  let next = new Float64Array(64);
  metrics[start ?? 0] = 0;
  for (let step = 0; step < branches.length; step += 8) {
    for (let state = 0; state < 64; state++) {
      const first = metrics[(2 * state) & 63] + branches[step + OUTPUTS[2 * state]];
      const second = metrics[(2 * state + 1) & 63] + branches[step + OUTPUTS[2 * state + 1]];
      next[state] = first > second ? first : second;
    }
    [metrics, next] = [next, metrics];
  }
  return metrics;
}

/** Whether some tail-biting path correlates better than `sent`. Free paths bound those of a state. */
function hasLikelierCodeword(soft, sent) {
  const branches = new Float64Array((8 * soft.length) / 3);
  for (let index = 0; index < branches.length; index++) {
    for (let stream = 0; stream < 3; stream++)
      branches[index] += soft[3 * (index >> 3) + stream] * (1 - 2 * ((index >> stream) & 1));
  }
  const isBetter = (metric) => metric > sent + 1e-6;
  return bestPaths(branches).some(
    (bound, state) => isBetter(bound) && isBetter(bestPaths(branches, state)[state]),
  );
}

/** The decoder's loss against maximum likelihood, for QPSK on AWGN. */
export function viterbiLoss({ blockBits, codedBits, snrDb, trials }) {
  const workspace = new Workspace();
  const config = { blockBits, mostCodedBits: codedBits };
  const encoder = new ConvolutionalEncoder(workspace, config);
  const decoder = new ViterbiDecoder(workspace, config);
  const order = sendingOrder(blockBits, codedBits);
  const stream = new RandomStream(workspace, 1, "duel");
  const [block, coded, noScrambling] = [blockBits, codedBits, codedBits].map((length) =>
    workspace.bits(length),
  );
  const noise = ComplexMatrix.zeros(workspace, 1, codedBits);
  const softBits = workspace.floats(codedBits);

  function transmit(trial, atDb) {
    stream.fillBits(block, trial, 0);
    stream.fillGaussian(noise, trial, 1);
    encoder.encode(block, coded, 0, codedBits);
    const deviation = 10 ** (-atDb / 20);
    for (let bit = 0; bit < codedBits; bit++)
      softBits[bit] = (1 - 2 * coded[bit]) * Math.SQRT1_2 + deviation * noise.real[bit];
  }
  function likeliestFails(trial, atDb) {
    transmit(trial, atDb);
    const soft = new Float64Array(3 * blockBits);
    let sent = 0;
    order.forEach((position, bit) => {
      soft[position] += softBits[bit];
      sent += softBits[bit] * (1 - 2 * coded[bit]);
    });
    return hasLikelierCodeword(soft, sent);
  }
  function viterbiFails(trial, atDb) {
    transmit(trial, atDb);
    decoder.decode(softBits, noScrambling, 0, codedBits);
    return decoder.block.some((bit, index) => bit !== block[index]);
  }
  return lossAgainst(likeliestFails, viterbiFails, snrDb, trials);
}
