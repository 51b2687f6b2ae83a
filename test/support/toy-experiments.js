// Experiments with a known truth and no radio, for the engine.
import jStat from "jstat";
import { analyse } from "../../dist/sim/engine/analysis.js";
import { runBatch, SeriesLayout } from "../../dist/sim/engine/batch.js";
import { Ledger } from "../../dist/sim/engine/ledger.js";
import { runMonteCarlo } from "../../dist/sim/engine/monte-carlo.js";
import { Selector } from "../../dist/sim/engine/selection.js";
import { SEARCH_SNRS_DB } from "../../dist/sim/engine/snr-search.js";

/** A uniform value for each list of whole numbers, by MurmurHash3's finaliser. */
export function uniform(...keys) {
  let hash = 0x9e3779b9;
  for (const key of keys) {
    hash = Math.imul(hash ^ key ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return ((hash >>> 0) + 0.5) / 2 ** 32;
}

/** `outcome(trial, point)` gives [errors, samples]. */
export function experimentOf(outcome) {
  return {
    runTrial(trial, points, recorder) {
      for (const point of points) recorder.record(point, 0, ...outcome(trial, point));
    },
  };
}

const waterfallOf = (deviationDb) => ({
  rateAt: (snrDb) => jStat.normal.cdf(-snrDb, -5, deviationDb),
  snrFor: (rate) => -jStat.normal.inv(rate, -5, deviationDb),
});

export const SHAPES = {
  /** A decade in 5 dB, as on fading. */
  slope: { rateAt: (snrDb) => 10 ** (-snrDb / 5), snrFor: (rate) => -5 * Math.log10(rate) },
  waterfall: waterfallOf(1),
  /** As for a long block on AWGN. */
  cliff: waterfallOf(0.1),
};

export const snrsOf = (snrDb) => (snrDb === "auto" ? SEARCH_SNRS_DB : snrDb);

/** A variant that is `gainDb` better than its shape. All share their luck in 4 of 5 trials. */
export function shiftedCurve({ shape, snrDb, seed, variant = 0, gainDb = 0 }) {
  const rates = [];
  const rateAt = (point) => (rates[point] ??= shape.rateAt(snrsOf(snrDb)[point] + gainDb));
  return experimentOf((trial, point) => {
    const luck = uniform(seed, trial, uniform(seed, trial, 0) < 0.8 ? 1 : 2 + variant);
    return [luck < rateAt(point) ? 1 : 0, 1];
  });
}

/** An experiment that counts several users says how many, in `parts`. */
const layoutOf = (experiments) => new SeriesLayout([experiments[0].parts ?? 1]);

export function ledgerOf(experiments, { snrDb, stop, targets = [0.1], kind = "errorRate" }) {
  const errorRates = targets.map((target) => (kind === "successRate" ? 1 - target : target));
  return new Ledger({
    layout: layoutOf(experiments),
    kinds: [kind],
    variants: experiments.length,
    weighted: experiments.map(({ weighted = false }) => weighted),
    snrDb: snrsOf(snrDb),
    search: snrDb === "auto" ? { metric: 0, targets: errorRates, shared: false } : undefined,
    stop: {
      ...(stop?.precision ? {} : { errors: 100 }),
      metric: 0,
      minTrials: 0,
      maxTrials: 100_000,
      ...stop,
    },
    usualBatchTrials: 1024,
  });
}

export function runnerOf(experiments, capacity = 0.5) {
  return {
    capacity,
    run: async (batch) => runBatch((curve) => experiments[curve], layoutOf(experiments), batch),
  };
}

/** By variant. */
export const outcomesOf = (ledger) => new Selector(ledger).select().outcomes;

/** The variants are called "0", "1", …, and the first is the baseline. */
export async function study(experiments, settings) {
  const { targets = [0.1], kind = "errorRate", twins = [] } = settings;
  const ledger = ledgerOf(experiments, settings);
  await runMonteCarlo(ledger, runnerOf(experiments));
  const plan = {
    variants: experiments.map((_, variant) => String(variant)),
    twins,
    metrics: [{ name: "rate", kind }],
    layout: layoutOf(experiments),
    compare: { baseline: "0", metric: "rate", targets },
  };
  return { ...analyse(plan, outcomesOf(ledger)), ledger };
}
