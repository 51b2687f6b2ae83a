// Runs trials that are counted already once more, for their rows. A trial always comes out the same.
import type { Batch, BatchRunner } from "../engine/batch.js";
import type { Ledger, LedgerPoint } from "../engine/ledger.js";
import { type Trace, unlessAborted } from "../engine/monte-carlo.js";

/** Keeps the rows of a light link's batch small. */
const MOST_BATCH_TRIALS = 4096;
const BATCHES_PER_WORKER = 2;

interface Step {
  readonly points: readonly LedgerPoint[];
  readonly batch: Batch;
}

function* stepsOf(ledger: Ledger, tracedAt: (point: LedgerPoint) => number): Generator<Step> {
  const most = Math.min(ledger.plan.usualBatchTrials, MOST_BATCH_TRIALS);
  for (const curve of ledger.plan.weighted.keys()) {
    const gaps = ledger
      .simulated(curve)
      .map((point) => ({ point, from: tracedAt(point), to: point.tally.trials }))
      .filter(({ from, to }) => from < to);
    const edges = [...new Set(gaps.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);
    for (const [before, end] of edges.slice(1).entries()) {
      const points = gaps.flatMap(({ point, from, to }) =>
        from < end && to >= end ? [point] : [],
      );
      if (points.length === 0) continue;
      const curves = [{ curve, snrIndices: points.map(({ snrIndex }) => snrIndex) }];
      for (let firstTrial = edges[before]; firstTrial < end; firstTrial += most) {
        const trials = Math.min(most, end - firstTrial);
        yield { points, batch: { firstTrial, trials, curves, traced: true } };
      }
    }
  }
}

/** Gives the trace each point's trials from `tracedAt` up to those that the ledger has. */
export async function replay(
  ledger: Ledger,
  runner: BatchRunner,
  trace: Trace,
  tracedAt: (point: LedgerPoint) => number,
  signal?: AbortSignal,
): Promise<void> {
  const steps = stepsOf(ledger, tracedAt);
  const running: (Step & { readonly outcome: Promise<Float64Array> })[] = [];
  while (!signal?.aborted) {
    while (running.length < BATCHES_PER_WORKER * runner.capacity) {
      const step = steps.next();
      if (step.done) break;
      const outcome = runner.run(step.value.batch);
      // A failure is thrown when its turn comes.
      outcome.catch(() => undefined);
      running.push({ ...step.value, outcome });
    }
    const due = running.shift();
    const all = due && (await unlessAborted(due.outcome, signal));
    if (!due || !all) return;
    const { points, batch } = due;
    const [start, length] = [ledger.plan.layout.sumsIn(batch), batch.trials * trace.rowLength];
    const parts = points.map((point, place) => ({
      point,
      firstTrial: batch.firstTrial,
      rows: all.subarray(start + place * length, start + (place + 1) * length),
    }));
    await unlessAborted(trace.take(parts), signal);
  }
}
