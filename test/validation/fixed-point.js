// The 16-bit windowed decoder against the plain floating-point one, on the same soft bits.
import { fixedPointLoss } from "../support/decoder-duel.js";

/** Each SNR lies on the waterfall. */
const CASES = [
  { blockBits: 40, codedBits: 132, modulation: "QPSK", snrDb: -1, trials: 40_000 },
  { blockBits: 352, codedBits: 1104, modulation: "QPSK", snrDb: -1, trials: 8000 },
  { blockBits: 352, codedBits: 1104, modulation: "QPSK", faded: true, snrDb: 0.4, trials: 8000 },
  { blockBits: 512, codedBits: 576, modulation: "QPSK", snrDb: 6.4, trials: 8000 },
  { blockBits: 2048, codedBits: 4096, modulation: "16QAM", snrDb: 6.4, trials: 2000 },
  { blockBits: 6144, codedBits: 6660, modulation: "64QAM", snrDb: 19.2, trials: 1000 },
  { blockBits: 2048, codedBits: 2280, modulation: "64QAM", faded: true, snrDb: 25, trials: 4000 },
];

export function* fixedPointDecoder() {
  for (const { snrDb, trials, ...config } of CASES) {
    const { blockBits, codedBits, modulation, faded } = config;
    const { lossDb, floatBler } = fixedPointLoss(config, snrDb, trials);
    const channel = faded ? "Rayleigh" : "AWGN";
    yield {
      what: `K ${blockBits} in ${codedBits} bits, ${modulation}, ${channel}, BLER ${floatBler.toFixed(2)}`,
      referenceDb: snrDb,
      measuredDb: snrDb + lossDb,
      allowedDb: [-0.03, 0.03],
    };
  }
}
