// Which points a run reports, and which need more trials. It follows from the counts alone.
import type { StopReason } from "../../reports/results.js";
import type { Ledger, LedgerPoint } from "./ledger.js";
import { isBelow, SnrSearch } from "./snr-search.js";
import { Judge, type Level, levelsOf } from "./stopping.js";

export interface PointOutcome extends LedgerPoint {
  readonly stopped: StopReason;
}

/** By curve and rising SNR. */
export type Outcomes = readonly (readonly PointOutcome[])[];

export interface Selection {
  readonly outcomes: Outcomes;
  /** The points that need more trials, with how many each is likely to end at. */
  readonly wanted: ReadonlyMap<LedgerPoint, number>;
  /** The SNRs are still being looked for. */
  readonly searching: boolean;
}

/** The points that results show, with all the counts that they were chosen from. */
export interface Reported {
  readonly ledger: Ledger;
  readonly outcomes: Outcomes;
  readonly complete: boolean;
}

export function reportedOf(ledger: Ledger): Reported {
  const { outcomes, wanted } = new Selector(ledger).select();
  return { ledger, outcomes, complete: wanted.size === 0 };
}

/** The variants at one value of the sweep. */
interface Family {
  readonly kept: readonly (readonly LedgerPoint[])[];
  /** Points that are compared stop together, so that they share all their trials. */
  readonly groups: readonly (readonly LedgerPoint[])[];
  readonly probes: readonly LedgerPoint[];
}

export class Selector {
  private readonly judge: Judge;
  private readonly search: SnrSearch | undefined;
  private readonly stopLevel: (point: LedgerPoint) => Level;

  constructor(private readonly ledger: Ledger) {
    const { search, stop } = ledger.plan;
    this.judge = new Judge(ledger);
    this.search = search && new SnrSearch(ledger, this.judge, search);
    this.stopLevel = levelsOf(ledger, stop.metric);
  }

  select(): Selection {
    const { judge } = this;
    const { variants, weighted } = this.ledger.plan;
    const families = Array.from({ length: weighted.length / variants }, (_, value) =>
      this.family(Array.from({ length: variants }, (_, variant) => value * variants + variant)),
    );
    const kept = families.flatMap((family) => family.kept);
    const wanted = new Map<LedgerPoint, number>();
    const short = new Set<LedgerPoint>();
    const alone = kept.flat().map((point) => [point]);
    for (const group of [...alone, ...families.flatMap(({ groups }) => groups)]) {
      const open = group.filter((point) => !judge.isFinished(point));
      const trials = Math.max(
        ...group.map(({ tally }) => tally.trials),
        ...open.map((point) => judge.likelyTrials(point)),
      );
      const isShort = group.some((point) => !judge.meetsRule(point));
      for (const point of group) {
        if (isShort) short.add(point);
        if (!judge.isExhausted(point) && (open.length > 0 || point.tally.trials < trials))
          wanted.set(point, Math.max(trials, wanted.get(point) ?? 0));
      }
    }
    const reasonOf = (point: LedgerPoint): StopReason => {
      if (wanted.has(point)) return "interrupted";
      if (short.has(point)) return "maxTrials";
      return judge.rule;
    };
    const outcomes = kept.map((points) =>
      points.map((point) => ({ ...point, stopped: reasonOf(point) })),
    );
    const probes = families.flatMap((family) => family.probes);
    return probes.length > 0
      ? { outcomes, wanted: new Map(probes.map((point) => [point, 0])), searching: true }
      : { outcomes, wanted, searching: false };
  }

  private family(curves: readonly number[]): Family {
    const { search, ledger } = this;
    if (!search) return { ...this.listed(curves, [...ledger.plan.snrDb.keys()]), probes: [] };
    const surveys = curves.map((curve) => search.survey(curve));
    const probes = surveys.flatMap((survey) => survey.probes);
    const kept = surveys.map((survey) => survey.kept);
    if (ledger.plan.search?.shared) {
      const snrIndices = [...new Set(kept.flat().map(({ snrIndex }) => snrIndex))].sort(
        (a, b) => a - b,
      );
      return { ...this.listed(curves, snrIndices), probes };
    }
    const around = (target: number, points: readonly LedgerPoint[]): LedgerPoint[] => {
      const below = points.findIndex((point) => search.level(point).value <= target);
      return below > 0 ? points.slice(below - 1, below + 1) : [];
    };
    const groups = (ledger.plan.search?.targets ?? []).map((target) =>
      kept.flatMap((points) => around(target, points)),
    );
    return { kept, groups, probes };
  }

  /** Every curve at the same SNRs, up to its floor. */
  private listed(curves: readonly number[], snrIndices: readonly number[]): Omit<Family, "probes"> {
    const { floor } = this.ledger.plan.stop;
    const kept = curves.map((curve) => {
      const points = snrIndices.map((snrIndex) => this.ledger.at(curve, snrIndex));
      if (floor === undefined) return points;
      const last = points.findIndex((point) => isBelow(point, floor, this.stopLevel, this.judge));
      return last < 0 ? points : points.slice(0, last + 1);
    });
    return {
      kept,
      groups: snrIndices.map((_, place) => kept.flatMap((points) => points.at(place) ?? [])),
    };
  }
}
