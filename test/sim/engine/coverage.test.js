import { describe, expect, test } from "vitest";
import { COVERAGE_CASES, coverageOf } from "../../support/coverage.js";
import { fullCases, fullOnly } from "../../support/length.js";
import { mean, range } from "../../support/signals.js";
import { fixedTrials } from "../../support/simulation.js";
import {
  experimentOf,
  SHAPES,
  shiftedCurve,
  study,
  uniform,
} from "../../support/toy-experiments.js";

describe("over 300 seeds, with the stopping rule on, 95% intervals hold the truth", () => {
  const overSeeds = (run) => Promise.all(range(300).map(run));
  const coverage = (intervals, truth) =>
    mean(intervals.map(({ low, high }) => Number(low <= truth && truth <= high)));
  const width = (intervals) => mean(intervals.map(({ low, high }) => high - low));
  /** 95%, less 2.4 standard errors of 300 draws. */
  const LEAST = 0.92;

  fullOnly(test)(
    "of the worst of twelve equal users, who each answer half of the time",
    async () => {
      const [shape, snrDb] = [SHAPES.slope, [4, 6]];
      const curves = await overSeeds(async (seed) => {
        const users = {
          parts: 12,
          runTrial(trial, points, recorder) {
            for (let user = 0; user < 12; user++) {
              if (uniform(seed, trial, user, 1) < 0.5) continue;
              const luck = uniform(seed, trial, user, 2);
              for (const point of points)
                recorder.record(point, 0, luck < shape.rateAt(snrDb[point]) ? 1 : 0, 1, user);
            }
          },
        };
        return (await study([users], { snrDb, stop: { errors: 60 } })).curves[0];
      });
      expect(
        coverage(
          curves.map(({ points }) => points[0]),
          shape.rateAt(4),
        ),
      ).toBeGreaterThan(LEAST);
      expect(
        coverage(
          curves.flatMap(({ crossings }) => crossings),
          5,
        ),
      ).toBeGreaterThan(LEAST);
    },
  );

  test("of a rate whose errors come in bursts", async () => {
    const points = await overSeeds(async (seed) => {
      const bursts = experimentOf((trial) => [
        uniform(seed, trial, 0) < 0.1 ? 200 * uniform(seed, trial, 1) : 0,
        1000,
      ]);
      return (await study([bursts], { snrDb: [0], stop: { errors: 5000 } })).curves[0].points[0];
    });
    expect(coverage(points, 0.01)).toBeGreaterThan(LEAST);
    expect(coverage(points, 0.01)).toBeLessThan(0.99);
  });

  test.each([...fullCases(0.5, 1), 2])(
    "of a waterfall that is steeper than a step of %d dB",
    async (stepDb) => {
      const [shape, gainDb] = [SHAPES.cliff, 0.4];
      const studies = await overSeeds(async (seed) => {
        const snrDb = range(2 + 2 / stepDb).map((point) => 4 + stepDb * (point - uniform(seed)));
        const variants = [0, 1].map((variant) =>
          shiftedCurve({ shape, snrDb, seed, variant, gainDb: variant * gainDb }),
        );
        return study(variants, { snrDb, stop: { maxTrials: 1000 } });
      });
      expect(
        coverage(
          studies.map(({ curves }) => curves[0].crossings[0]),
          shape.snrFor(0.1),
        ),
      ).toBeGreaterThan(LEAST);
      const gains = studies.map(({ comparisons }) => comparisons[0]);
      expect(coverage(gains, gainDb)).toBeGreaterThan(LEAST);
    },
  );

  // `npm run validate -- coverage` has all the cases, and more seeds.
  fullOnly(
    test.each(["10 errors, in steps of 0.25 dB", "six users a trial", "snrDb: auto", "throughput"]),
  )("with %s", async (name) => {
    const shares = await coverageOf(COVERAGE_CASES[name], 300);
    for (const share of Object.values(shares)) expect(share).toBeGreaterThan(LEAST);
  });

  test.each(["slope", ...fullCases("waterfall")])(
    "of the rates, crossing and gain of a %s",
    async (name) => {
      const [shape, snrDb, gainDb] = [SHAPES[name], [4, 5, 6, 7], 0.3];
      const studies = await overSeeds((seed) =>
        study(
          [0, 1].map((variant) =>
            shiftedCurve({ shape, snrDb, seed, variant, gainDb: variant * gainDb }),
          ),
          { snrDb, targets: [0.08] },
        ),
      );
      const crossings = studies.map(({ curves }) => curves[0].crossings[0]);
      const gains = studies.map(({ comparisons }) => comparisons[0]);
      expect(
        coverage(
          studies.map(({ curves }) => curves[1].points[2]),
          shape.rateAt(6 + gainDb),
        ),
      ).toBeGreaterThan(LEAST);
      expect(coverage(crossings, shape.snrFor(0.08))).toBeGreaterThan(LEAST);
      expect(coverage(gains, gainDb)).toBeGreaterThan(LEAST);
      const unpaired = Math.hypot(
        width(crossings),
        width(studies.map(({ curves }) => curves[1].crossings[0])),
      );
      expect(width(gains)).toBeLessThan(0.8 * unpaired);
    },
  );
});

test("the intervals of a skewed mean, and of a paired difference, cover the truth 95% of the time", async () => {
  // Exponential values of mean 1 and 1.2, over one to three samples a trial.
  const valued = (seed, scale, variant) =>
    experimentOf((trial) => {
      const samples = 1 + (trial % 3);
      const luck = uniform(seed, trial, uniform(seed, trial, 0) < 0.8 ? 1 : 2 + variant);
      return [-scale * samples * Math.log(luck), samples];
    });
  const covers = ({ low, high }, truth) => Number(low <= truth && truth <= high);
  const runs = await Promise.all(
    range(400).map((seed) =>
      study([valued(seed, 1, 0), valued(seed, 1.2, 1)], {
        snrDb: [0],
        stop: fixedTrials(80),
        kind: "mean",
      }),
    ),
  );
  expect(
    Math.abs(mean(runs.map(({ curves }) => covers(curves[0].points[0], 1))) - 0.95),
  ).toBeLessThan(0.035);
  expect(
    Math.abs(mean(runs.map(({ differences }) => covers(differences[0], 0.2))) - 0.95),
  ).toBeLessThan(0.035);
});
