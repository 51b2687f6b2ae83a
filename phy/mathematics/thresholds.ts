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
