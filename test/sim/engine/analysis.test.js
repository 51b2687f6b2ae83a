import { describe, expect, test } from "vitest";
import { fixedTrials } from "../../support/simulation.js";
import { experimentOf, SHAPES, shiftedCurve, study } from "../../support/toy-experiments.js";

const withErrors = (counts) => experimentOf((trial, point) => [trial < counts[point] ? 1 : 0, 1]);
async function curveWith(counts, trials, targets) {
  const settings = {
    snrDb: counts.map((_, point) => 2 * point),
    stop: fixedTrials(trials),
    targets,
  };
  return (await study([withErrors(counts)], settings)).curves[0];
}

test("a rate's interval is that of Clopper and Pearson", async () => {
  const { points } = await curveWith([100, 10, 0], 100);
  const bounds = points.map(({ value, low, high }) =>
    [value, low, high].map((rate) => rate.toFixed(4)),
  );
  expect(bounds).toEqual([
    ["1.0000", "0.9638", "1.0000"],
    ["0.1000", "0.0490", "0.1762"],
    ["0.0000", "0.0000", "0.0362"],
  ]);
});

describe("crossings", () => {
  test("interpolate the logarithm of the rate", async () => {
    const { crossings } = await curveWith([4000, 2000, 500], 10_000, [0.1]);
    expect(crossings[0].snrDb).toBeCloseTo(3, 9);
  });

  test("are never extrapolated", async () => {
    expect((await curveWith([4000, 2000, 500], 10_000, [0.5, 0.04])).crossings).toEqual([]);
  });

  test("use a point without errors only if its upper bound is below the target", async () => {
    const { crossings } = await curveWith([50, 0], 100, [0.1, 0.01]);
    expect(crossings.map(({ target }) => target)).toEqual([0.1]);
  });
});

test("a variant identical to the baseline gains exactly 0", async () => {
  const snrDb = [3, 6, 9, 12];
  const twin = () => shiftedCurve({ shape: SHAPES.slope, snrDb, seed: 1 });
  const { comparisons } = await study([twin(), twin()], {
    snrDb,
    stop: { maxTrials: 2000 },
    targets: [0.1, 0.01],
    twins: ["1"],
  });
  expect(comparisons.map(({ gainDb, low, high }) => [gainDb, low, high])).toEqual([
    [0, 0, 0],
    [0, 0, 0],
  ]);
});

test("a success rate's difference is positive for the variant with fewer errors", async () => {
  const { differences } = await study([withErrors([500]), withErrors([300])], {
    snrDb: [0],
    stop: fixedTrials(1000),
    kind: "successRate",
  });
  expect(differences[0].difference).toBeCloseTo(0.2, 9);
});

test("variants that differ in no trial so far may still differ", async () => {
  const { differences, comparisons } = await study(
    [withErrors([500, 100]), withErrors([500, 100])],
    {
      snrDb: [0, 2],
      stop: fixedTrials(1000),
      kind: "successRate",
      targets: [0.7],
    },
  );
  for (const { low, high } of [...differences, ...comparisons])
    expect([low < 0, high > 0]).toEqual([true, true]);
  expect(differences[0].high).toBeCloseTo(0.0028, 4);
});

test("a success rate crosses its target from below", async () => {
  const settings = { snrDb: [0, 2], stop: fixedTrials(1000), kind: "successRate", targets: [0.8] };
  const [{ crossings }] = (await study([withErrors([400, 100])], settings)).curves;
  expect(crossings[0]).toMatchObject({ target: 0.8, snrDb: expect.closeTo(1, 9) });
});

describe("a curve is named", () => {
  async function namesOf(counts, targets = [0.01]) {
    const snrDb = counts.map((_, point) => 2 * point);
    const { curves, doubts } = await study([withErrors(counts)], {
      snrDb,
      stop: fixedTrials(10_000),
      targets,
    });
    const { floor, worsensAboveDb } = curves[0];
    return { floor: floor?.value, worsensAboveDb, text: doubts.map(({ text }) => text).join() };
  }

  test("if it levels off above a target", async () => {
    expect(await namesOf([9000, 3000, 600, 320, 305, 300])).toEqual({
      floor: 0.03,
      text: expect.stringContaining("error floor: it levels off near 0.0300"),
    });
  });

  test("if it rises", async () => {
    expect(await namesOf([9000, 1000, 50, 80, 400])).toEqual({
      worsensAboveDb: 4,
      text: expect.stringMatching(/gets worse as the SNR rises above 4 dB.*first crosses/),
    });
  });

  test.each([
    ["starts to fall above 20 dB", [...Array(11).fill(10_000), 9900, 9500, 9100, 8100]],
    ["has yet to fall", [10_000, 9990, 9900, 9500]],
    ["falls as slowly as fading lets it", [2000, 1262, 796, 502, 317]],
    ["levels off below every target", [9000, 3000, 600, 52, 51, 50]],
    ["wavers within its intervals", [9000, 3000, 600, 30, 3, 6]],
  ])("but not if it %s", async (_, counts) => {
    expect(await namesOf(counts)).toEqual({ text: "" });
  });
});

test.each([
  [[2, 1, 0], 16, 0.1, "rests on few trials"],
  [[100, 2], 100, 0.1, "falls steeply, from a point where almost every trial fails"],
  [[95, 85], 100, 0.9, "rests on few successes"],
  [[40, 5], 200, 0.1, "rests on few errors"],
])("the doubt about %j errors in %i trials at %f is: %s", async (counts, trials, target, doubt) => {
  const { doubts } = await study([withErrors(counts)], {
    snrDb: counts.map((_, point) => point),
    stop: fixedTrials(trials),
    targets: [target],
  });
  expect(doubts.map(({ text }) => text)).toEqual([expect.stringContaining(doubt)]);
});

test("many errors in few trials are not called few errors, and a success rate does not fall", async () => {
  const textOf = async (experiment, settings) =>
    (await study([experiment], { snrDb: [0, 1], stop: fixedTrials(200), ...settings })).doubts[0]
      .text;
  const bursts = experimentOf((trial, point) => [trial < [60, 10][point] ? 50 : 0, 100]);
  expect(await textOf(bursts)).toContain("rests on the errors of few trials");
  expect(await textOf(withErrors([200, 4]), { kind: "successRate", targets: [0.7] })).toContain(
    "rises steeply",
  );
});
