import type { BatchRunner } from "./batch.js";
import { Dispatcher, lowest } from "./dispatcher.js";
import type { Ledger, LedgerPoint } from "./ledger.js";
import type { MonteCarloPlan } from "./plan.js";
import { type Progress, progressOf, workOf } from "./progress.js";
import { type Selection, Selector } from "./selection.js";

/** A point's consecutive trials, a row of numbers each. */
export interface TrialRows {
  readonly point: LedgerPoint;
  readonly firstTrial: number;
  readonly rows: Float64Array;
}

/** Takes every trial that is counted, and none that was only done ahead. */
export interface Trace {
  readonly rowLength: number;
  /** The ledger has them already. The run waits, so that rows cannot pile up. */
  take(parts: readonly TrialRows[]): Promise<void>;
}

export interface MonteCarloOptions {
  /** Ends the run early, with the batches merged so far. */
  readonly signal?: AbortSignal;
  /** The ledger is whole when this is called. */
  readonly onProgress?: (progress: Progress) => void;
  readonly trace?: Trace;
}

/**
 * Runs trials until no point needs more, and counts them in the ledger.
 *
 * Of the points that need trials, those with the fewest get one more batch, and all are judged
 * again. Work done ahead counts only when its turn comes. So each step follows from the ledger
 * alone, and neither the workers nor a resume can change a digit.
 */
export async function runMonteCarlo(
  ledger: Ledger,
  runner: BatchRunner,
  { signal, onProgress, trace }: MonteCarloOptions = {},
): Promise<void> {
  const selector = new Selector(ledger);
  const dispatcher = new Dispatcher(ledger.plan, trace ? tracing(runner) : runner);
  let selection = selector.select();
  for (let workDone = 0; selection.wanted.size > 0 && !signal?.aborted;) {
    if (!selection.searching) dispatcher.keepOnly(selection.wanted);
    const wanted = inWork(selection.wanted, ledger.plan);
    const [due, firstTrial] = lowest([...wanted.keys()], ({ tally }) => tally.trials);
    const pieces = dispatcher.take(due, wanted);
    const sums = await unlessAborted(Promise.all(pieces.map((piece) => piece.sums)), signal);
    if (!sums) return;
    const trials = pieces[0].end - firstTrial;
    due.forEach(({ tally }, place) => tally.merge(sums[place], trials));
    if (trace) {
      const parts = due.map((point, place) => ({
        point,
        firstTrial,
        rows: rowsBehind(sums[place], trials * trace.rowLength),
      }));
      await unlessAborted(trace.take(parts), signal);
    }
    workDone += workOf(due, trials);
    selection = selector.select();
    onProgress?.(progressOf(selection, workDone));
  }
}

function tracing(runner: BatchRunner): BatchRunner {
  return {
    get capacity() {
      return runner.capacity;
    },
    run: (batch) => runner.run({ ...batch, traced: true }),
  };
}

/** A piece's sums are a view of its whole batch, so its rows live and go with it. */
function rowsBehind(sums: Float64Array, length: number): Float64Array {
  const all = new Float64Array(sums.buffer);
  const points = all.length / (sums.length + length);
  if (!Number.isInteger(points)) throw new Error("a batch came back without its trials' rows");
  const start = points * sums.length + (sums.byteOffset / sums.byteLength) * length;
  return all.subarray(start, start + length);
}

/**
 * The points of the first few values of a sweep that need trials. Values do not depend on each other,
 * so a large sweep can go through them in turn, and a worker need not keep all of its links.
 */
function inWork(
  wanted: Selection["wanted"],
  { variants, weighted, curvesInWork = Infinity }: MonteCarloPlan,
): Selection["wanted"] {
  if (weighted.length <= curvesInWork) return wanted;
  const valueOf = ({ curve }: LedgerPoint): number => Math.floor(curve / variants);
  const open = [...new Set([...wanted.keys()].map(valueOf))].sort((a, b) => a - b);
  const taken = open.slice(0, Math.max(Math.floor(curvesInWork / variants), 1));
  return new Map([...wanted].filter(([point]) => taken.includes(valueOf(point))));
}

export function unlessAborted<Value>(
  work: Promise<Value>,
  signal?: AbortSignal,
): Promise<Value | undefined> {
  return new Promise((resolve, reject) => {
    const abort = (): void => resolve(undefined);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
