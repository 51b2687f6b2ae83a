// What a run found: the part that terminal and report both lead with.
import type { Comparison, Crossing, Curve, Interval, Metric, Point, Results } from "./results.js";
import { formatGainDb, formatRate } from "./wording.js";

export type Verdict = "better" | "worse" | "not distinguishable";

export function verdictOf({ low, high }: Interval): Verdict {
  return low > 0 ? "better" : high < 0 ? "worse" : "not distinguishable";
}

/** One variant at one target. */
export interface Standing {
  readonly variant: string;
  readonly verdict: Verdict | "baseline" | "no verdict";
  readonly crossing?: Crossing;
  readonly comparison?: Comparison;
  /** Where a curve has no crossing: what is sure of the gain all the same, such as "> +7.30". */
  readonly gainBound?: string;
  /** Why there is no crossing. */
  readonly gap?: string;
  /** And whether the SNR needed lies above or below the simulated ones, if the points say. */
  readonly beyond?: "above" | "below";
}

export function curvesOf(results: Results, metric: string): Curve[] {
  return results.curves.filter((curve) => curve.metric === metric);
}

/** A target for a success rate is met where the errors fall to the rest. */
export function asErrorRate(target: number, { kind }: Pick<Metric, "kind">): number {
  return kind === "successRate" ? 1 - target : target;
}

export function mirrored<Rate extends Interval & { readonly value: number }>(rate: Rate): Rate {
  return { ...rate, value: 1 - rate.value, low: 1 - rate.high, high: 1 - rate.low };
}

export function nearestPoint({ points }: Curve, snrDb: number): Point | undefined {
  return points.toSorted((a, b) => Math.abs(a.snrDb - snrDb) - Math.abs(b.snrDb - snrDb)).at(0);
}

/** The variants at a target, the one that needs least SNR first. */
export function standings(results: Results, target: number): Standing[] {
  const { baseline, metric } = results.scenario.compare;
  const kind = results.metrics.find(({ name }) => name === metric)?.kind ?? "errorRate";
  const curves = curvesOf(results, metric).map((curve) =>
    kind === "successRate" ? { ...curve, points: curve.points.map(mirrored) } : curve,
  );
  const rate = asErrorRate(target, { kind });
  const reference = curves.find(({ variant }) => variant === baseline);
  const rows = curves.map((curve): Standing => {
    const { variant } = curve;
    const crossing = curve.crossings.find((candidate) => candidate.target === target);
    const comparison = results.comparisons.find(
      (candidate) => candidate.variant === variant && candidate.target === target,
    );
    const standing = {
      variant,
      crossing,
      comparison,
      ...(!crossing && gapOf(curve, rate)),
    };
    if (variant === baseline || !reference) return { ...standing, verdict: "baseline" };
    if (comparison) return { ...standing, verdict: verdictOf(comparison) };
    const [own, other] = [curve, reference].map((one) => neededRange(one, target, rate));
    const [least, most] = [other.low - own.high, other.high - own.low];
    if (least > 0) return { ...standing, verdict: "better", gainBound: `> ${formatGainDb(least)}` };
    if (most < 0) return { ...standing, verdict: "worse", gainBound: `< ${formatGainDb(most)}` };
    return { ...standing, verdict: "no verdict" };
  });
  const needed = ({ crossing }: Standing): number => crossing?.snrDb ?? Number.MAX_VALUE;
  return rows.sort((a, b) => needed(a) - needed(b));
}

/** Without a crossing, the SNR needed may still be known to lie beyond the simulated ones. */
function neededRange({ points, crossings }: Curve, target: number, rate: number): Interval {
  const [first, last] = [points.at(0), points.at(-1)];
  return (
    crossings.find((crossing) => crossing.target === target) ?? {
      low: last && points.every(({ low }) => low > rate) ? last.snrDb : -Infinity,
      high: first && first.high <= rate ? first.snrDb : Infinity,
    }
  );
}

/** In an overlay, that of a run which compared another metric, and may have no crossing at these targets. */
export interface UnreadCurve extends Curve {
  readonly isUnread?: boolean;
}

function gapOf(
  { points, floor, isUnread }: UnreadCurve,
  target: number,
): Pick<Standing, "gap" | "beyond"> {
  if (points.length === 0) return { gap: "not measured" };
  if (points.every(({ value }) => value > target)) {
    const gap = floor
      ? `error floor at ${formatRate(floor.value)}`
      : `not reached by ${points[points.length - 1].snrDb} dB`;
    return { gap, beyond: "above" };
  }
  if (points[0].value <= target && points[0].high <= target)
    return { gap: `already met at ${points[0].snrDb} dB`, beyond: "below" };
  return { gap: isUnread ? "its run compared another metric" : "too few trials to tell" };
}

/** Why a variant has no gain: its own gap, or else the baseline's. */
export function gainGap({ gap }: Standing, rows: readonly Standing[]): string {
  return gap ?? `baseline ${rows.find(({ verdict }) => verdict === "baseline")?.gap}`;
}
