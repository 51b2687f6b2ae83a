import { expect, test } from "vitest";
import { quickOrFull } from "../../../../support/length.js";
import { CLOSED_FORMS, distanceBetween, MANY_USERS } from "../../../../support/rare-cases.js";
import { curveOf, fixedTrials, problemsOf, simulateHere } from "../../../../support/simulation.js";

const pointsOf = async (scenario, metric, sampling, trials, seed = 1) =>
  curveOf(await simulateHere({ ...scenario, sampling, seed, stop: fixedTrials(trials) }), metric)
    .points;

test.each(
  quickOrFull(
    [1, 3, 5, 6].map((index) => CLOSED_FORMS[index]),
    CLOSED_FORMS,
  ),
)("$name matches its closed form down to 1e-7", async ({ scenario, metric, truth }) => {
  const points = await pointsOf(scenario, metric, "rare", quickOrFull(3000, 6000));
  for (const point of points) {
    const value = truth(point.snrDb);
    expect(point.effectiveErrors).toBeGreaterThan(30);
    expect(distanceBetween(point, { value, low: value, high: value })).toBeLessThan(3);
  }
  expect(truth(points.at(-1).snrDb)).toBeLessThanOrEqual(1e-7);
});

test.each(quickOrFull(MANY_USERS.slice(0, 1), MANY_USERS))(
  "$name matches plain sampling near 1e-3",
  async ({ scenario, metric }) => {
    const [rare] = await pointsOf(scenario, metric, "rare", quickOrFull(2000, 3000));
    const [plain] = await pointsOf(scenario, metric, "plain", quickOrFull(8000, 16_000), 2);
    expect(Math.abs(Math.log10(plain.value) + 3)).toBeLessThan(0.3);
    expect(Math.min(rare.effectiveErrors, plain.errors)).toBeGreaterThan(40);
    expect(distanceBetween(rare, plain)).toBeLessThan(3);
  },
);

test.each([
  {
    link: "phich",
    phich: { users: 2 },
    antennas: { tx: 2 },
    pilots: { boostDb: 3, hopping: true },
    receiver: { estimator: "ls" },
  },
  { link: "phich", phich: { users: 1 } },
  { link: "pucch", pucch: { users: 2, format: "1b", falseAlarm: "off" } },
])("the weights of %j have mean 1: a hopeless SNR errs half of the time", async (link) => {
  const scenario = {
    carrier: { resourceBlocks: 6 },
    channel: { model: "EVA", dopplerHz: 70 },
    snrDb: -70,
    ...link,
  };
  const [point] = await pointsOf(scenario, "nackToAck", "rare", quickOrFull(1000, 3000));
  expect(distanceBetween(point, { value: 0.5, low: 0.5, high: 0.5 })).toBeLessThan(3);
  expect(point.high - point.low).toBeLessThan(0.25);
});

test("a point that few trials carry is warned of", async () => {
  const { scenario } = CLOSED_FORMS[0];
  const { warnings } = await simulateHere({
    ...scenario,
    snrDb: 33,
    sampling: "rare",
    stop: fixedTrials(100),
  });
  expect(warnings).toEqual([
    expect.stringContaining("At 33 dB, few trials carry the weight of ackToNack"),
  ]);
});

test("it is refused where the PCFICH has errors of its own", () => {
  const phich = {
    association: "cce",
    controlSizes: [4, 8].map((elements) => ({ elements, probability: 0.5 })),
    mapping: { method: "distributed" },
    users: 1,
  };
  expect(problemsOf({ link: "phich", phich, sampling: "rare" }).join()).toContain("PCFICH errors");
});

test("other users, whom it does not draw towards errors, are warned of", async () => {
  const scenario = { link: "pucch", sampling: "rare", snrDb: -20, stop: fixedTrials(8) };
  const { warnings } = await simulateHere({ ...scenario, pucch: { users: 2 } });
  expect(warnings).toContainEqual(expect.stringContaining("does not draw other users"));
});

test("users of unequal activity count in DTX→ACK as they do in plain sampling", async () => {
  const users = [{ activity: 1 }, { activity: 0.2 }].map((user, resource) => ({
    resource,
    ...user,
  }));
  const scenario = { link: "pucch", carrier: { resourceBlocks: 6 }, pucch: { users }, snrDb: 0 };
  const [[rare], [plain]] = await Promise.all(
    ["rare", "plain"].map((sampling) => pointsOf(scenario, "dtxToAck", sampling, 1000)),
  );
  // A rare trial counts one of the two users.
  expect((2 * rare.samples) / plain.samples).toBeCloseTo(1, 1);
});
