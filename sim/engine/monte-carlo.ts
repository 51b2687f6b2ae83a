import { unlessAborted } from "./abort.js";
import type { BatchRunner } from "./batch.js";
import { Dispatcher, lowest } from "./dispatcher.js";
import type { Ledger, LedgerPoint } from "./ledger.js";
import type { MonteCarloPlan } from "./plan.js";
import { type Progress, progressOf, workOf } from "./progress.js";
import { type Selection, Selector } from "./selection.js";
import { type Trace, Tracer } from "./tracer.js";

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
  const tracer = trace && new Tracer(ledger.plan, runner, trace, signal);
  const dispatcher = new Dispatcher(ledger.plan, tracer ?? runner);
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
    if (tracer) await tracer.pass({ points: due, firstTrial, trials }, sums);
    workDone += workOf(due, trials);
    selection = selector.select();
    onProgress?.(progressOf(selection, workDone));
  }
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
