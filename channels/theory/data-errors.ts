// Error rates of data on a known channel. An SNR is that of a symbol where the gain is 1.
import { tabulate } from "../../phy/mathematics/lists.js";
import { raised } from "../../phy/mathematics/powers.js";
import { gaussianTail } from "../../phy/mathematics/special-functions.js";
import { sum } from "../../phy/mathematics/sums.js";
import { BITS_PER_SYMBOL, type Modulation } from "../../phy/modulation/qam.js";
import { type Branch, meanGaussianTail, probabilityBelow } from "./branches.js";

/** A symbol's bits take turns on its axes. `unitPower` is the square of half the distance between levels. */
function axesOf(modulation: Modulation): { axes: number; levels: number; unitPower: number } {
  const bits = BITS_PER_SYMBOL[modulation];
  return bits === 1
    ? { axes: 1, levels: 2, unitPower: 1 }
    : { axes: 2, levels: 2 ** (bits / 2), unitPower: 1.5 / (2 ** bits - 1) };
}

/**
 * In the error rate of an axis's bit, where 0 is the sign, the weight of the probability that noise
 * passes 2 · step + 1 half distances (Cho and Yoon, IEEE Trans. Commun. 50(7), 2002).
 */
function tailWeight(levels: number, bit: number, step: number): number {
  if (step >= levels - levels / 2 ** (bit + 1)) return 0;
  const position = (step * 2 ** bit) / levels;
  const sign = Math.floor(position) % 2 === 0 ? 1 : -1;
  return (2 * sign * (2 ** bit - Math.floor(position + 0.5))) / levels;
}

/** Of Gray-coded symbols with hard decisions, over their first `bits`, which need not fill the last symbol. */
export function bitErrorRate(
  modulation: Modulation,
  branches: readonly Branch[],
  bits: number = BITS_PER_SYMBOL[modulation],
): (snr: number) => number {
  const { axes, levels, unitPower } = axesOf(modulation);
  const size = BITS_PER_SYMBOL[modulation];
  const shares = tabulate(size, (place) => Math.ceil((bits - place) / size) / bits);
  const terms = tabulate(levels - 1, (step) => ({
    factor: (2 * step + 1) ** 2 * unitPower,
    weight: sum(
      shares.map((share, place) => share * tailWeight(levels, Math.floor(place / axes), step)),
    ),
  })).filter(({ weight }) => weight !== 0);
  return (snr) =>
    sum(terms.map(({ factor, weight }) => weight * meanGaussianTail(branches, factor * snr)));
}

/** On AWGN, the probability that any of the first `bits` is wrong. */
export function blockErrorRate(modulation: Modulation, bits: number, snr: number): number {
  const { axes, levels, unitPower } = axesOf(modulation);
  const size = BITS_PER_SYMBOL[modulation];
  const logOfRight = (axisBits: number): number => {
    // An axis's first bits cut its levels into equal runs, and are right if noise leaves a level in its run.
    const runs = 2 ** axisBits;
    const tails = tabulate(levels / runs, (step) =>
      gaussianTail((2 * step + 1) * Math.sqrt(2 * unitPower * snr)),
    );
    return Math.log1p((-2 * (runs - 1) * sum(tails)) / levels);
  };
  const inLastSymbol = tabulate(axes, (axis) => Math.ceil(((bits % size) - axis) / axes));
  return -Math.expm1(
    Math.floor(bits / size) * axes * logOfRight(size / axes) + sum(inLastSymbol.map(logOfRight)),
  );
}

/** The probability that log₂(1 + snr · G) is below a rate. */
export function outage(branches: readonly Branch[], bitsPerElement: number, snr: number): number {
  return probabilityBelow(branches, (raised(2, bitsPerElement) - 1) / snr);
}
