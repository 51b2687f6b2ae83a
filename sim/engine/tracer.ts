// Gets a row for each trial that is counted: with its batch's sums, or by running the trial again.
import { unlessAborted } from "./abort.js";
import { type Batch, type BatchRunner, type BatchSums, pointsIn } from "./batch.js";
import type { LedgerPoint } from "./ledger.js";
import type { MonteCarloPlan } from "./plan.js";

/** A batch's rows take at most 8 MB. Its size shapes the results, so a larger one goes without them. */
const MOST_NUMBERS = 2 ** 20;
const REPLAYED_NUMBERS = 2 ** 17;
const BATCHES_PER_WORKER = 2;

/** Consecutive trials of one curve, at some of its points by rising SNR. */
export interface Span {
  readonly points: readonly LedgerPoint[];
  readonly firstTrial: number;
  readonly trials: number;
}

export interface TrialRows extends Span {
  /** By point, a row of numbers for each trial. */
  readonly rows: readonly Float64Array[];
}

/** Takes every trial that is counted, and none that was only done ahead. */
export interface Trace {
  readonly rowLength: number;
  /** The ledger has them already. The run waits, so that rows cannot pile up. */
  take(parts: readonly TrialRows[]): Promise<void>;
}

export class Tracer implements BatchRunner {
  /** By a batch's memory, where its rows start. They go when the last view of its sums does. */
  private readonly rowStarts = new WeakMap<ArrayBufferLike, number>();

  constructor(
    private readonly plan: MonteCarloPlan,
    private readonly runner: BatchRunner,
    private readonly trace: Trace,
    private readonly signal?: AbortSignal,
  ) {}

  get capacity(): number {
    return this.runner.capacity;
  }

  async run(batch: Batch): Promise<BatchSums> {
    if (pointsIn(batch) * batch.trials * this.trace.rowLength > MOST_NUMBERS)
      return this.runner.run(batch);
    const all = await this.runner.run({ ...batch, traced: true });
    this.rowStarts.set(all.buffer, this.plan.layout.sumsIn(batch));
    return all;
  }

  /** Passes on one step's trials. Its points are of any curves, and their `sums` are views of what `run` gave. */
  async pass(step: Span, sums: readonly Float64Array[]): Promise<void> {
    const length = step.trials * this.trace.rowLength;
    const found = new Map<LedgerPoint, Float64Array>();
    sums.forEach(({ buffer, byteOffset, byteLength }, place) => {
      const start = this.rowStarts.get(buffer);
      if (start === undefined) return;
      const own = start + (byteOffset / byteLength) * length;
      found.set(step.points[place], new Float64Array(buffer).subarray(own, own + length));
    });
    const sorted = step.points.toSorted((a, b) => a.curve - b.curve || a.snrIndex - b.snrIndex);
    const spans = [...new Set(sorted.map(({ curve }) => curve))].map((curve) => ({
      ...step,
      points: sorted.filter((point) => point.curve === curve),
    }));
    if (found.size < sorted.length) return this.replay(spans);
    const parts = spans.map((span) => ({
      ...span,
      rows: span.points.flatMap((point) => found.get(point) ?? []),
    }));
    await unlessAborted(this.trace.take(parts), this.signal);
  }

  /** Runs trials that are counted already once more. A trial always comes out the same. */
  async replay(spans: readonly Span[]): Promise<void> {
    const { signal } = this;
    const waiting = this.shortened(spans);
    const running: Promise<TrialRows>[] = [];
    while (!signal?.aborted) {
      while (running.length < BATCHES_PER_WORKER * this.capacity) {
        const span = waiting.next();
        if (span.done) break;
        const part = this.rowsOf(span.value);
        // A failure is thrown when its turn comes.
        part.catch(() => undefined);
        running.push(part);
      }
      const due = running.shift();
      const part = due && (await unlessAborted(due, signal));
      if (!part) return;
      await unlessAborted(this.trace.take([part]), signal);
    }
  }

  private *shortened(spans: readonly Span[]): Generator<Span> {
    for (const { points, firstTrial, trials } of spans) {
      const fitting = Math.ceil(REPLAYED_NUMBERS / (points.length * this.trace.rowLength));
      const most = Math.min(this.plan.usualBatchTrials, fitting);
      for (let done = 0; done < trials; done += most)
        yield { points, firstTrial: firstTrial + done, trials: Math.min(most, trials - done) };
    }
  }

  private async rowsOf(span: Span): Promise<TrialRows> {
    const { points, firstTrial, trials } = span;
    const curves = [{ curve: points[0].curve, snrIndices: points.map(({ snrIndex }) => snrIndex) }];
    const batch = { firstTrial, trials, curves, traced: true };
    const all = await this.runner.run(batch);
    const [start, length] = [this.plan.layout.sumsIn(batch), trials * this.trace.rowLength];
    const rows = points.map((_, place) =>
      all.subarray(start + place * length, start + (place + 1) * length),
    );
    return { ...span, rows };
  }
}
