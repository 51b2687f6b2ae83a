import type {
  Comparison,
  Curve,
  Difference,
  Interval,
  Metric,
  Point,
  RecordedScenario,
} from "../../reports/results.js";
import { asErrorRate, mirrored } from "../../reports/verdict.js";
import { formatRate, formatTarget, metricName } from "../../reports/wording.js";
import type { SeriesLayout } from "./batch.js";
import {
  type CurvePoint,
  type Doubt,
  type Estimate,
  estimateCrossing,
  estimateGain,
  intervalOf,
} from "./crossings.js";
import { estimateDifference } from "./differences.js";
import { estimateMetric, type MetricEstimate, type Rate } from "./rates.js";
import type { PointOutcome } from "./selection.js";
import { floorOf, troughOf } from "./shapes.js";
import { effectiveFailures } from "./tally.js";

/** Below this many effective errors, or above this share in one trial, few trials carry the weight. */
const FEW_WEIGHTS = { errors: 30, share: 0.1 };

export interface AnalysisPlan {
  readonly variants: readonly string[];
  /** Those with the baseline's own settings. */
  readonly twins: readonly string[];
  readonly metrics: readonly Metric[];
  readonly layout: SeriesLayout;
  readonly compare: RecordedScenario["compare"];
}

export interface Analysis {
  readonly curves: Curve[];
  readonly comparisons: Comparison[];
  readonly differences: Difference[];
  /** About the curves that are compared. */
  readonly doubts: { readonly variant: string; readonly text: string }[];
}

type MeasuredPoint = CurvePoint & Pick<Point, "stopped"> & { readonly rate: MetricEstimate };

interface MeasuredCurve {
  readonly variant: string;
  readonly metric: Metric;
  readonly points: readonly MeasuredPoint[];
  /** By target. */
  readonly crossings: ReadonlyMap<number, Estimate>;
  readonly floor?: CurvePoint;
  readonly trough?: CurvePoint;
}

/** From counts to curves, crossings and gains. `outcomes` are by variant. */
export function analyse(
  plan: AnalysisPlan,
  outcomes: readonly (readonly PointOutcome[])[],
): Analysis {
  const { variants, twins, metrics, compare } = plan;
  const measured = variants.flatMap((variant, index) =>
    metrics.map((metric) => measureCurve(plan, variant, metric, outcomes[index])),
  );
  const compared = measured.filter(({ metric }) => metric.name === compare.metric);
  const baseline = compared[variants.indexOf(compare.baseline)];
  const others = compared.filter((curve) => curve !== baseline);
  const names = (variant: string): Pick<Comparison, "variant" | "baseline" | "metric"> => ({
    variant,
    baseline: compare.baseline,
    metric: compare.metric,
  });
  const unlessTwin = (variant: string, { low, high }: Interval): Interval =>
    twins.includes(variant) ? { low: 0, high: 0 } : { low, high };

  const comparisons = others.flatMap(({ variant, crossings }) =>
    [...crossings].flatMap(([target, estimate]) => {
      const reference = baseline.crossings.get(target);
      if (!reference) return [];
      const gain = estimateGain(reference, estimate);
      return {
        ...names(variant),
        target,
        gainDb: gain.db,
        ...unlessTwin(variant, intervalOf(gain)),
      };
    }),
  );
  const differences = others
    .filter(({ metric }) => metric.kind !== "errorRate")
    .flatMap(({ variant, metric, points }) =>
      points.flatMap(({ snrDb, counts }) => {
        const reference = baseline.points.find((point) => point.snrDb === snrDb)?.counts;
        // A success rate falls as its errors rise.
        const estimate =
          reference &&
          (metric.kind === "mean"
            ? estimateDifference(counts, reference, false)
            : estimateDifference(reference, counts, true));
        return estimate
          ? { ...names(variant), snrDb, ...estimate, ...unlessTwin(variant, estimate) }
          : [];
      }),
    );
  const doubts = compared.flatMap((curve) =>
    doubtsAbout(curve).map((text) => ({ variant: curve.variant, text })),
  );
  return { curves: measured.map(reportedCurve), comparisons, differences, doubts };
}

function measureCurve(
  { metrics, layout, compare }: AnalysisPlan,
  variant: string,
  metric: Metric,
  outcomes: readonly PointOutcome[],
): MeasuredCurve {
  const points = outcomes.flatMap(({ snrDb, tally, stopped }) => {
    const parts = layout.indices(metrics.indexOf(metric)).map((series) => tally.counts(series));
    const rate = estimateMetric(parts, metric.kind);
    return rate ? { snrDb, counts: parts[rate.part], rate, picked: rate.picked, stopped } : [];
  });
  // The targets are of the kind of metric that is compared, and error rates if that is a mean.
  const comparedKind = metrics.find(({ name }) => name === compare.metric)?.kind;
  const targets =
    metric.kind === (comparedKind === "successRate" ? comparedKind : "errorRate")
      ? compare.targets
      : [];
  const crossings = new Map<number, Estimate>();
  for (const target of targets) {
    const estimate = estimateCrossing(points, asErrorRate(target, metric));
    if (estimate) crossings.set(target, estimate);
  }
  if (metric.name !== compare.metric || metric.kind === "mean")
    return { variant, metric, points, crossings };
  const errorRates = targets.map((target) => asErrorRate(target, metric));
  return {
    variant,
    metric,
    points,
    crossings,
    floor: floorOf(points, errorRates),
    trough: troughOf(points),
  };
}

function crossingDoubt(doubt: Doubt, { kind }: Metric): string {
  if (doubt === "steepFall")
    return `lies in a step over which the curve ${kind === "successRate" ? "rises steeply" : "falls steeply, from a point where almost every trial fails"}. A finer snrDb step will narrow it.`;
  const scarce = {
    fewTrials: "few trials",
    fewSuccesses: "few successes",
    fewErrors: "few errors",
    fewFailedTrials: "the errors of few trials",
  }[doubt];
  return `rests on ${scarce}. More stop.errors and stop.maxTrials will narrow it, and so will a finer snrDb step if the curve is steep.`;
}

function doubtsAbout({ metric, points, crossings, floor, trough }: MeasuredCurve): string[] {
  const aboutCrossings = [...crossings].flatMap(([target, { doubt }]) =>
    doubt
      ? `The SNR for ${formatTarget(target)} ${metricName(metric.name)} ${crossingDoubt(doubt, metric)}`
      : [],
  );
  const unmeasured =
    metric.kind === "mean" ? "Fewer than two trials at any SNR have" : "No trial has";
  // Without errors, the bound allows for the largest weight that there can be.
  const uneven = points.filter(
    ({ counts }) =>
      counts.weighted &&
      counts.errors > 0 &&
      (effectiveFailures(counts) < FEW_WEIGHTS.errors ||
        counts.largest > FEW_WEIGHTS.share * counts.errors),
  );
  return [
    ...(points.length === 0 ? [`${unmeasured} given a sample of ${metric.name}.`] : []),
    ...(floor
      ? [
          `${metric.name} has an error floor: it levels off near ${formatRate(shown(floor.rate, metric).value)}, and more SNR is unlikely to reach a target beyond that.`,
        ]
      : []),
    ...(trough
      ? [
          `${metric.name} gets worse as the SNR rises above ${trough.snrDb} dB.${crossings.size > 0 ? " The SNR needed is where the curve first crosses a target, and a higher SNR may miss it again." : ""}`,
        ]
      : []),
    ...aboutCrossings,
    ...(uneven.length > 0
      ? [
          `At ${uneven.map(({ snrDb }) => snrDb).join(", ")} dB, few trials carry the weight of ${metric.name}, and its interval may be too low. More stop.errors and stop.maxTrials will tell.`,
        ]
      : []),
  ];
}

function shown({ value, low, high }: Rate, { kind }: Metric): Rate {
  return kind === "successRate" ? mirrored({ value, low, high }) : { value, low, high };
}

function reportedCurve({
  variant,
  metric,
  points,
  crossings,
  floor,
  trough,
}: MeasuredCurve): Curve {
  return {
    variant,
    metric: metric.name,
    points: points.map((point) => reportedPoint(point, metric)),
    crossings: [...crossings].map(([target, estimate]) => ({
      target,
      snrDb: estimate.db,
      ...intervalOf(estimate),
    })),
    ...(floor && { floor: shown(floor.rate, metric) }),
    ...(trough && { worsensAboveDb: trough.snrDb }),
  };
}

function reportedPoint({ snrDb, counts, rate, stopped }: MeasuredPoint, metric: Metric): Point {
  const { trials, errors, samples } = counts;
  return {
    snrDb,
    trials,
    errors,
    samples,
    ...shown(rate, metric),
    ...(metric.kind === "successRate" && { value: (samples - errors) / samples }),
    stopped,
    ...(counts.weighted && { effectiveErrors: effectiveFailures(counts) }),
    ...(metric.worstOf && { user: rate.part, ...(rate.all && { users: rate.all }) }),
  };
}
