import type { Interval } from "../../reports/results.js";
import { errorsPerFailure, jackknifeVariance, UNSEEN_TRIALS } from "./crossings.js";
import { criticalValue } from "./quantiles.js";
import type { Counts } from "./tally.js";

/**
 * One ratio of errors to samples less another, from the same trials. A jackknife leaves the same
 * group out of both, so what they share cancels. Nothing with fewer than two groups.
 */
export function estimateDifference(
  own: Counts,
  other: Counts,
  areRates: boolean,
): (Interval & { readonly difference: number }) | undefined {
  const without = ({ errors, samples, groups }: Counts, group: number): number =>
    (errors - groups[group].errors) / (samples - groups[group].samples);
  const replicates = [...own.groups.keys()]
    .filter((group) => own.groups[group].samples + other.groups[group].samples > 0)
    .map((group) => without(own, group) - without(other, group));
  const count = replicates.length;
  if (count < 2 || !replicates.every(Number.isFinite)) return undefined;
  const oneTrial = Math.max(
    ...[own, other].map((counts) => errorsPerFailure(counts) / counts.samples),
  );
  const unseen = areRates ? UNSEEN_TRIALS * oneTrial ** 2 : 0;
  const halfWidth = criticalValue(count - 1) * Math.sqrt(jackknifeVariance(replicates) + unseen);
  const difference = own.errors / own.samples - other.errors / other.samples;
  return { difference, low: difference - halfWidth, high: difference + halfWidth };
}
