import type { Interval, Metric } from "../../reports/results.js";
import { betaQuantile, criticalValue, gammaQuantile, normalQuantile } from "./quantiles.js";
import type { Counts } from "./tally.js";

/** The probability on each side of a 95% interval. */
const TAIL = 0.025;
/** No trial weighs more than one over the share of draws whose fading and noise are both left plain. */
const LARGEST_WEIGHT = 40;

export interface Rate extends Interval {
  readonly value: number;
}

/**
 * Errors over samples, with a Clopper–Pearson interval. Samples of one trial are correlated, so
 * they count as the independent ones that would give the variance seen between trials (Korn and
 * Graubard, 1998).
 */
function estimateRate(counts: Counts, lowerTail = TAIL): Rate {
  if (counts.weighted) return estimateWeightedRate(counts, lowerTail);
  const value = counts.errors / counts.samples;
  return binomialRate(value, effectiveSamples(counts, value), lowerTail);
}

/** With the Clopper–Pearson interval of so many independent samples. */
export function binomialRate(value: number, samples: number, lowerTail = TAIL): Rate {
  const errors = value * samples;
  return {
    value,
    low: value === 0 ? 0 : betaQuantile(lowerTail, errors, samples - errors + 1),
    high: value === 1 ? 1 : betaQuantile(1 - TAIL, errors + 1, samples - errors),
  };
}

/**
 * A sum of rare, unequal terms has about a gamma distribution. The upper bound allows for one more
 * term as large as the largest (Fay and Feuer, 1997).
 */
function estimateWeightedRate(counts: Counts, lowerTail: number): Rate {
  const { errors, samples, sampledTrials, largest } = counts;
  const value = errors / samples;
  if (errors === 0 || sampledTrials < 2) {
    const high = Math.min((-Math.log(TAIL) * LARGEST_WEIGHT) / sampledTrials, 1);
    return { value: Math.min(value, 1), low: 0, high };
  }
  const quantile = (probability: number, mean: number, variance: number): number =>
    Math.min(mean * (variance > 0 ? gammaQuantile(probability, mean ** 2 / variance) : 1), 1);
  const variance = varianceBetweenTrials(counts, value);
  const more = largest / samples;
  return {
    value: Math.min(value, 1),
    low: quantile(lowerTail, value, variance),
    high: quantile(1 - TAIL, value + more, variance + more ** 2),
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

/** A metric's standard error over its value, or 0 if the trials do not show it. */
export function relativeDeviation(counts: Counts, kind: Metric["kind"]): number {
  if (counts.sampledTrials < 2) return 0;
  const ratio = counts.errors / counts.samples;
  const value = kind === "successRate" ? 1 - ratio : ratio;
  return value > 0 ? Math.sqrt(varianceBetweenTrials(counts, ratio)) / value : 0;
}

/** Errors over samples of the worst of a metric's parts. */
export interface MetricEstimate extends Rate {
  readonly part: number;
  /** There were others to pick from. */
  readonly picked: boolean;
  /** For a mean, those of all parts. */
  readonly all?: readonly Rate[];
}

/** Nothing if no part has the samples that an interval takes. */
export function estimateMetric(
  parts: readonly Counts[],
  kind: Metric["kind"],
): MetricEstimate | undefined {
  const sampled = parts.filter(({ sampledTrials }) => sampledTrials > (kind === "mean" ? 1 : 0));
  if (sampled.length === 0) return undefined;
  // Chance favours the rate that is picked, so its lower bound allows for the number of candidates.
  const all = sampled.map((counts) =>
    kind === "mean" ? estimateMean(counts) : estimateRate(counts, TAIL / sampled.length),
  );
  const values = all.map(({ value }) => value);
  const worst = values.indexOf(kind === "mean" ? Math.min(...values) : Math.max(...values));
  return {
    ...all[worst],
    ...(kind === "mean"
      ? { low: Math.min(...all.map(({ low }) => low)), all }
      : { high: Math.max(...all.map(({ high }) => high)) }),
    part: parts.indexOf(sampled[worst]),
    picked: sampled.length > 1,
  };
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
