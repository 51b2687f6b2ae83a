// The Viterbi decoder against floating-point maximum likelihood, on the same soft bits.
import { viterbiLoss } from "../support/viterbi-duel.js";

/** Each SNR gives a block error rate of 1 to 2%. */
const CASES = [
  { blockBits: 24, codedBits: 72, snrDb: 0.3 },
  { blockBits: 43, codedBits: 72, snrDb: 3.5 },
  { blockBits: 43, codedBits: 288, snrDb: -3.2 },
  { blockBits: 64, codedBits: 72, snrDb: 7.5 },
];

export function* viterbiDecoder() {
  for (const config of CASES) {
    const { lossDb, referenceBler } = viterbiLoss({ ...config, trials: 100_000 });
    yield {
      what: `K ${config.blockBits} in ${config.codedBits} bits, BLER ${referenceBler.toFixed(3)}`,
      referenceDb: config.snrDb,
      measuredDb: config.snrDb + lossDb,
      allowedDb: [-0.1, 0.1],
    };
  }
}
