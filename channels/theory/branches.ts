// The power gain G after maximum-ratio combining: the sum over independent branches of |h|². All
// follows from its moment generating function, M(s) = E[e^(−sG)], in a way that keeps the digits
// of small probabilities.
import { complex, phasor, times } from "../../phy/mathematics/complex.js";
import { onDemand } from "../../phy/mathematics/memoising.js";
import { sum } from "../../phy/mathematics/sums.js";

/** The mean powers of a gain's Rayleigh part and of its fixed part. */
export interface Branch {
  readonly scattered: number;
  readonly direct: number;
}

/** `kFactor` is the fixed part's power over the rest: 0 is Rayleigh, and infinity no fading. */
export function ricianBranch(power: number, kFactor: number): Branch {
  return { scattered: power / (1 + kFactor), direct: power / (1 + 1 / kFactor) };
}

/** A sum ends with a term that adds less than this share. */
const LAST_SHARE = 1e-12;

function generatingFunction(branches: readonly Branch[], s: number): number {
  let product = 1;
  let exponent = 0;
  for (const { scattered, direct } of branches) {
    product *= 1 + s * scattered;
    exponent += (s * direct) / (1 + s * scattered);
  }
  return Math.exp(-exponent) / product;
}

/** The mean and variance of G once its density is weighted by e^(−sG). */
function tilted(branches: readonly Branch[], s: number): { mean: number; variance: number } {
  let mean = 0;
  let variance = 0;
  for (const { scattered, direct } of branches) {
    const spread = scattered / (1 + s * scattered);
    const fixed = direct / (1 + s * scattered) ** 2;
    mean += spread + fixed;
    variance += spread * (spread + 2 * fixed);
  }
  return { mean, variance };
}

/**
 * The mean of Q(√(2 · snr · G)), which is BPSK's error rate. It is Craig's integral of
 * M(snr / sin²θ) / π from 0 to π/2. With 1 / sin θ = cosh v, the trapezoid rule converges exponentially.
 */
export function meanGaussianTail(branches: readonly Branch[], snr: number): number {
  const peakWidth = 1 / Math.sqrt(1 + 2 * snr * tilted(branches, snr).mean);
  const step = Math.min(0.2, 0.6 * peakWidth);
  let total = generatingFunction(branches, snr) / 2;
  for (let node = 1, term = total; term > LAST_SHARE * total; node++) {
    const cosh = Math.cosh(node * step);
    term = generatingFunction(branches, snr * cosh ** 2) / cosh;
    total += term;
  }
  return (total * step) / Math.PI;
}

/** The branches that fade, and the gain of the others. */
function split(branches: readonly Branch[]): { fading: Branch[]; fixedGain: number } {
  return {
    fading: branches.filter(({ scattered }) => scattered > 0),
    fixedGain: sum(branches.map(({ scattered, direct }) => (scattered > 0 ? 0 : direct))),
  };
}

/** Where M(s) · e^(s · gain) / s is least on the positive axis. */
function saddlePoint(fading: readonly Branch[], gain: number): number {
  let low = 1 / gain;
  let high = (1 + sum(fading.map(({ scattered, direct }) => 1 + direct / scattered))) / gain;
  while (high > 1.001 * low) {
    const middle = low * Math.sqrt(high / low);
    if (1 / middle + tilted(fading, middle).mean > gain) low = middle;
    else high = middle;
  }
  return low;
}

/** The contour is a hyperbola that leans left by this angle. Beyond π/4 the integrand could grow along it. */
const LEAN = Math.PI / 8;
const CONTOUR_STEP = 0.08;

/**
 * P(G < gain) and G's density, as inverse Laplace transforms of M(s) / s and M(s). The contour
 * goes through the saddle point, where the terms are of the size of the result and do not cancel.
 */
function distributionAt(fading: readonly Branch[], gain: number): [number, number] {
  const saddle = saddlePoint(fading, gain);
  const width = 1.5 / Math.sqrt(1 / saddle ** 2 + tilted(fading, saddle).variance);
  const [across, along] = [width * Math.sin(LEAN), width * Math.cos(LEAN)];
  const levels = fading.map(({ scattered }) => 1 / (1 + saddle * scattered));
  let below = 0;
  let density = 0;
  for (let node = 0, size = 1; size > LAST_SHARE; node++) {
    const sinh = Math.sinh(node * CONTOUR_STEP);
    const cosh = Math.sqrt(1 + sinh ** 2);
    // s − saddle is x + jy. Relative to the saddle, M(s) · e^(s · gain) is an exponential over a product.
    const x = across * (1 - cosh);
    const y = along * sinh;
    let exponent = x * gain;
    let phase = y * gain;
    let real = 1;
    let imaginary = 0;
    for (let branch = 0; branch < fading.length; branch++) {
      const { scattered, direct } = fading[branch];
      const a = 1 + x * scattered * levels[branch];
      const b = y * scattered * levels[branch];
      const previous = real;
      real = previous * a - imaginary * b;
      imaginary = previous * b + imaginary * a;
      if (direct === 0) continue;
      const fixed = (direct * levels[branch] ** 2) / (a * a + b * b);
      exponent -= fixed * (x * a + y * b);
      phase -= fixed * (y * a - x * b);
    }
    size = Math.exp(exponent) / Math.sqrt(real ** 2 + imaginary ** 2);
    const value = phasor((phase - Math.atan2(imaginary, real)) / (2 * Math.PI), size);
    // Times ds / j. The contour's other half is this one's conjugate, and they share the first node.
    const term = times(value, complex((node === 0 ? 0.5 : 1) * along * cosh, across * sinh));
    density += term.real;
    below += (term.real * (saddle + x) + term.imaginary * y) / ((saddle + x) ** 2 + y ** 2);
  }
  const atSaddle = sum(
    fading.map(
      ({ scattered, direct }) =>
        Math.log1p(saddle * scattered) + (saddle * direct) / (1 + saddle * scattered),
    ),
  );
  const scale = (Math.exp(saddle * gain - atSaddle) * CONTOUR_STEP) / Math.PI;
  return [Math.min(scale * below, 1), scale * density];
}

/** P(G < gain) */
export function probabilityBelow(branches: readonly Branch[], gain: number): number {
  const { fading, fixedGain } = split(branches);
  if (gain <= fixedGain) return 0;
  return fading.length === 0 ? 1 : distributionAt(fading, gain - fixedGain)[0];
}

/** Fades that are less likely than this count for nothing. */
const RAREST = 1e-45;

/**
 * Gives a function that takes the mean of a probability that depends smoothly on ln G. It is the
 * trapezoid rule on ln G, from the top down, and all calls share its nodes.
 */
export function fadingAverage(
  branches: readonly Branch[],
): (probabilityAt: (gain: number) => number) => number {
  const { fading, fixedGain } = split(branches);
  if (fading.length === 0) return (probabilityAt) => probabilityAt(fixedGain);
  const total = (part: keyof Branch): number => sum(fading.map((branch) => branch[part]));
  const highest = (Math.sqrt(total("direct")) + 6 * Math.sqrt(total("scattered"))) ** 2;
  // The density's peak narrows with the branches' number and with their K factors.
  const sharpness = sum(fading.map(({ scattered, direct }) => 1 + direct / scattered));
  const step = 1 / Math.sqrt(20 + sharpness);
  const nodeAt = onDemand((node) => {
    const gain = highest * Math.exp(-node * step);
    const [below, density] = distributionAt(fading, gain);
    return { gain: fixedGain + gain, weight: Math.max(density, 0) * gain * step, below };
  });
  return (probabilityAt) => {
    let mean = 0;
    for (let node = 0; ; node++) {
      const { gain, weight, below } = nodeAt(node);
      mean += weight * probabilityAt(gain);
      if (!(below > 1e-9 * mean + RAREST)) return Math.min(mean, 1);
    }
  };
}
