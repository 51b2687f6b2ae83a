import type { MonteCarloPlan } from "./plan.js";
import { type Counts, Tally } from "./tally.js";

/** One curve at one SNR. Its trials are those from 0 up to `tally.trials`. */
export interface LedgerPoint {
  readonly curve: number;
  /** Its place in the plan's SNRs. */
  readonly snrIndex: number;
  readonly snrDb: number;
  readonly tally: Tally;
}

/** All that a run knows. From here it goes on alike, however it got here. */
export class Ledger {
  /** By curve and SNR. */
  private readonly points: readonly Map<number, LedgerPoint>[];

  constructor(readonly plan: MonteCarloPlan) {
    this.points = plan.weighted.map(() => new Map());
  }

  at(curve: number, snrIndex: number): LedgerPoint {
    const { layout, weighted, snrDb } = this.plan;
    const point = this.points[curve].get(snrIndex) ?? {
      curve,
      snrIndex,
      snrDb: snrDb[snrIndex],
      tally: new Tally(layout.count, weighted[curve]),
    };
    this.points[curve].set(snrIndex, point);
    return point;
  }

  /** A curve's points that have trials, by rising SNR. */
  simulated(curve: number): LedgerPoint[] {
    return [...this.points[curve].values()]
      .filter(({ tally }) => tally.trials > 0)
      .sort((a, b) => a.snrIndex - b.snrIndex);
  }

  /** All points that have trials, by curve and rising SNR. */
  allSimulated(): LedgerPoint[] {
    return this.points.flatMap((_, curve) => this.simulated(curve));
  }

  /** Gives a point without trials those of one in `source`, whose plan may count more or fewer users. */
  adopt(curve: number, snrIndex: number, source: Ledger, { tally }: LedgerPoint): void {
    const { layout } = this.plan;
    const sources = layout.parts.flatMap((_, metric) => {
      const theirs = source.plan.layout.indices(metric);
      return layout.indices(metric).map((_, part) => theirs.at(part));
    });
    this.at(curve, snrIndex).tally.adopt(tally, (series) => sources[series]);
  }

  /** Of each of a metric's parts. */
  counts({ tally }: LedgerPoint, metric: number): Counts[] {
    return this.plan.layout.indices(metric).map((series) => tally.counts(series));
  }
}
