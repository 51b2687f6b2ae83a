// Runs single curves of a calibration on the engine, all on the same workers.
import type { BatchRunner } from "../engine/batch.js";
import { Ledger, type LedgerPoint } from "../engine/ledger.js";
import { runMonteCarlo } from "../engine/monte-carlo.js";
import type { MonteCarloPlan } from "../engine/plan.js";
import { Selector } from "../engine/selection.js";
import { SEARCH_SNRS_DB } from "../engine/snr-search.js";
import type { Trace } from "../engine/tracer.js";
import { MappingMeasures, rowLength } from "../running/trial-rows.js";

/** Enough to tell roughly where a curve falls. */
const SURVEY = { errors: 16, minTrials: 32, maxTrials: 512, target: 0.03 };
/** A point's rows go with its batch, and are long. */
const MOST_BATCH_TRIALS = 256;

/** A curve's trials, as the fit needs them. */
export interface Observed {
  readonly errors: Uint8Array;
  /** By measure of `MappingMeasures`, and by sample: the trials of the first SNR, then of the second. */
  readonly measures: readonly Float32Array[];
}

/** The workers' job has `SEARCH_SNRS_DB`, and all SNRs here are among those. */
export class Bench {
  /** `plan` is that of a run of the scenario. An abort throws the signal's reason. */
  constructor(
    private readonly plan: MonteCarloPlan,
    private readonly workers: BatchRunner,
    private readonly signal?: AbortSignal,
  ) {}

  /** The SNRs over which a curve falls, with few trials each. */
  async survey(curve: number): Promise<readonly LedgerPoint[]> {
    const { target, ...stop } = SURVEY;
    const ledger = await this.run(curve, {
      snrDb: SEARCH_SNRS_DB,
      search: { metric: 0, targets: [target], shared: false },
      stop: { ...stop, metric: 0 },
    });
    return new Selector(ledger).select().outcomes[0];
  }

  async count(
    curve: number,
    snrDb: readonly number[],
    trials: number,
    trace?: Trace,
  ): Promise<LedgerPoint[]> {
    const stop = { errors: 1, metric: 0, minTrials: trials, maxTrials: trials };
    return (await this.run(curve, { snrDb, search: undefined, stop }, trace)).simulated(0);
  }

  /** The trials in equal parts, by their number. */
  async observe(
    curve: number,
    snrDb: readonly number[],
    trialsEach: number,
    parts: number,
  ): Promise<Observed[]> {
    const length = rowLength(this.plan.layout, MappingMeasures.COUNT);
    const samples = snrDb.length * trialsEach;
    const observed = Array.from({ length: parts }, () => ({
      errors: new Uint8Array(samples),
      measures: Array.from({ length: MappingMeasures.COUNT }, () => new Float32Array(samples)),
    }));
    const keep = (snrIndex: number, firstTrial: number, rows: Float64Array): void => {
      for (let start = 0, trial = firstTrial; start < rows.length; start += length, trial++) {
        const { errors, measures } = observed[Math.floor(trial / trialsEach)];
        const sample = snrIndex * trialsEach + (trial % trialsEach);
        errors[sample] = rows[start];
        for (let measure = 0; measure < measures.length; measure++)
          measures[measure][sample] = rows[start + length - measures.length + measure];
      }
    };
    await this.count(curve, snrDb, parts * trialsEach, {
      rowLength: length,
      take(pieces) {
        for (const { points, firstTrial, rows } of pieces)
          points.forEach(({ snrIndex }, place) => keep(snrIndex, firstTrial, rows[place]));
        return Promise.resolve();
      },
    });
    return observed;
  }

  private async run(
    curve: number,
    own: Pick<MonteCarloPlan, "snrDb" | "search" | "stop">,
    trace?: Trace,
  ): Promise<Ledger> {
    const { plan, workers, signal } = this;
    const usualBatchTrials = Math.min(plan.usualBatchTrials, MOST_BATCH_TRIALS);
    const ledger = new Ledger({
      ...plan,
      ...own,
      variants: 1,
      weighted: [false],
      usualBatchTrials,
    });
    const inJob = own.snrDb.map((snrDb) => SEARCH_SNRS_DB.indexOf(snrDb));
    const runner: BatchRunner = {
      capacity: workers.capacity,
      run: (batch) =>
        workers.run({
          ...batch,
          curves: [{ curve, snrIndices: batch.curves[0].snrIndices.map((index) => inJob[index]) }],
        }),
    };
    await runMonteCarlo(ledger, runner, { signal, trace });
    signal?.throwIfAborted();
    return ledger;
  }
}
