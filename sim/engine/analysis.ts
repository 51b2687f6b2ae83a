import type { Comparison, Curve, Metric, Point, RecordedScenario } from "../../reports/results.js";
import { curveIndex } from "./batch.js";
import {
  type CurvePoint,
  type Estimate,
  estimateCrossing,
  estimateGain,
  intervalOf,
} from "./crossings.js";
import type { PointOutcome } from "./monte-carlo.js";
import { estimateRate } from "./rates.js";

export interface AnalysisPlan {
  readonly variants: readonly string[];
  readonly metrics: readonly Metric[];
  /** In rising order. */
  readonly snrDb: readonly number[];
  readonly compare: RecordedScenario["compare"];
}

export interface Analysis {
  readonly curves: Curve[];
  readonly comparisons: Comparison[];
  readonly warnings: string[];
}

type MeasuredPoint = CurvePoint & Pick<PointOutcome, "stopped">;

/** From counts to curves, crossings and gains. */
export function analyse(plan: AnalysisPlan, outcomes: readonly PointOutcome[]): Analysis {
  const { variants, metrics, compare } = plan;
  const measured = variants.flatMap((variant, variantIndex) =>
    metrics.map((metric, metricIndex) => {
      const curve = curveIndex(variantIndex, metricIndex, metrics.length);
      const points = outcomes
        .map(({ tally, stopped }, point) => ({
          snrDb: plan.snrDb[point],
          counts: tally.counts(curve),
          stopped,
        }))
        .filter(({ counts }) => counts.samples > 0);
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
  const comparisons = compared
    .filter((curve) => curve !== baseline)
    .flatMap(({ variant, crossings }) =>
      [...crossings].flatMap(([target, estimate]) => {
        const reference = baseline.crossings.get(target);
        if (!reference) return [];
        const gain = estimateGain(reference, estimate);
        return {
          variant,
          baseline: compare.baseline,
          metric: compare.metric,
          target,
          gainDb: gain.db,
          ...intervalOf(gain),
        };
      }),
    );

  const warnings = compare.targets.flatMap((target) => {
    const rough = compared
      .filter(({ crossings }) => crossings.get(target)?.reach)
      .map(({ variant }) => variant);
    if (rough.length === 0) return [];
    return `The SNR for ${compare.metric} ${target} rests on few errors (${rough.join(", ")}). A finer snrDb step or more trials will narrow it.`;
  });
  return { curves, comparisons, warnings };
}

function reportedPoint({ snrDb, counts, stopped }: MeasuredPoint, metric: Metric): Point {
  const { trials, errors, samples } = counts;
  const rate = estimateRate(counts);
  const success = { value: (samples - errors) / samples, low: 1 - rate.high, high: 1 - rate.low };
  return {
    snrDb,
    trials,
    errors,
    samples,
    ...(metric.kind === "errorRate" ? rate : success),
    stopped,
  };
}
