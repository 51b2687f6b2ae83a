// Quantiles with the same digits on every Node version. Most of jStat's start from `Math.pow`, whose
// last bits differ between versions, so those are found from its distribution functions instead.
import jStat from "jstat";

/** They narrow the logarithm of any positive double down to its last bit. */
const BISECTIONS = 64;
const SMALLEST_LOGARITHM = -745;
/** From here on, the expansion of Student's quantile is exact to ten digits. */
const MANY_DEGREES = 1000;

/** Where a rising function of a positive value, of at most `highest`, reaches a probability. */
function solve(
  cumulative: (value: number) => number,
  probability: number,
  highest: number,
): number {
  let [low, high] = [SMALLEST_LOGARITHM, Math.log(highest)];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (cumulative(Math.exp(middle)) < probability) low = middle;
    else high = middle;
  }
  return Math.exp(high);
}

export function normalQuantile(probability: number): number {
  return probability < 1 ? jStat.normal.inv(probability, 0, 1) : Infinity;
}

export function betaQuantile(probability: number, alpha: number, beta: number): number {
  if (alpha >= 1 && beta >= 1) return jStat.beta.inv(probability, alpha, beta);
  return solve((value) => jStat.ibeta(value, alpha, beta), probability, 1);
}

/** Of a gamma distribution with mean 1. */
export function gammaQuantile(probability: number, shape: number): number {
  if (shape < 100)
    return solve((value) => jStat.lowRegGamma(shape, value), probability, 300) / shape;
  // Wilson and Hilferty: the cube root is normal.
  const root = 1 - 1 / (9 * shape) + normalQuantile(probability) / (3 * Math.sqrt(shape));
  return root * root * root;
}

const criticalValues = new Map<number, number>();

/** Standard errors in half a 95% interval, for a variance with these degrees of freedom (Student's t). */
export function criticalValue(degrees: number): number {
  if (degrees >= MANY_DEGREES) {
    // Abramowitz and Stegun 26.7.5.
    const z = normalQuantile(0.975);
    const square = z * z;
    const terms = [
      (square + 1) / 4,
      ((5 * square + 16) * square + 3) / 96,
      (((3 * square + 19) * square + 17) * square - 15) / 384,
    ];
    return z * (1 + terms.reduceRight((rest, term) => (term + rest) / degrees, 0));
  }
  const value =
    criticalValues.get(degrees) ??
    solve((t) => 1 - jStat.ibeta(degrees / (degrees + t * t), degrees / 2, 0.5), 0.95, 100);
  criticalValues.set(degrees, value);
  return value;
}
