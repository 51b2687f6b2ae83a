// Finds where a curve falls, by halving the steps between the SNRs that have been simulated.
import type { Ledger, LedgerPoint } from "./ledger.js";
import type { Search } from "./plan.js";
import { oddsOf } from "./shapes.js";
import { type Judge, type Level, levelsOf } from "./stopping.js";

const [LOWEST_DB, HIGHEST_DB] = [-48, 64];
const STEPS_PER_DB = 16;
/** All that a search can pick. */
export const SEARCH_SNRS_DB = Array.from(
  { length: (HIGHEST_DB - LOWEST_DB) * STEPS_PER_DB + 1 },
  (_, step) => LOWEST_DB + step / STEPS_PER_DB,
);
const STRIDE_STEPS = 8 * STEPS_PER_DB;
const FIRST_SNR_INDICES = [-8, 0, 8, 16].map((snrDb) => SEARCH_SNRS_DB.indexOf(snrDb));
/** Enough to tell a rate within a factor of 1.6. */
const SEARCH_FAILURES = 16;
/** A curve is drawn from where it is at this share of its highest rate. */
const TOP_SHARE = 0.7;
/** A step is halved if it is wider than this, or the odds of an error fall by more. */
const LARGEST_STEP = {
  aroundTarget: { db: 2, fall: 3 },
  elsewhere: { db: 8, fall: 6 },
};
/** Once a point has cost this many failures, a step must be this much too steep to be halved. */
const LATE = { failures: 8 * SEARCH_FAILURES, slack: 1.5 };

export interface Survey {
  /** The points of the curve, by rising SNR. */
  readonly kept: readonly LedgerPoint[];
  /** Those that must be tried before the curve is known well enough to measure it. */
  readonly probes: readonly LedgerPoint[];
}

export class SnrSearch {
  readonly level: (point: LedgerPoint) => Level;
  /** The rate down to which curves are followed. */
  private readonly depth: number;
  private readonly failures: number;

  constructor(
    private readonly ledger: Ledger,
    private readonly judge: Judge,
    private readonly search: Search,
  ) {
    const { floor, errors = Infinity } = ledger.plan.stop;
    this.level = levelsOf(ledger, search.metric);
    this.depth = floor ?? Math.min(...search.targets);
    this.failures = Math.min(errors, SEARCH_FAILURES);
  }

  survey(curve: number): Survey {
    const at = (snrIndex: number): LedgerPoint => this.ledger.at(curve, snrIndex);
    const simulated = this.ledger.simulated(curve);
    // A curve may bring points from a list of SNRs, which are then all the search has seen.
    const untried = FIRST_SNR_INDICES.map(at).filter(({ tally }) => tally.trials === 0);
    if (untried.length > 0) return { kept: simulated, probes: untried };
    const end = simulated.findIndex((point) => isBelow(point, this.depth, this.level, this.judge));
    const points = end < 0 ? simulated : simulated.slice(0, end + 1);
    const values = points.map((point) => this.level(point).value);
    const top = Math.max(TOP_SHARE * Math.min(Math.max(...values), 1), ...this.search.targets);
    const firstLower = values.findIndex((value) => value <= top);
    const kept = points.slice(firstLower < 0 ? 0 : Math.max(firstLower - 1, 0));
    const unsure = points.filter((point) => !this.isKnown(point));
    if (unsure.length > 0) return { kept, probes: unsure };

    const [lowest, highest] = [points[0].snrIndex, points[points.length - 1].snrIndex];
    const further = [
      ...(lowest > 0 && !this.startsLevel(values) ? [Math.max(lowest - STRIDE_STEPS, 0)] : []),
      ...(end < 0 && highest < SEARCH_SNRS_DB.length - 1 && !this.endsLevel(points)
        ? [Math.min(highest + STRIDE_STEPS, SEARCH_SNRS_DB.length - 1)]
        : []),
      ...kept.slice(1).flatMap((point, before) => this.halfway(kept[before], point) ?? []),
    ];
    if (further.length > 0 || end < 0) return { kept, probes: further.map(at) };
    // A curve that is nowhere above its depth is shown where most curves are.
    if (end === 0 && lowest === 0) return { kept: FIRST_SNR_INDICES.map(at), probes: [] };

    // A curve may rise again, so one point well beyond its end is tried too.
    const lookout = STRIDE_STEPS * Math.ceil(highest / STRIDE_STEPS + 1);
    const beyond = lookout < SEARCH_SNRS_DB.length ? [at(lookout)] : [];
    const risen = simulated.slice(end + 1).filter((point) => this.isSurelyAbove(point));
    return { kept: [...kept, ...risen], probes: beyond.filter((point) => !this.isKnown(point)) };
  }

  private isSurelyAbove(point: LedgerPoint): boolean {
    const { value, failures } = this.level(point);
    return failures >= this.failures && value > 2 * this.depth;
  }

  private isKnown(point: LedgerPoint): boolean {
    const { failures, high } = this.level(point);
    return failures >= this.failures || high < this.depth || this.judge.isExhausted(point);
  }

  /** Whether a lower SNR would show nothing new. */
  private startsLevel([first, second = 0]: readonly number[]): boolean {
    if (first <= Math.max(...this.search.targets, this.depth)) return false;
    return first > 0.9 || first < 1.25 * second;
  }

  /** An error floor: after a fall, 16 dB have not halved the rate. Without diversity they divide it by 40. */
  private endsLevel(points: readonly LedgerPoint[]): boolean {
    const last = points[points.length - 1];
    const before = points.findLast(({ snrIndex }) => snrIndex <= last.snrIndex - 2 * STRIDE_STEPS);
    if (!before) return false;
    const [first, earlier, now] = [points[0], before, last].map((point) => this.level(point).value);
    return now > earlier / 2 && earlier < first / 2;
  }

  private halfway(lower: LedgerPoint, upper: LedgerPoint): number | undefined {
    const [above, below] = [this.level(lower), this.level(upper)];
    // Where maxTrials leaves few errors, another point would have no more.
    if (upper.snrIndex - lower.snrIndex < 2 || above.failures < this.failures) return undefined;
    const isCrossed = this.search.targets.some(
      (target) => above.value > target && below.value <= target,
    );
    const { db, fall } = isCrossed ? LARGEST_STEP.aroundTarget : LARGEST_STEP.elsewhere;
    const slack = above.failures >= LATE.failures && above.value < 0.5 ? LATE.slack : 1;
    // A point with few errors may well be higher than it seems.
    const odds = [above.value, Math.max(below.value, below.high / 2)].map(oddsOf);
    const fits = upper.snrDb - lower.snrDb <= db && odds[0] <= slack * fall * odds[1];
    return fits ? undefined : Math.floor((lower.snrIndex + upper.snrIndex) / 2);
  }
}

/** Whether a point ends its curve: it is surely below a rate, or has finished there. */
export function isBelow(
  point: LedgerPoint,
  rate: number,
  level: (point: LedgerPoint) => Level,
  judge: Judge,
): boolean {
  const { value, high } = level(point);
  return high < rate || (value <= rate && judge.isFinished(point));
}
