// The SNR at which a curve falls through a target, and the difference between two such SNRs.
import type { Interval } from "../../reports/results.js";
import { criticalValue, normalQuantile } from "./quantiles.js";
import type { Rate } from "./rates.js";
import { type Counts, effectiveFailures, GROUPS } from "./tally.js";

/** With fewer failures or successes than this at either end, the jackknife alone is too bold. */
const FEW_FAILURES = 20;
/** A fall by this much, from a point where few trials are free of errors, is taken for a cliff. */
const CLIFF_RATIO = 10;
/** What a warning may call "almost every trial", and a steep fall. */
const STEEP = { failedShare: 0.85, ratio: 2 };
const SURE_DEVIATIONS = 4;
/** Two variants may differ in trials that none has shown. A difference's variance allows for this many. */
export const UNSEEN_TRIALS = 2;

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
  /**
   * How far it moves if the curve between two points is no straight line: if it is a waterfall, or
   * bends as the point before them says, or the point after.
   */
  readonly shapeShiftsDb: readonly number[];
  /** How far one more failed trial would move it. */
  readonly oneTrialDb: number;
  /** What the replicates cannot show. */
  readonly unseenVarianceDb2?: number;
  /** Where counts are few or picked, or steps fine: how far below and above it the rates' own intervals reach. */
  readonly reach?: { readonly belowDb: number; readonly aboveDb: number };
  /** The reach is only for a step that is lost in chance, which a paired curve shares. */
  readonly sharedReach?: boolean;
  /** Few succeeded at the point before it, so the fall may start anywhere in the step. */
  readonly unresolved?: boolean;
  /** What makes it uncertain, if anything does beyond chance. */
  readonly doubt?: Doubt;
}

export type Doubt = "steepFall" | "fewTrials" | "fewSuccesses" | "fewErrors" | "fewFailedTrials";

/** What one error counts for. */
function errorUnit(counts: Counts): number {
  return counts.weighted && counts.errors > 0 ? counts.errors / effectiveFailures(counts) : 1;
}

/** With some errors and samples more. Half an error stands in for none, which has no logarithm. */
function rateOf(counts: Counts, errors = 0, samples = 0): number {
  const least = errorUnit(counts) / 2;
  return Math.max(counts.errors + errors, least) / Math.max(counts.samples + samples, 1);
}

/** What a failed trial adds to the errors, on average. */
export function errorsPerFailure(counts: Counts): number {
  return counts.errors > 0
    ? counts.errors / effectiveFailures(counts)
    : counts.samples / counts.sampledTrials;
}

/** How far a crossing moves on the parabola through the logarithms of its two points and a third. */
function bendShiftDb(
  ends: readonly CurvePoint[],
  third: CurvePoint | undefined,
  db: number,
): number {
  const [first, second] = ends;
  if (!third || [...ends, third].some(({ counts }) => effectiveFailures(counts) < FEW_FAILURES))
    return 0;
  const slope = (from: CurvePoint, to: CurvePoint): number =>
    Math.log(rateOf(to.counts) / rateOf(from.counts)) / (to.snrDb - from.snrDb);
  const bend = (slope(second, third) - slope(first, second)) / (third.snrDb - first.snrDb);
  const shiftDb = (-bend * (db - first.snrDb) * (db - second.snrDb)) / slope(first, second);
  return Math.min(Math.max(shiftDb || 0, first.snrDb - db), second.snrDb - db);
}

/**
 * The fall of the rate's logarithm around the step that ends at `index`. On a fine grid a curve
 * tends to cross in a step that is steep by chance, so the span grows until its fall is sure.
 */
function sureFall(
  points: readonly CurvePoint[],
  index: number,
): { fallPerDb: number; isFine: boolean } {
  let fallPerDb = 0;
  for (let reach = 0; ; reach++) {
    const first = points[Math.max(index - 1 - reach, 0)];
    const last = points[Math.min(index + reach, points.length - 1)];
    const fall = Math.log(rateOf(first.counts) / rateOf(last.counts));
    const deviation = Math.hypot(
      ...[first, last].map(({ counts }) => logarithmicDeviation(counts)),
    );
    if (fall > 0) fallPerDb = fall / (last.snrDb - first.snrDb);
    if (fall > SURE_DEVIATIONS * deviation || (first === points[0] && last === points.at(-1)))
      return { fallPerDb, isFine: reach > 0 };
  }
}

function logarithmicDeviation(counts: Counts): number {
  return Math.sqrt((1 - rateOf(counts)) / Math.max(effectiveFailures(counts), 1));
}

/** Where the line through two points' values meets the target, on a scale. */
function crossingBetween(
  [first, second]: readonly CurvePoint[],
  [above, below]: readonly number[],
  target: number,
  scale: (rate: number) => number,
): number {
  if (scale(above) === Infinity) return second.snrDb;
  if (scale(below) === -Infinity) return first.snrDb;
  const fall = scale(above) - scale(below);
  // A curve that does not fall could cross anywhere: a step beyond the two points says so.
  const share = fall > 0 ? (scale(above) - scale(target)) / fall : above > target ? 2 : -1;
  return first.snrDb + (second.snrDb - first.snrDb) * Math.min(Math.max(share, -1), 2);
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
  if (ends[1].rate.value === 0 && ends[1].rate.high > target) return undefined;

  const interpolate = (values: readonly number[], scale = Math.log): number =>
    crossingBetween(ends, values, target, scale);
  const values = ends.map(({ counts }) => rateOf(counts));
  const db = interpolate(values);
  const share = (db - ends[0].snrDb) / (ends[1].snrDb - ends[0].snrDb);
  const { fallPerDb, isFine } = sureFall(points, index);
  const shiftDb = (changed: readonly number[]): number =>
    ((1 - share) * Math.log(changed[0] / values[0]) + share * Math.log(changed[1] / values[1])) /
    fallPerDb;
  const replicates = Array.from({ length: GROUPS }, (_, group) => {
    const without = ({ counts }: CurvePoint): number =>
      rateOf(counts, -counts.groups[group].errors, -counts.groups[group].samples);
    return db + shiftDb(ends.map(without));
  });
  const belowOne = values.map((value, end) => Math.min(value, 1 - 0.5 / ends[end].counts.samples));
  const shapeShiftsDb = [
    interpolate(belowOne, normalQuantile) - db,
    bendShiftDb(ends, index > 1 ? points[index - 2] : undefined, db),
    bendShiftDb(ends, points.at(index + 1), db),
  ];
  const oneTrialDb = shiftDb(ends.map(({ counts }) => rateOf(counts, errorsPerFailure(counts))));
  const estimate = { db, replicates, shapeShiftsDb, oneTrialDb };
  // Bit error rates and HARQ have plateaus below 1.
  const { samples, errors, sampledTrials, failedTrials } = ends[0].counts;
  const isCliff =
    sampledTrials - failedTrials < FEW_FAILURES &&
    samples > sampledTrials &&
    values[0] > CLIFF_RATIO * values[1];
  const unresolved = isCliff || samples - errors < FEW_FAILURES;
  const fewErrors = ends.some(({ counts }) => effectiveFailures(counts) < FEW_FAILURES);
  const sharedReach = !unresolved && !fewErrors && !ends.some(({ picked }) => picked);
  if (sharedReach && !isFine) return estimate;
  // A bound is followed to the step in which it crosses: among few errors, one step's slope is chance.
  const boundCrossing = (side: keyof Interval, to: number, scale = Math.log): number => {
    const step = to > 0 ? points.slice(to - 1, to + 1) : ends;
    const bounds = step.map(({ rate }) => rate[side]);
    return crossingBetween(step, bounds, target, scale);
  };
  const lowFalls = 1 + points.findLastIndex(({ rate }, at) => at < index && rate.low > target);
  const highFalls = points.findIndex(({ rate }, at) => at >= index && rate.high <= target);
  const latestDb = isCliff
    ? ends[1].snrDb
    : Math.max(boundCrossing("high", highFalls), boundCrossing("high", highFalls, normalQuantile));
  const reach = { belowDb: db - boundCrossing("low", lowFalls), aboveDb: latestDb - db };
  const doubt = unresolved ? unresolvedDoubt(ends) : fewErrors ? errorsDoubt(ends) : undefined;
  return { ...estimate, reach, sharedReach, unresolved, doubt };
}

/** Successes are few where nearly all trials fail, but also where there are hardly any trials. */
function unresolvedDoubt([{ counts }, next]: readonly CurvePoint[]): Doubt {
  if (counts.failedTrials < STEEP.failedShare * counts.sampledTrials) return "fewTrials";
  return rateOf(counts) > STEEP.ratio * rateOf(next.counts) ? "steepFall" : "fewSuccesses";
}

/** A few failed blocks can hold thousands of bit errors. */
function errorsDoubt(ends: readonly CurvePoint[]): Doubt {
  return ends.some(({ counts }) => counts.weighted || counts.errors < FEW_FAILURES)
    ? "fewErrors"
    : "fewFailedTrials";
}

/** baseline − variant. Both leave out the same trials, so what they share cancels. */
export function estimateGain(baseline: Estimate, variant: Estimate): Estimate {
  // Chance errors add in squares. Not knowing where in a step a curve falls adds in full.
  const add = (a = 0, b = 0): number =>
    baseline.unresolved || variant.unresolved ? a + b : Math.hypot(a, b);
  const [first, second] = [baseline, variant].map((one) =>
    one.sharedReach ? undefined : one.reach,
  );
  const oneTrialDb = Math.max(baseline.oneTrialDb, variant.oneTrialDb);
  return {
    db: baseline.db - variant.db,
    replicates: baseline.replicates.map((value, group) => value - variant.replicates[group]),
    shapeShiftsDb: baseline.shapeShiftsDb.map(
      (shift, shape) => shift - variant.shapeShiftsDb[shape],
    ),
    oneTrialDb,
    unseenVarianceDb2: UNSEEN_TRIALS * oneTrialDb ** 2,
    reach: {
      belowDb: add(first?.belowDb, second?.aboveDb),
      aboveDb: add(first?.aboveDb, second?.belowDb),
    },
  };
}

export function jackknifeVariance(replicates: readonly number[]): number {
  const count = replicates.length;
  const mean = replicates.reduce((total, value) => total + value, 0) / count;
  const squares = replicates.reduce((total, value) => total + (value - mean) ** 2, 0);
  return (squares * (count - 1)) / count;
}

/** The 95% interval of a delete-a-group jackknife, widened by the estimate's other doubts. */
export function intervalOf(estimate: Estimate): Interval {
  const { db, replicates, shapeShiftsDb, unseenVarianceDb2 = 0, reach } = estimate;
  const halfWidthDb =
    criticalValue(GROUPS - 1) * Math.sqrt(jackknifeVariance(replicates) + unseenVarianceDb2);
  return {
    low: db - Math.max(halfWidthDb - Math.min(...shapeShiftsDb, 0), reach?.belowDb ?? 0),
    high: db + Math.max(halfWidthDb + Math.max(...shapeShiftsDb, 0), reach?.aboveDb ?? 0),
  };
}
