import { expect, test } from "vitest";
import { analyse } from "../../../dist/sim/engine/analysis.js";
import { runMonteCarlo } from "../../../dist/sim/engine/monte-carlo.js";
import { pooled } from "../../../dist/sim/engine/pooling.js";
import { reportedOf } from "../../../dist/sim/engine/selection.js";
import { fullOnly } from "../../support/length.js";
import { mean, range } from "../../support/signals.js";
import { fixedTrials } from "../../support/simulation.js";
import {
  experimentOf,
  ledgerOf,
  runnerOf,
  SHAPES,
  shiftedCurve,
  study,
} from "../../support/toy-experiments.js";

const GAIN_DB = 0.4;
const TARGET = 0.1;

function poolOf(ledgers) {
  const { plan } = ledgers[0];
  const { outcomes } = pooled(plan, ledgers.map(reportedOf));
  const metrics = [{ name: "rate", kind: "errorRate" }];
  const compare = { baseline: "0", metric: "rate", targets: [TARGET] };
  const variants = range(plan.variants).map(String);
  const analysis = analyse(
    { variants, twins: [], metrics, layout: plan.layout, compare },
    outcomes,
  );
  return { ...analysis, outcomes };
}

test("a trial falls into one group at all points, however many trials each has, and short runs fill all groups", async () => {
  // Only trial 3 fails at the first point. The second goes on to maxTrials, which is no multiple of 64.
  const third = experimentOf((trial, point) => [
    trial === 3 || (point === 0 && trial === 4) ? 1 : 0,
    1,
  ]);
  const { ledger } = await study([third], { snrDb: [0, 1], stop: { errors: 2, maxTrials: 77 } });
  const [points] = poolOf([ledger, ledger]).outcomes;
  const failedGroups = ({ tally }) =>
    range(64).filter((at) => tally.counts(0).groups[at].errors > 0);
  expect(points.map(({ tally }) => tally.trials)).toEqual([2 * 32, 2 * 77]);
  expect(points.map(failedGroups)).toEqual([
    [3, 4, 35, 36],
    [3, 35],
  ]);
  // Each run ended at maxTrials there, but together they have the errors.
  expect(points.map(({ stopped }) => stopped)).toEqual(["errors", "errors"]);
});

const LIST = [3.5, 4.5, 5.5, 6.5];
const copies = (count, stop) => Array(count).fill(stop);

fullOnly(
  test.each([
    [
      "three stops",
      { snrDb: LIST },
      [{ errors: 20 }, { errors: 60, maxTrials: 555 }, fixedTrials(101)],
    ],
    ["40 runs of 20 trials", { snrDb: LIST }, copies(40, fixedTrials(20))],
    ["20 runs to 5 errors", { snrDb: LIST }, copies(20, { errors: 5 })],
    ["10 runs to a floor", { snrDb: LIST }, copies(10, { errors: 20, floor: 0.11 })],
    ["8 searches", { snrDb: "auto", shape: SHAPES.waterfall }, copies(8, { errors: 30 })],
  ]),
)(
  "the intervals of a pool of %s hold the truth",
  async (_, { snrDb, shape = SHAPES.slope }, stops) => {
    const pools = [];
    const firsts = [];
    for (const repeat of range(300)) {
      const runs = await Promise.all(
        stops.map(async (stop, run) => {
          const seed = repeat * stops.length + run;
          const variants = [0, 1].map((variant) =>
            shiftedCurve({ shape, snrDb, seed, variant, gainDb: variant * GAIN_DB }),
          );
          const ledger = ledgerOf(variants, { snrDb, stop });
          await runMonteCarlo(ledger, runnerOf(variants));
          return ledger;
        }),
      );
      pools.push(poolOf(runs));
      firsts.push(...poolOf([runs[0]]).comparisons);
    }
    const coverage = (intervals, truth) =>
      mean(intervals.map(({ low, high }) => Number(low <= truth && truth <= high)));
    const width = (intervals) => mean(intervals.map(({ low, high }) => high - low));
    const gains = pools.flatMap(({ comparisons }) => comparisons);
    const crossings = [0, 1].map((variant) =>
      pools.flatMap(({ curves }) => curves[variant].crossings),
    );
    // 95%, less 2.4 standard errors.
    const least = 0.95 - 2.4 * Math.sqrt((0.95 * 0.05) / pools.length);
    expect(gains.length).toBeGreaterThan(0.95 * pools.length);
    expect(coverage(gains, GAIN_DB)).toBeGreaterThan(least);
    expect(coverage(crossings[0], shape.snrFor(TARGET))).toBeGreaterThan(least);
    expect(width(gains)).toBeLessThan(0.7 * width(firsts));
    // Unpaired, a gain's interval would be as wide as this.
    expect(width(gains)).toBeLessThan(0.85 * Math.hypot(...crossings.map(width)));
  },
);
