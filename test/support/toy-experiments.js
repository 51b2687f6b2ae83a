// Experiments with a known truth and no radio, for the engine.
import jStat from "jstat";
import { analyse } from "../../dist/sim/engine/analysis.js";
import { runBatch, SeriesLayout } from "../../dist/sim/engine/batch.js";
import { runMonteCarlo } from "../../dist/sim/engine/monte-carlo.js";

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

/** A variant that is `gainDb` better than its shape. All share their luck in 4 of 5 trials. */
export function shiftedCurve({ shape, snrDb, seed, variant = 0, gainDb = 0 }) {
  const rates = snrDb.map((pointDb) => shape.rateAt(pointDb + gainDb));
  return experimentOf((trial, point) => {
    const luck = uniform(seed, trial, uniform(seed, trial, 0) < 0.8 ? 1 : 2 + variant);
    return [luck < rates[point] ? 1 : 0, 1];
  });
}

/** An experiment that counts several users says how many, in `parts`. */
const layoutOf = (experiments) => new SeriesLayout(experiments.length, [experiments[0].parts ?? 1]);

export function planOf(experiments, points, stop) {
  return {
    layout: layoutOf(experiments),
    points,
    stop: { errors: 100, metric: 0, minTrials: 0, maxTrials: 100_000, ...stop },
    largestBatchTrials: 1024,
  };
}

export function runnerOf(experiments, capacity = 1) {
  return { capacity, run: async (batch) => runBatch(experiments, layoutOf(experiments), batch) };
}

/** The variants are called "0", "1", …, and the first is the baseline. */
export async function study(experiments, { snrDb, stop, targets = [0.1], kind = "errorRate" }) {
  const outcomes = await runMonteCarlo(
    planOf(experiments, snrDb.length, stop),
    runnerOf(experiments),
  );
  const plan = {
    variants: experiments.map((_, variant) => String(variant)),
    metrics: [{ name: "rate", kind }],
    layout: layoutOf(experiments),
    snrDb,
    compare: { baseline: "0", metric: "rate", targets },
  };
  return analyse(plan, outcomes);
}
