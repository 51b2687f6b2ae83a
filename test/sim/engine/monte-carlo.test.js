import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { runMonteCarlo } from "../../../dist/sim/engine/monte-carlo.js";
import {
  experimentOf,
  planOf,
  runnerOf,
  SHAPES,
  shiftedCurve,
  uniform,
} from "../../support/toy-experiments.js";

const everyNth = (periods) =>
  experimentOf((trial, point) => [(trial + 1) % periods[point] === 0 ? 1 : 0, 1]);
const summary = (outcomes) =>
  outcomes.map(({ tally, stopped }) => [tally.trials, tally.errors(0), stopped]);
const run = (experiments, points, stop, options) =>
  runMonteCarlo(planOf(experiments, points, stop), runnerOf(experiments), options);

test("a point stops soon after its errors, or exactly at maxTrials", async () => {
  const outcomes = await run([everyNth([1, 10, 1000, Infinity])], 4, {
    errors: 50,
    maxTrials: 5001,
  });
  expect(summary(outcomes)).toEqual([
    [64, 64, "errors"],
    [512, 51, "errors"],
    [5001, 5, "maxTrials"],
    [5001, 0, "maxTrials"],
  ]);
});

test("minTrials holds a point that has its errors", async () => {
  expect(summary(await run([everyNth([1])], 1, { errors: 1, minTrials: 320 }))).toEqual([
    [320, 320, "errors"],
  ]);
});

test("variants stop together, when the best has its errors", async () => {
  const outcomes = await run([everyNth([1]), everyNth([10])], 1, { errors: 50 });
  expect(summary(outcomes)).toEqual([[512, 512, "errors"]]);
});

test("neither the number of workers nor the order in which batches end changes a digit", async () => {
  const snrDb = [0, 3, 6, 9];
  const experiments = [0, 1].map((variant) =>
    shiftedCurve({ shape: SHAPES.slope, snrDb, seed: 1, variant }),
  );
  const plan = planOf(experiments, snrDb.length);
  const inOrder = runnerOf(experiments);
  const disorderly = {
    capacity: 7,
    run: (batch) => sleep(5 * uniform(batch.firstTrial)).then(() => inOrder.run(batch)),
  };
  expect(await runMonteCarlo(plan, disorderly)).toEqual(await runMonteCarlo(plan, inOrder));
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
  const outcomes = await run(
    [everyNth([1, 32])],
    2,
    { errors: 50 },
    {
      signal: controller.signal,
      onProgress: ({ trials }) => trials >= 128 && controller.abort(),
    },
  );
  expect(summary(outcomes)).toEqual([
    [64, 64, "errors"],
    [128, 4, "interrupted"],
  ]);
});

test("progress foresees the trials that each point still needs", async () => {
  const reports = [];
  await run(
    [everyNth([8, Infinity])],
    2,
    { maxTrials: 2000 },
    { onProgress: (report) => reports.push(report) },
  );
  expect(reports[0]).toEqual({ trials: 32, points: 2, trialsLeft: [768, 1968] });
  expect(reports.at(-1)).toEqual({ trials: 2000, points: 2, trialsLeft: [] });
});

test("errors that come in bursts must come from 50 trials", async () => {
  const bursts = experimentOf((trial) => [trial % 10 === 9 ? 100 : 0, 1000]);
  expect(summary(await run([bursts], 1, { errors: 200 }))).toEqual([[512, 5100, "errors"]]);
});
