// Levels that noise passes with a given probability.
import jStat from "jstat";
import { sum } from "./sums.js";

const BISECTIONS = 40;

/** For a standard normal value. */
export function gaussianThreshold(probability: number): number {
  return -jStat.normal.inv(probability, 0, 1);
}

/**
 * For a sum of independent exponential values with these means, and a probability below ⅓. It is
 * the saddlepoint approximation in Barndorff-Nielsen's form, which holds far into the tail.
 */
export function energyThreshold(means: readonly number[], probability: number): number {
  const wanted = gaussianThreshold(probability);
  let [low, high] = [0, 1 / Math.max(...means)];
  let level = 0;
  for (let step = 0; step < BISECTIONS; step++) {
    const tilt = (low + high) / 2;
    const tilted = means.map((value) => value / (1 - tilt * value));
    level = sum(tilted);
    const root = Math.sqrt(
      2 * (tilt * level + sum(means.map((value) => Math.log1p(-tilt * value)))),
    );
    const spread = tilt * Math.hypot(...tilted);
    if (root + Math.log(spread / root) / root < wanted) low = tilt;
    else high = tilt;
  }
  return level;
}

/** The summed power of `count` complex Gaussian values. A real one counts as a half. */
export interface PowerTerm {
  readonly mean: number;
  readonly count: number;
}

/**
 * For a sum of independent terms, over a level of mean 1 that is itself the mean power of `samples`
 * complex Gaussian values: a constant false-alarm rate, though the level is only estimated. With one term
 * it is a quantile of the F distribution. The method is that of `energyThreshold`.
 */
export function estimatedLevelThreshold(
  terms: readonly PowerTerm[],
  samples: number,
  probability: number,
): number {
  const wanted = gaussianThreshold(probability);
  let [low, high] = [0, Math.min(...terms.map(({ mean, count }) => count / mean))];
  let threshold = 0;
  for (let step = 0; step < BISECTIONS; step++) {
    const tilt = (low + high) / 2;
    let [level, curvature, exponent] = [0, 0, 0];
    for (const { mean, count } of terms) {
      const tilted = mean / (1 - (tilt * mean) / count);
      level += tilted;
      curvature += tilted ** 2 / count;
      exponent += count * Math.log1p((-tilt * mean) / count);
    }
    // At the saddlepoint, the tilted estimate times the threshold equals the tilted sum.
    const shrink = (tilt * level) / samples;
    exponent += shrink > 0 ? -samples * Math.log1p(-shrink) : tilt * level;
    const root = Math.sqrt(2 * exponent);
    const spread = tilt * Math.sqrt(curvature + level ** 2 / samples);
    if (shrink < 1 && root + Math.log(spread / root) / root < wanted) {
      low = tilt;
      threshold = level / (1 - shrink);
    } else high = tilt;
  }
  return threshold;
}
