// Textbook results (Proakis, Digital Communications), computed without the product's code.
import jStat from "jstat";
import { mean, range } from "./signals.js";

export const gaussianTail = (x) => 0.5 * jStat.erfc(x / Math.SQRT2);

/** J0 as the mean of cos(x cos θ). */
export function besselJ0(x) {
  return mean(range(256).map((step) => Math.cos(x * Math.cos((Math.PI * (step + 0.5)) / 256))));
}

/** The bit error rate of a Gray-coded modulation is Σ weight · Q(√(factor · SNR)). */
const TERMS = {
  BPSK: [[1, 2]],
  QPSK: [[1, 1]],
  "16QAM": [3, 2, -1].map((weight, term) => [weight / 4, (2 * term + 1) ** 2 / 5]),
  "64QAM": [7, 6, -1, 0, 1, 0, -1].map((weight, term) => [weight / 12, (2 * term + 1) ** 2 / 21]),
};

function bitErrorRate(modulation, snrDb, meanTail) {
  return TERMS[modulation].reduce(
    (total, [weight, factor]) => total + weight * meanTail(factor * 10 ** (snrDb / 10)),
    0,
  );
}

export function awgnBitErrorRate(modulation, snrDb, antennas = 1) {
  return bitErrorRate(modulation, snrDb, (snr) => gaussianTail(Math.sqrt(antennas * snr)));
}

/** Independent Rayleigh branches with maximum-ratio combining. */
export function rayleighBitErrorRate(modulation, snrDb, antennas) {
  return bitErrorRate(modulation, snrDb, (snr) => {
    const single = (1 - Math.sqrt(snr / (2 + snr))) / 2;
    const terms = range(antennas).map(
      (k) => jStat.combination(antennas - 1 + k, k) * (1 - single) ** k,
    );
    return single ** antennas * antennas * mean(terms);
  });
}
