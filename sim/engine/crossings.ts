// The SNR at which a curve falls through a target, and the difference between two such SNRs.
import type { Interval } from "../../reports/results.js";
import { criticalValue, normalQuantile, type Rate } from "./rates.js";
import { type Counts, GROUPS } from "./tally.js";

/** With fewer failures or successes than this at either end, the jackknife alone is too bold. */
const FEW = 20;

export interface CurvePoint {
  readonly snrDb: number;
  readonly counts: Counts;
  readonly rate: Rate;
  /** The counts are the worst of several, a choice that the jackknife does not see. */
  readonly picked: boolean;
}

/** An estimate in dB, with the parts of its uncertainty. */
export interface Estimate {
  readonly db: number;
  /** The estimate with each group of trials left out. */
  readonly replicates: readonly number[];
  /** How far it moves if the curve between two points is a waterfall, not a straight line. */
  readonly shapeShiftDb: number;
  /** Where counts are few or picked: how far below and above it the rates' own intervals reach. */
  readonly reach?: { readonly belowDb: number; readonly aboveDb: number };
  /** Nearly all failed at the point before it, so the fall may start anywhere in the step. */
  readonly unresolved?: boolean;
  readonly fewErrors?: boolean;
}

/** Half an error stands in for none, which has no logarithm. */
function rateOf(errors: number, samples: number): number {
  return Math.max(errors, 0.5) / Math.max(samples, 1);
}

/**
 * Interpolates the logarithm of the rate between the first two neighbours that lie on either side
 * of the target. A point without errors counts as below it only if its upper bound is.
 */
export function estimateCrossing(
  points: readonly CurvePoint[],
  target: number,
): Estimate | undefined {
  const isAbove = ({ counts }: CurvePoint): boolean => counts.errors / counts.samples > target;
  const index = points.findIndex(
    (point, at) => at > 0 && isAbove(points[at - 1]) && !isAbove(point),
  );
  if (index < 0) return undefined;
  const ends = [points[index - 1], points[index]];
  const rates = ends.map(({ rate }) => rate);
  if (rates[1].value === 0 && rates[1].high > target) return undefined;

  const stepDb = ends[1].snrDb - ends[0].snrDb;
  const interpolate = ([above, below]: readonly number[], scale = Math.log): number => {
    if (scale(above) === Infinity) return ends[1].snrDb;
    if (scale(below) === -Infinity) return ends[0].snrDb;
    const fall = scale(above) - scale(below);
    // A curve that does not fall could cross anywhere: a step beyond the two points says so.
    const share = fall > 0 ? (scale(above) - scale(target)) / fall : above > target ? 2 : -1;
    return ends[0].snrDb + stepDb * Math.min(Math.max(share, -1), 2);
  };
  const values = ends.map(({ counts }) => rateOf(counts.errors, counts.samples));
  const db = interpolate(values);
  const replicates = Array.from({ length: GROUPS }, (_, group) =>
    interpolate(
      ends.map(({ counts: { errors, samples, groups } }) =>
        rateOf(errors - groups[group].errors, samples - groups[group].samples),
      ),
    ),
  );
  const belowOne = values.map((value, end) => Math.min(value, 1 - 0.5 / ends[end].counts.samples));
  const shapeShiftDb = interpolate(belowOne, normalQuantile) - db;
  const unresolved = ends[0].counts.samples - ends[0].counts.errors < FEW;
  const fewErrors = ends.some(({ counts }) => counts.failedTrials < FEW);
  if (!unresolved && !fewErrors && !ends.some(({ picked }) => picked))
    return { db, replicates, shapeShiftDb };
  const highs = rates.map((rate) => rate.high);
  const latestDb = Math.max(interpolate(highs), interpolate(highs, normalQuantile));
  const reach = {
    belowDb: db - interpolate(rates.map((rate) => rate.low)),
    aboveDb: latestDb - db,
  };
  return { db, replicates, shapeShiftDb, reach, unresolved, fewErrors };
}

/** baseline − variant. Both leave out the same trials, so what they share cancels. */
export function estimateGain(baseline: Estimate, variant: Estimate): Estimate {
  // Chance errors add in squares. Not knowing where in a step a curve falls adds in full.
  const add = (a = 0, b = 0): number =>
    baseline.unresolved || variant.unresolved ? a + b : Math.hypot(a, b);
  return {
    db: baseline.db - variant.db,
    replicates: baseline.replicates.map((value, group) => value - variant.replicates[group]),
    shapeShiftDb: baseline.shapeShiftDb - variant.shapeShiftDb,
    reach: {
      belowDb: add(baseline.reach?.belowDb, variant.reach?.aboveDb),
      aboveDb: add(baseline.reach?.aboveDb, variant.reach?.belowDb),
    },
  };
}

/** The 95% interval of a delete-a-group jackknife, widened by the estimate's other doubts. */
export function intervalOf({ db, replicates, shapeShiftDb, reach }: Estimate): Interval {
  const mean = replicates.reduce((total, value) => total + value, 0) / GROUPS;
  const squares = replicates.reduce((total, value) => total + (value - mean) ** 2, 0);
  const halfWidthDb = criticalValue(GROUPS - 1) * Math.sqrt((squares * (GROUPS - 1)) / GROUPS);
  return {
    low: db - Math.max(halfWidthDb - Math.min(shapeShiftDb, 0), reach?.belowDb ?? 0),
    high: db + Math.max(halfWidthDb + Math.max(shapeShiftDb, 0), reach?.aboveDb ?? 0),
  };
}
