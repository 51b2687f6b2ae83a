// The fixed-point decoder and the floating-point one, on the same soft bits.
import { planCoding } from "../../dist/phy/coding/coding-plan.js";
import { Crc, CRC_POLYNOMIALS } from "../../dist/phy/coding/crc.js";
import { rateMatchingOrder } from "../../dist/phy/coding/rate-matching.js";
import { TransportDecoder } from "../../dist/phy/coding/transport-decoder.js";
import { TransportEncoder } from "../../dist/phy/coding/transport-encoder.js";
import { ComplexMatrix } from "../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { MaximumRatioDetector } from "../../dist/phy/mimo/detectors.js";
import { BITS_PER_SYMBOL, Modulator, SoftDemodulator } from "../../dist/phy/modulation/qam.js";
import { RandomStream } from "../../dist/phy/random/random-stream.js";
import { floatTurboDecode } from "./float-turbo-decoder.js";

const ITERATIONS = 8;

/**
 * `blockBits` includes the CRC. With `faded`, each symbol has its own Rayleigh gain. The two
 * functions returned say whether each decoder fails a trial at an SNR.
 */
export function createDuel({ blockBits, codedBits, modulation, faded = false }) {
  const workspace = new Workspace();
  const { kernels } = workspace;
  const bitsPerSymbol = BITS_PER_SYMBOL[modulation];
  const symbols = codedBits / bitsPerSymbol;
  const payloadBits = blockBits - 24;
  const plan = planCoding({
    payloadBits,
    crc: true,
    codedBits,
    bitsPerSymbol,
  });
  const order = rateMatchingOrder(plan.blocks[0], 0);
  const encoder = new TransportEncoder(workspace, plan);
  const decoder = new TransportDecoder(workspace, plan, ITERATIONS);
  const modulator = new Modulator(workspace, modulation);
  const demodulator = new SoftDemodulator(workspace, modulation);
  const detector = new MaximumRatioDetector(workspace, symbols);
  const crc = new Crc(workspace, CRC_POLYNOMIALS["24A"]);
  const stream = new RandomStream(workspace, 1, "duel");
  const [payload, block, coded, noScrambling] = [payloadBits, blockBits, codedBits, codedBits].map(
    (length) => workspace.bits(length),
  );
  const [signal, noise, gains] = [0, 0, 1].map((real) =>
    ComplexMatrix.from(workspace, 1, symbols, () => ({ real, imaginary: 0 })),
  );
  const weights = workspace.floats(symbols);
  const softBits = workspace.floats(codedBits);

  function transmit(trial, snrDb) {
    stream.fillBits(payload, trial, 0);
    stream.fillGaussian(noise, trial, 1);
    if (faded) stream.fillGaussian(gains, trial, 2);
    encoder.encode(payload);
    encoder.rateMatch(0, coded);
    modulator.modulate(coded, signal);
    kernels.multiplyElements(signal.handle, signal.handle, gains.handle);
    kernels.addScaled(signal.handle, signal.handle, noise.handle, 10 ** (-snrDb / 20));
    detector.detect(signal, { gains, weights: weights.fill(10 ** (snrDb / 10)) });
    demodulator.demodulate(detector.symbols, softBits);
  }
  const isWrong = (bits) =>
    kernels.countBitErrors(bits.byteOffset, payload.byteOffset, payloadBits) > 0;

  return {
    fixedFails(trial, snrDb) {
      transmit(trial, snrDb);
      decoder.reset();
      return !decoder.decode(0, softBits, noScrambling) || isWrong(decoder.decisions);
    },
    floatFails(trial, snrDb) {
      transmit(trial, snrDb);
      const soft = new Float64Array(3 * blockBits + 12);
      softBits.forEach((value, bit) => (soft[order[bit % order.length]] += value));
      for (const decided of floatTurboDecode(soft, blockBits, ITERATIONS)) {
        block.set(decided);
        if (crc.passes(block)) return isWrong(block);
      }
      return true;
    },
  };
}

function countFailures(fails, trials, snrDb) {
  let failures = 0;
  for (let trial = 0; trial < trials; trial++) failures += fails(trial, snrDb) ? 1 : 0;
  return failures;
}

export function fixedPointLoss(config, snrDb, trials) {
  const { fixedFails, floatFails } = createDuel(config);
  const { lossDb, referenceBler } = lossAgainst(floatFails, fixedFails, snrDb, trials);
  return { lossDb, floatBler: referenceBler };
}

/** The extra SNR that a decoder needs to fail as rarely as a reference does at `snrDb`. */
export function lossAgainst(referenceFails, fails, snrDb, trials) {
  const failures = countFailures(referenceFails, trials, snrDb);
  let [low, high] = [-0.256, 0.256];
  while (high - low > 0.002) {
    const middle = (low + high) / 2;
    if (countFailures(fails, trials, snrDb + middle) > failures) low = middle;
    else high = middle;
  }
  return { lossDb: (low + high) / 2, referenceBler: failures / trials };
}
