import type { StopReason } from "../../reports/results.js";
import type { Batch, BatchRunner, BatchSums, SeriesLayout } from "./batch.js";
import { Tally } from "./tally.js";

const FIRST_BATCH_TRIALS = 32;
/** A batch is at most this share of the trials before it, so that a point overshoots little. */
const BATCH_GROWTH = 1 / 8;
/** Batches handed out for each worker, so that none waits for the merge. */
const QUEUE_DEPTH = 2;
/** Bit errors come in bursts. Stopping on a few bad blocks would overstate their rate. */
const FEWEST_FAILED_TRIALS = 50;

export interface StoppingRule {
  /** A point stops once every variant has this many errors in `metric`. */
  readonly errors: number;
  readonly metric: number;
  readonly minTrials: number;
  readonly maxTrials: number;
}

export interface MonteCarloPlan {
  readonly layout: SeriesLayout;
  readonly points: number;
  readonly stop: StoppingRule;
  /** It shapes the results, and so must follow from the scenario alone. */
  readonly largestBatchTrials: number;
}

export interface PointOutcome {
  readonly tally: Tally;
  readonly stopped: StopReason;
}

export interface Progress {
  readonly trials: number;
  readonly points: number;
  /** For each point still running, the further trials it is likely to need. */
  readonly trialsLeft: readonly number[];
}

export interface MonteCarloOptions {
  /** Ends the run early, with the batches merged so far. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/**
 * Runs trials until every point has stopped.
 *
 * Batches are merged and judged in order. One that was handed out before a point stopped still
 * carries that point, and its counts there are left out. So the number of workers changes no digit.
 */
export async function runMonteCarlo(
  plan: MonteCarloPlan,
  runner: BatchRunner,
  { signal, onProgress }: MonteCarloOptions = {},
): Promise<PointOutcome[]> {
  const tallies = Array.from({ length: plan.points }, () => new Tally(plan.layout.count));
  const queue: { batch: Batch; sums: Promise<BatchSums> }[] = [];
  let running = tallies.map((_, point) => point);
  let nextTrial = 0;

  while (running.length > 0) {
    while (queue.length < QUEUE_DEPTH * runner.capacity && nextTrial < plan.stop.maxTrials) {
      const batch = {
        firstTrial: nextTrial,
        trials: batchTrials(plan, nextTrial),
        points: running,
      };
      const sums = runner.run(batch);
      // A failure is thrown below, when its batch's turn comes.
      sums.catch(() => undefined);
      queue.push({ batch, sums });
      nextTrial += batch.trials;
    }
    const [{ batch, sums: pending }] = queue.splice(0, 1);
    const sums = await unlessAborted(pending, signal);
    if (!sums) break;
    for (const point of running)
      tallies[point].merge(sums[batch.points.indexOf(point)], batch.trials);
    running = running.filter((point) => stopReason(plan, tallies[point]) === undefined);
    onProgress?.({
      trials: batch.firstTrial + batch.trials,
      points: plan.points,
      trialsLeft: running.map((point) => likelyTrialsLeft(plan, tallies[point])),
    });
  }
  return tallies.map((tally) => ({ tally, stopped: stopReason(plan, tally) ?? "interrupted" }));
}

function batchTrials(plan: MonteCarloPlan, firstTrial: number): number {
  const grown = 2 ** Math.floor(Math.log2(Math.max(firstTrial * BATCH_GROWTH, FIRST_BATCH_TRIALS)));
  return Math.min(grown, plan.largestBatchTrials, plan.stop.maxTrials - firstTrial);
}

/** How far the variant with the fewest errors has come towards the number wanted: 1 is there. */
function errorShare({ layout, stop }: MonteCarloPlan, tally: Tally): number {
  const wantedFailures = Math.min(stop.errors, FEWEST_FAILED_TRIALS);
  const shareOf = (series: number): number =>
    Math.min(tally.errors(series) / stop.errors, tally.failedTrials(series) / wantedFailures);
  const shares = Array.from({ length: layout.variants }, (_, variant) =>
    Math.max(...layout.indices(variant, stop.metric).map(shareOf)),
  );
  return Math.min(...shares);
}

function stopReason(plan: MonteCarloPlan, tally: Tally): StopReason | undefined {
  const { minTrials, maxTrials } = plan.stop;
  if (tally.trials >= minTrials && errorShare(plan, tally) >= 1) return "errors";
  return tally.trials >= maxTrials ? "maxTrials" : undefined;
}

function likelyTrialsLeft(plan: MonteCarloPlan, tally: Tally): number {
  const { minTrials, maxTrials } = plan.stop;
  const needed = tally.trials / errorShare(plan, tally);
  return Math.min(Math.max(needed, minTrials), maxTrials) - tally.trials;
}

function unlessAborted<Value>(
  work: Promise<Value>,
  signal?: AbortSignal,
): Promise<Value | undefined> {
  if (signal?.aborted) return Promise.resolve(undefined);
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve(undefined);
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
