import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { runMonteCarlo } from "../../../dist/sim/engine/monte-carlo.js";
import { range } from "../../support/signals.js";
import {
  experimentOf,
  ledgerOf,
  outcomesOf,
  runnerOf,
  SHAPES,
  shiftedCurve,
  study,
  uniform,
} from "../../support/toy-experiments.js";

const everyNth = (periods) =>
  experimentOf((trial, point) => [(trial + 1) % periods[point] === 0 ? 1 : 0, 1]);
const summary = (outcomes) =>
  outcomes.map(({ tally, stopped }) => [tally.trials, tally.counts(0).errors, stopped]);

/** By variant. */
async function run(experiments, points, stop, options) {
  const ledger = ledgerOf(experiments, { snrDb: range(points), stop });
  await runMonteCarlo(ledger, runnerOf(experiments), options);
  return outcomesOf(ledger).map(summary);
}

test("a point stops soon after its errors, or exactly at maxTrials", async () => {
  const [points] = await run([everyNth([1, 10, 1000, Infinity])], 4, {
    errors: 50,
    maxTrials: 5001,
  });
  expect(points).toEqual([
    [64, 64, "errors"],
    [512, 51, "errors"],
    [5001, 5, "maxTrials"],
    [5001, 0, "maxTrials"],
  ]);
});

test("minTrials holds a point that has its errors", async () => {
  expect(await run([everyNth([1])], 1, { errors: 1, minTrials: 320 })).toEqual([
    [[320, 320, "errors"]],
  ]);
});

test("variants stop together, when the best has its errors", async () => {
  expect(await run([everyNth([1]), everyNth([10])], 1, { errors: 50 })).toEqual([
    [[512, 512, "errors"]],
    [[512, 51, "errors"]],
  ]);
});

test("errors that come in bursts must come from 50 trials", async () => {
  const bursts = experimentOf((trial) => [trial % 10 === 9 ? 100 : 0, 1000]);
  expect(await run([bursts], 1, { errors: 200 })).toEqual([[[512, 5100, "errors"]]]);
});

test.each([
  ["errorRate", (seed, trial) => [uniform(seed, trial) < 0.02 ? 1 : 0, 1]],
  [
    "errorRate",
    (seed, trial) => [uniform(seed, trial) < 0.1 ? 200 * uniform(seed, trial, 1) : 0, 1000],
  ],
  ["successRate", (seed, trial) => [trial % 3, (trial % 3) + 1]],
  ["mean", (seed, trial) => [-Math.log(uniform(seed, trial)), 1]],
])("precision stops a %s soon after its interval is that narrow", async (kind, outcome) => {
  const experiments = [experimentOf((trial) => outcome(1, trial))];
  const { curves } = await study(experiments, { snrDb: [0], stop: { precision: 0.05 }, kind });
  const [{ value, low, high, stopped }] = curves[0].points;
  expect(stopped).toBe("precision");
  expect((high - low) / 2 / value).toBeLessThanOrEqual(0.05);
  expect((high - low) / 2 / value).toBeGreaterThan(0.045);
});

test("floor ends each curve at its own first point below it, and spares the trials beyond", async () => {
  const experiments = [
    everyNth([2, 20, 200, 2000, Infinity]),
    everyNth([20, 200, 2000, Infinity, Infinity]),
  ];
  const { curves, ledger } = await study(experiments, {
    snrDb: range(5),
    stop: { errors: 50, floor: 0.01, maxTrials: 1e7 },
  });
  expect(curves.map(({ points }) => points.map(({ snrDb }) => snrDb))).toEqual([
    [0, 1, 2],
    [0, 1],
  ]);
  expect(ledger.at(0, 4).tally.trials).toBeLessThan(500);
});

describe.each([[[0, 3, 6, 9]], ["auto"]])("with snrDb %j, no digit changes", (snrDb) => {
  const experiments = [0, 1].map((variant) =>
    shiftedCurve({ shape: SHAPES.slope, snrDb, seed: 1, variant, gainDb: variant }),
  );
  const inOrder = runnerOf(experiments);
  const settings = { snrDb, targets: [0.1, 0.02] };
  async function outcomesAfter(drive) {
    const ledger = ledgerOf(experiments, settings);
    await drive(ledger);
    return outcomesOf(ledger);
  }
  const unbroken = () => outcomesAfter((ledger) => runMonteCarlo(ledger, inOrder));

  test("with the number of workers, or the order in which batches end", async () => {
    let calls = 0;
    const disorderly = {
      get capacity() {
        return 1 + (calls % 7);
      },
      run: (batch) => sleep(3 * uniform(calls++)).then(() => inOrder.run(batch)),
    };
    expect(await outcomesAfter((ledger) => runMonteCarlo(ledger, disorderly))).toEqual(
      await unbroken(),
    );
  });

  test("if the run is stopped and started again after every batch", async () => {
    const broken = await outcomesAfter(async (ledger) => {
      for (let stopped = true; stopped;) {
        const controller = new AbortController();
        const options = { signal: controller.signal, onProgress: () => controller.abort() };
        await runMonteCarlo(ledger, runnerOf(experiments, 2), options);
        stopped = controller.signal.aborted;
      }
    });
    expect(broken).toEqual(await unbroken());
  });
});

test("a finished run that goes on to a tighter stop ends as one that had it from the start", async () => {
  const experiments = [everyNth([2, 30, 500])];
  const tight = { errors: 300, maxTrials: 20_000 };
  const ledger = ledgerOf(experiments, { snrDb: range(3), stop: { errors: 50, maxTrials: 1001 } });
  await runMonteCarlo(ledger, runnerOf(experiments));
  Object.assign(ledger.plan.stop, tight);
  await runMonteCarlo(ledger, runnerOf(experiments));
  expect(outcomesOf(ledger)).toEqual(
    outcomesOf((await study(experiments, { snrDb: range(3), stop: tight })).ledger),
  );
});

test("a failed batch fails the run", async () => {
  const failing = experimentOf((trial) => {
    if (trial === 700) throw new Error("trial 700 broke");
    return [0, 1];
  });
  await expect(run([failing], 1)).rejects.toThrow("trial 700 broke");
});

test("an abort keeps the batches merged so far, and marks the unfinished points", async () => {
  const controller = new AbortController();
  const onProgress = ({ trials }) => trials >= 128 && controller.abort();
  const [points] = await run(
    [everyNth([1, 32])],
    2,
    { errors: 50 },
    { signal: controller.signal, onProgress },
  );
  expect(points).toEqual([
    [64, 64, "errors"],
    [128, 4, "interrupted"],
  ]);
});

test("progress foresees the work that is left", async () => {
  const reports = [];
  await run(
    [everyNth([8, Infinity])],
    2,
    { maxTrials: 2000 },
    { onProgress: (report) => reports.push(report) },
  );
  const [first, last] = [reports[0], reports.at(-1)];
  expect(last).toMatchObject({ trials: 2000, points: 2, pointsLeft: 0, workLeft: 0 });
  expect((first.workDone + first.workLeft) / last.workDone).toBeCloseTo(1, 1);
});
