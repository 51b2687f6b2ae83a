// Hands out batches ahead of need, so that no worker waits for the merge.
import type { BatchRunner } from "./batch.js";
import type { LedgerPoint } from "./ledger.js";
import type { MonteCarloPlan } from "./plan.js";
import { sumsLength } from "./tally.js";

const FIRST_BATCH_TRIALS = 32;
/** A batch is at most this share of the trials before it, so that a point overshoots little. */
const BATCH_GROWTH = 1 / 8;
/** In a long run it grows beyond the usual size, so that one coordinator can feed many cores. */
const LATE_GROWTH = { share: 1 / 512, mostTimes: 32 };
const BATCHES_PER_WORKER = 2;
/** How far beyond a point's likely end it is worth working ahead. */
const OVERSHOOT = 1.25;

/** One point's part of a batch. */
export interface Piece {
  readonly end: number;
  readonly sums: Promise<Float64Array>;
}

/** Batches end at the same trials for every point, whatever else is going on. */
function boundaryAfter({ usualBatchTrials, stop }: MonteCarloPlan, trial: number): number {
  const late = Math.min(trial * LATE_GROWTH.share, LATE_GROWTH.mostTimes * usualBatchTrials);
  const early = Math.max(trial * BATCH_GROWTH, FIRST_BATCH_TRIALS);
  const trials = 2 ** Math.floor(Math.log2(Math.min(early, Math.max(usualBatchTrials, late))));
  return Math.min((Math.floor(trial / trials) + 1) * trials, stop.maxTrials);
}

/** Those with the lowest value, and that. */
export function lowest(
  points: readonly LedgerPoint[],
  valueOf: (point: LedgerPoint) => number,
): [LedgerPoint[], number] {
  const least = points.reduce((value, point) => Math.min(value, valueOf(point)), Infinity);
  return [points.filter((point) => valueOf(point) === least), least];
}

export class Dispatcher {
  /** By point, those that follow its counted trials. */
  private readonly pieces = new Map<LedgerPoint, Piece[]>();

  constructor(
    private readonly plan: MonteCarloPlan,
    private readonly runner: BatchRunner,
  ) {}

  /** The next piece of each of `due`, which have equally many trials. `wanted` is as in a `Selection`. */
  take(due: readonly LedgerPoint[], wanted: ReadonlyMap<LedgerPoint, number>): Piece[] {
    const likely = [...wanted.values()].reduce((most, trials) => Math.max(most, trials), 0);
    const horizon = Math.min(
      Math.max(2 * (due[0].tally.trials + FIRST_BATCH_TRIALS), OVERSHOOT * likely),
      this.plan.stop.maxTrials,
    );
    const depth = BATCHES_PER_WORKER * this.runner.capacity;
    while (due.some((point) => this.piecesOf(point).length < depth)) {
      const [points, firstTrial] = lowest(
        [...wanted.keys()],
        (point) => this.piecesOf(point).at(-1)?.end ?? point.tally.trials,
      );
      if (firstTrial >= horizon) break;
      this.handOut(points, firstTrial);
    }
    return due.flatMap((point) => this.piecesOf(point).splice(0, 1));
  }

  /** Forgets the work done ahead for all other points. */
  keepOnly(wanted: ReadonlyMap<LedgerPoint, number>): void {
    for (const point of this.pieces.keys()) if (!wanted.has(point)) this.pieces.delete(point);
  }

  private piecesOf(point: LedgerPoint): Piece[] {
    const pieces = this.pieces.get(point) ?? [];
    this.pieces.set(point, pieces);
    return pieces;
  }

  private handOut(points: readonly LedgerPoint[], firstTrial: number): void {
    const end = boundaryAfter(this.plan, firstTrial);
    const byCurve = new Map<number, LedgerPoint[]>();
    for (const point of points)
      byCurve.set(point.curve, [...(byCurve.get(point.curve) ?? []), point]);
    const curves = [...byCurve].map(([curve, own]) => ({
      curve,
      snrIndices: own.map(({ snrIndex }) => snrIndex),
    }));
    const batchSums = this.runner.run({ firstTrial, trials: end - firstTrial, curves });
    const length = sumsLength(this.plan.layout.count, end - firstTrial);
    [...byCurve.values()].flat().forEach((point, place) => {
      const sums = batchSums.then((all) => all.subarray(place * length, (place + 1) * length));
      // A failure is thrown when its piece's turn comes.
      sums.catch(() => undefined);
      this.piecesOf(point).push({ end, sums });
    });
  }
}
