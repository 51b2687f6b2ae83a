// Intervals from leaving out a group of trials at a time. A trial's SNRs share its fading and noise, and go together.
import { mean, sum } from "../../phy/mathematics/sums.js";
import { criticalValue } from "../engine/quantiles.js";
import type { Outcomes, Waterfall } from "./logistic.js";

/** Trials are dealt into so many groups by their number. It divides a `Tally`'s `GROUPS`. */
export const FIT_GROUPS = 32;

/** Fading trials, each at several SNRs. By sample: 1 if the block was lost, and its trial's group. */
export interface Samples {
  readonly errors: Uint8Array;
  readonly groups: Uint8Array;
}

/** The fall of the AWGN curve, and the same with each group left out. */
export interface AwgnFall extends Waterfall {
  readonly replicates: readonly Waterfall[];
}

export function outcomesOf({ errors, groups }: Samples, leftOut = -1): Outcomes {
  const trials = groups.map((group) => Number(group !== leftOut));
  return { errors: errors.map((error, sample) => error * trials[sample]), trials };
}

/** Half the width of a 95% interval. */
export function reachOf(replicates: readonly number[]): number {
  const [centre, degrees] = [mean(replicates), replicates.length - 1];
  const squares = sum(replicates.map((value) => (value - centre) ** 2));
  return criticalValue(degrees) * Math.sqrt((squares * degrees) / replicates.length);
}
