import { isDeepStrictEqual } from "node:util";
import type {
  Comparison,
  Curve,
  Difference,
  Metric,
  Point,
  RecordedScenario,
} from "../../reports/results.js";
import type { SeriesLayout } from "./batch.js";
import {
  type CurvePoint,
  type Estimate,
  estimateCrossing,
  estimateGain,
  intervalOf,
} from "./crossings.js";
import { estimateDifference } from "./differences.js";
import type { PointOutcome } from "./monte-carlo.js";
import { estimateMean, estimateWorstRate } from "./rates.js";

export interface AnalysisPlan {
  readonly variants: readonly string[];
  readonly metrics: readonly Metric[];
  readonly layout: SeriesLayout;
  /** In rising order. */
  readonly snrDb: readonly number[];
  readonly compare: RecordedScenario["compare"];
}

export interface Analysis {
  readonly curves: Curve[];
  readonly comparisons: Comparison[];
  readonly differences: Difference[];
  /** About crossings that could be sharper. */
  readonly doubts: { readonly variant: string; readonly text: string }[];
}

type MeasuredPoint = CurvePoint & Pick<Point, "stopped" | "users"> & { readonly part: number };

const DOUBTS = [
  {
    applies: (estimate: Estimate) => estimate.unresolved,
    what: "lies in a step over which the curve falls from almost 1",
    remedy: "A finer snrDb step",
  },
  {
    applies: (estimate: Estimate) => estimate.fewErrors && !estimate.unresolved,
    what: "rests on few errors",
    remedy: "A finer snrDb step, or more stop.errors and stop.maxTrials,",
  },
];

/** From counts to curves, crossings and gains. */
export function analyse(plan: AnalysisPlan, outcomes: readonly PointOutcome[]): Analysis {
  const { variants, metrics, layout, compare } = plan;
  const measured = variants.flatMap((variant, variantIndex) =>
    metrics.map((metric, metricIndex) => {
      const series = layout.indices(variantIndex, metricIndex);
      const points = outcomes.flatMap((outcome, point) =>
        (metric.kind === "mean" ? measuredMean : measuredPoint)(plan.snrDb[point], outcome, series),
      );
      const crossings = new Map<number, Estimate>();
      for (const target of metric.kind === "errorRate" ? compare.targets : []) {
        const estimate = estimateCrossing(points, target);
        if (estimate) crossings.set(target, estimate);
      }
      return { variant, metric, points, crossings };
    }),
  );
  const curves = measured.map(({ variant, metric, points, crossings }) => ({
    variant,
    metric: metric.name,
    points: points.map((point) => reportedPoint(point, metric)),
    crossings: [...crossings].map(([target, estimate]) => ({
      target,
      snrDb: estimate.db,
      ...intervalOf(estimate),
    })),
  }));

  const compared = measured.filter(({ metric }) => metric.name === compare.metric);
  const baseline = compared[variants.indexOf(compare.baseline)];
  // Variants that agree in every count of every metric are the same experiment.
  const countsOf = (name: string): MeasuredPoint[][] =>
    measured.filter(({ variant }) => variant === name).map(({ points }) => points);
  const comparisons = compared
    .filter((curve) => curve !== baseline)
    .flatMap(({ variant, crossings }) => {
      const isTwin = isDeepStrictEqual(countsOf(variant), countsOf(baseline.variant));
      return [...crossings].flatMap(([target, estimate]) => {
        const reference = baseline.crossings.get(target);
        if (!reference) return [];
        const gain = estimateGain(reference, estimate);
        return {
          variant,
          baseline: compare.baseline,
          metric: compare.metric,
          target,
          gainDb: gain.db,
          ...(isTwin ? { low: 0, high: 0 } : intervalOf(gain)),
        };
      });
    });

  const doubts = compared.flatMap(({ variant, crossings }) =>
    [...crossings].flatMap(([target, estimate]) =>
      DOUBTS.filter(({ applies }) => applies(estimate)).map(({ what, remedy }) => ({
        variant,
        text: `The SNR for ${compare.metric} ${target} ${what}. ${remedy} will narrow it.`,
      })),
    ),
  );
  const differences = compared
    .filter((curve) => curve !== baseline && curve.metric.kind !== "errorRate")
    .flatMap(({ variant, metric, points }) =>
      points.flatMap(({ snrDb, counts }) => {
        const reference = baseline.points.find((point) => point.snrDb === snrDb)?.counts;
        // A success rate falls as its errors rise.
        const estimate =
          reference &&
          (metric.kind === "mean"
            ? estimateDifference(counts, reference)
            : estimateDifference(reference, counts));
        return estimate
          ? { variant, baseline: compare.baseline, metric: metric.name, snrDb, ...estimate }
          : [];
      }),
    );
  return { curves, comparisons, differences, doubts };
}

/** The lowest of several series is the worst. Nothing if none has the two trials that an interval takes. */
function measuredMean(
  snrDb: number,
  { tally, stopped }: PointOutcome,
  series: readonly number[],
): MeasuredPoint[] {
  const parts = series
    .map((index) => tally.counts(index))
    .filter(({ sampledTrials }) => sampledTrials > 1);
  if (parts.length === 0) return [];
  const users = parts.map(estimateMean);
  const values = users.map(({ value }) => value);
  const part = values.indexOf(Math.min(...values));
  const rate = { ...users[part], low: Math.min(...users.map(({ low }) => low)) };
  return [{ snrDb, counts: parts[part], rate, part, picked: parts.length > 1, stopped, users }];
}

/** Nothing if no series has a sample there. */
function measuredPoint(
  snrDb: number,
  { tally, stopped }: PointOutcome,
  series: readonly number[],
): MeasuredPoint[] {
  const parts = series.map((index) => tally.counts(index));
  const sampled = parts.filter(({ samples }) => samples > 0).length;
  if (sampled === 0) return [];
  const { index: part, ...rate } = estimateWorstRate(parts);
  return [{ snrDb, counts: parts[part], rate, part, picked: sampled > 1, stopped }];
}

function reportedPoint(
  { snrDb, counts, rate, part, stopped, users }: MeasuredPoint,
  metric: Metric,
): Point {
  const { trials, errors, samples } = counts;
  const success = { value: (samples - errors) / samples, low: 1 - rate.high, high: 1 - rate.low };
  return {
    snrDb,
    trials,
    errors,
    samples,
    ...(metric.kind === "successRate" ? success : rate),
    stopped,
    ...(metric.worstOf ? { user: part, ...(users && { users }) } : {}),
  };
}
