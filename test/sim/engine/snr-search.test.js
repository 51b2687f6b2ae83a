import { expect, test } from "vitest";
import { SHAPES, shiftedCurve, study } from "../../support/toy-experiments.js";

function auto(shape, gainsDb, settings) {
  const variants = gainsDb.map((gainDb, variant) =>
    shiftedCurve({ shape, snrDb: "auto", seed: 1, variant, gainDb }),
  );
  return study(variants, { snrDb: "auto", targets: [0.1, 0.01], ...settings });
}

const around = ({ points }, snrDb) => {
  const after = points.findIndex((point) => point.snrDb >= snrDb);
  return points.slice(after - 1, after + 1);
};

test.each(Object.keys(SHAPES))("finds a %s anywhere from −35 to 50 dB", async (name) => {
  const gainsDb = [0, 38.3, -41.7, 0.2];
  const { curves } = await auto(SHAPES[name], gainsDb);
  curves.forEach(({ points, crossings }, variant) => {
    expect(crossings).toHaveLength(2);
    for (const { target, snrDb, low, high } of crossings) {
      expect(Math.abs(snrDb - SHAPES[name].snrFor(target) + gainsDb[variant])).toBeLessThan(
        high - low,
      );
      expect(high - low).toBeLessThan(name === "cliff" ? 0.1 : 1);
    }
    expect(points[0].value).toBeGreaterThan(0.6);
    expect(points.filter(({ value }) => value <= 0.01)).toHaveLength(1);
    expect(points.length).toBeLessThan(13);
    expect(points.filter(({ errors, stopped }) => errors < 100 || stopped !== "errors")).toEqual(
      [],
    );
  });
});

test("most trials go to the points around the targets, where all variants have the same", async () => {
  const { curves, ledger } = await auto(SHAPES.waterfall, [0, 3], { stop: { errors: 400 } });
  const trialsAround = (target) =>
    curves
      .flatMap((curve) => around(curve, curve.crossings[target].snrDb))
      .map(({ trials }) => trials);
  const total = (trials) => trials.reduce((sum, count) => sum + count);
  const all = [0, 1].flatMap((curve) => ledger.simulated(curve)).map(({ tally }) => tally.trials);
  for (const target of [0, 1]) expect(new Set(trialsAround(target)).size).toBe(1);
  expect(total([0, 1].flatMap(trialsAround)) / total(all)).toBeGreaterThan(0.7);
});

test("an error floor ends the search, and is named", async () => {
  const floored = { rateAt: (snrDb) => 0.03 + 0.97 * SHAPES.waterfall.rateAt(snrDb) };
  const [{ points, crossings, floor }] = (await auto(floored, [0])).curves;
  expect(crossings.map(({ target }) => target)).toEqual([0.1]);
  expect(floor.value).toBeCloseTo(0.03, 1);
  expect(points.at(-1).snrDb).toBeLessThanOrEqual(32);
});

test("a curve that rises again after its targets is named", async () => {
  const rateAt = (snrDb) =>
    SHAPES.waterfall.rateAt(snrDb) + 0.3 * SHAPES.waterfall.rateAt(20 - snrDb);
  const [{ crossings, worsensAboveDb }] = (await auto({ rateAt }, [0])).curves;
  expect(crossings[0].snrDb).toBeCloseTo(SHAPES.waterfall.snrFor(0.1), 0);
  expect(worsensAboveDb).toBeGreaterThan(7);
});

test("floor takes a curve beyond its targets", async () => {
  const [{ points }] = (await auto(SHAPES.slope, [0], { stop: { floor: 0.001, errors: 30 } }))
    .curves;
  expect(points.slice(-2).map(({ value }) => value > 0.001)).toEqual([true, false]);
});

test.each([
  ["never falls", { rateAt: () => 1 }, {}],
  ["has no errors", { rateAt: () => 0 }, {}],
  ["only rises", { rateAt: (snrDb) => SHAPES.waterfall.rateAt(-snrDb) }, {}],
  ["has a target that maxTrials cannot show", SHAPES.slope, { targets: [1e-9] }],
])("a curve that %s gets points, and no crossing", async (_, shape, settings) => {
  const { curves, ledger } = await auto(shape, [0], { stop: { maxTrials: 2000 }, ...settings });
  expect(curves[0].crossings).toEqual([]);
  expect(curves[0].points.length).toBeGreaterThan(1);
  expect(ledger.simulated(0).length).toBeLessThan(25);
});
