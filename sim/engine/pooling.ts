// The counts of runs with one plan and different seeds, as those of one run.
import type { StopReason } from "../../reports/results.js";
import { Ledger, type LedgerPoint } from "./ledger.js";
import type { MonteCarloPlan } from "./plan.js";
import type { PointOutcome, Reported } from "./selection.js";
import { Judge } from "./stopping.js";

/** One run, or several that are pooled already. */
export interface Poolable extends Reported {
  readonly seeds?: readonly number[];
  /** How many of those seeds have trials at each point. */
  readonly runsAt?: ReadonlyMap<LedgerPoint, number>;
}

export interface Pool extends Reported {
  readonly runsAt: ReadonlyMap<LedgerPoint, number>;
  /** How many points some run reports, and the pool does not. */
  readonly leftOut: number;
}

/**
 * A point has the trials of all runs. Those of a run that did not report it count too: it was left
 * out there for what they showed, which would bias the rest.
 */
export function pooled(plan: MonteCarloPlan, runs: readonly Poolable[]): Pool {
  const ledger = new Ledger(plan);
  const runsAt = new Map<LedgerPoint, number>();
  // A run's groups turn alike at all points, so that the jackknife leaves a trial out of every
  // variant and SNR at once. They turn so that short runs do not all fill the same few groups.
  let firstTrial = 0;
  for (const run of runs) {
    for (const own of run.ledger.allSimulated()) {
      const point = ledger.at(own.curve, own.snrIndex);
      point.tally.pool(own.tally, firstTrial);
      runsAt.set(point, (runsAt.get(point) ?? 0) + (run.runsAt?.get(own) ?? 1));
    }
    firstTrial += fewestTrials(run);
  }
  const judge = new Judge(ledger);
  const seeds = runs.reduce((total, run) => total + (run.seeds?.length ?? 1), 0);
  let leftOut = 0;
  const outcomes = plan.weighted.map((_, curve) => {
    const all = runs.flatMap((run) => run.outcomes[curve]);
    const points = [...new Set(all.map(({ snrIndex }) => snrIndex))]
      .sort((a, b) => a - b)
      .map((snrIndex) => ledger.at(curve, snrIndex));
    const isCommon = (point: LedgerPoint): boolean => 2 * (runsAt.get(point) ?? 0) > seeds;
    const kept = plan.search ? withoutRareSteps(points, isCommon) : points;
    leftOut += points.length - kept.length;
    return kept.map((point) => {
      const own = all.filter(({ snrIndex }) => snrIndex === point.snrIndex);
      return { ...point, stopped: reasonOf(point, own, judge) };
    });
  });
  return { ledger, outcomes, complete: runs.every(({ complete }) => complete), runsAt, leftOut };
}

/**
 * Searches halve different steps. A crossing is read between two neighbours, so an SNR that few of
 * them tried would leave it with the trials of those few.
 */
function withoutRareSteps(
  points: readonly LedgerPoint[],
  isCommon: (point: LedgerPoint) => boolean,
): LedgerPoint[] {
  const [first, last] = [points.findIndex(isCommon), points.findLastIndex(isCommon)];
  return points.filter((point, place) => place < first || place > last || isCommon(point));
}

function fewestTrials({ outcomes }: Reported): number {
  const trials = outcomes.flat().map(({ tally }) => tally.trials);
  return trials.reduce((least, own) => (own > 0 && (least === 0 || own < least) ? own : least), 0);
}

/** Runs that each ended at `maxTrials` may meet the rule together. */
function reasonOf(point: LedgerPoint, parts: readonly PointOutcome[], judge: Judge): StopReason {
  const reasons = parts.map(({ stopped }) => stopped);
  if (reasons.includes("interrupted")) return "interrupted";
  if (judge.meetsRule(point)) return judge.rule;
  return reasons.includes("maxTrials") ? "maxTrials" : reasons[0];
}
