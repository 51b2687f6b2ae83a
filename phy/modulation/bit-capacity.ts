// The capacity of bit-interleaved coded modulation (BICM) on AWGN.
import { tabulate } from "../mathematics/lists.js";
import { axisLevel, BITS_PER_SYMBOL, type Modulation, unitAmplitude } from "./qam.js";

/** The trapezoid rule over the noise, in standard deviations. */
const NOISE = { reach: 12, step: 1 / 8 };

/**
 * The share of a symbol's bits that is lost at an SNR: 1 less the mutual information between a bit
 * and its exact soft bit, as a mean over the bits. It keeps its digits down to about 1e-15.
 */
export function lostInformation(modulation: Modulation, snr: number): number {
  const bitsPerSymbol = BITS_PER_SYMBOL[modulation];
  // Square QAM is one amplitude modulation on each axis, and BPSK has all its power on one.
  const bits = Math.ceil(bitsPerSymbol / 2);
  const unit = (bitsPerSymbol === 1 ? 1 : unitAmplitude(bitsPerSymbol)) * Math.sqrt(2 * snr);
  const labels = tabulate(2 ** bits, (point) => tabulate(bits, (bit) => (point >> bit) & 1));
  const levels = labels.map((label) => unit * axisLevel(label));
  const likelihoods = new Float64Array(levels.length);
  let lost = 0;
  for (let sent = 0; sent < levels.length; sent++) {
    for (let noise = -NOISE.reach; noise <= NOISE.reach; noise += NOISE.step) {
      for (let point = 0; point < levels.length; point++)
        likelihoods[point] = Math.exp(-((levels[sent] + noise - levels[point]) ** 2) / 2);
      for (let bit = 0; bit < bits; bit++) {
        let [right, wrong] = [0, 0];
        for (let point = 0; point < levels.length; point++) {
          if (labels[point][bit] === labels[sent][bit]) right += likelihoods[point];
          else wrong += likelihoods[point];
        }
        lost += likelihoods[sent] * Math.log1p(wrong / right);
      }
    }
  }
  return (lost * NOISE.step) / (Math.sqrt(2 * Math.PI) * Math.LN2 * bits * levels.length);
}
