import jStat from "jstat";
import type { Interval } from "../../reports/results.js";
import type { Counts } from "./tally.js";

/** The probability on each side of a 95% interval. */
const TAIL = 0.025;

export function normalQuantile(probability: number): number {
  return probability < 1 ? jStat.normal.inv(probability, 0, 1) : Infinity;
}

/** Standard errors in half a 95% interval, for a variance with these degrees of freedom. */
export function criticalValue(degreesOfFreedom: number): number {
  return jStat.studentt.inv(1 - TAIL, degreesOfFreedom);
}

export interface Rate extends Interval {
  readonly value: number;
}

/**
 * Errors over samples, with a Clopper–Pearson interval. Samples of one trial are correlated, so
 * they count as the independent ones that would give the variance seen between trials (Korn and
 * Graubard, 1998).
 */
export function estimateRate(counts: Counts, lowerTail = TAIL): Rate {
  const value = counts.errors / counts.samples;
  const samples = effectiveSamples(counts, value);
  const errors = value * samples;
  return {
    value,
    low: value === 0 ? 0 : jStat.beta.inv(lowerTail, errors, samples - errors + 1),
    high: value === 1 ? 1 : jStat.beta.inv(1 - TAIL, errors + 1, samples - errors),
  };
}

/**
 * The mean of a value that is never negative, from two or more trials that recorded its sum as
 * their errors. Such values are skewed, so the interval is even in the logarithm.
 */
export function estimateMean(counts: Counts): Rate {
  const value = counts.errors / counts.samples;
  if (value === 0) return { value, low: value, high: value };
  const deviation = Math.sqrt(varianceBetweenTrials(counts, value));
  const factor = Math.exp((criticalValue(counts.sampledTrials - 1) * deviation) / value);
  return { value, low: value / factor, high: value * factor };
}

/** Of errors over samples. */
function varianceBetweenTrials(counts: Counts, ratio: number): number {
  const { sampledTrials: trials, squaredErrors, products, squaredSamples, samples } = counts;
  const residuals = squaredErrors - 2 * ratio * products + ratio ** 2 * squaredSamples;
  return ((trials / (trials - 1)) * Math.max(residuals, 0)) / samples ** 2;
}

/**
 * The highest of several rates, and which it is. Chance favours the one that is picked, so its
 * lower bound allows for the number of candidates, and the upper bound is the highest of all.
 */
export function estimateWorstRate(
  candidates: readonly Counts[],
): Rate & { readonly index: number } {
  const sampled = candidates.filter(({ samples }) => samples > 0);
  const rates = sampled.map((counts) => estimateRate(counts, TAIL / sampled.length));
  const value = Math.max(...rates.map((rate) => rate.value));
  const worst = rates.findIndex((rate) => rate.value === value);
  const high = Math.max(...rates.map((rate) => rate.high));
  return { ...rates[worst], high, index: candidates.indexOf(sampled[worst]) };
}

function effectiveSamples(counts: Counts, rate: number): number {
  const { sampledTrials: trials, failedTrials, samples } = counts;
  // Only trials with errors show how errors cluster. Without two, assume the worst.
  if (samples === trials || failedTrials < 2 || rate === 1) return trials;
  const variance = varianceBetweenTrials(counts, rate);
  const independent = Math.min((rate * (1 - rate)) / variance, samples);
  const caution = (normalQuantile(1 - TAIL) / criticalValue(failedTrials - 1)) ** 2;
  return Math.max(independent * caution, trials);
}
