import { fullOnly, quickOrFull } from "../../../support/length.js";
import { requirementsCalled } from "../../../support/requirements.js";
import { describe, expect, test } from "vitest";
import {
  awgnBitErrorRate,
  gaussianTail,
  rayleighBitErrorRate,
} from "../../../support/closed-forms.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../support/simulation.js";

const decibels = (ratio) => 10 * Math.log10(ratio);
const SMALL = { link: "phich", carrier: { resourceBlocks: 6 }, receiver: { estimator: "ideal" } };
const run = (trials, data) => simulateHere({ ...SMALL, stop: fixedTrials(trials), ...data });
const pointOf = (results, metric, variant) => curveOf(results, metric, variant).points[0];
const summaryOf = (phich) => scenarioFrom({ link: "phich", snrDb: 0, phich }).cases[0][0].summary;

describe("with ideal estimation, on a flat channel", () => {
  const extended = { resourceBlocks: 6, cyclicPrefix: "extended" };
  test.each([
    ["lte", 12, {}, [{ start: 3 }]],
    ["lte, extended prefix", 6, {}, [{ start: 5 }], extended],
    ["four localized channels", 32, { method: "localized" }, [{ start: 0, count: 4 }]],
    ["no spreading", 3, { method: "distributed", spreading: 1, repetitions: 3 }, [{ start: 1 }]],
    [
      "a weak user among strong ones",
      8,
      { method: "varied" },
      [{ start: 2 }, { start: 0, count: 2, powerDb: 20 }, { start: 3, count: 3, powerDb: 10 }],
    ],
    [
      "a weak lte user among strong ones",
      12,
      {},
      [{ sequence: 0 }, { sequence: 4, powerDb: 20 }, { sequence: 1, powerDb: 20 }],
    ],
  ])("%s gathers %i elements", async (_, elements, mapping, users, carrier = SMALL.carrier) => {
    const data = {
      carrier,
      phich: { mapping, users },
      measure: "first",
      snrDb: 1 - decibels(elements),
    };
    const results = await run(quickOrFull(2000, 6000), data);
    for (const metric of ["ackToNack", "nackToAck", "ber"])
      expectRate(pointOf(results, metric), awgnBitErrorRate("BPSK", 1));
  });

  // Alamouti's code has the diversity of all links, and shares the power between two ports.
  test.each([
    [1, 1, 7, {}],
    [1, 2, 1, {}],
    [2, 1, 4, {}],
    [2, 2, 0, { method: "varied" }],
    [4, 1, 3, { method: "distributed" }],
  ])("%i×%i Rayleigh matches the closed form", async (tx, rx, bitSnrDb, mapping) => {
    const phich = { mapping, energyPerBitDb: 0 };
    const results = await run(quickOrFull(3000, 8000), {
      antennas: { tx, rx },
      channel: { model: "flat" },
      phich,
      snrDb: bitSnrDb,
    });
    expectRate(
      pointOf(results, "ber"),
      rayleighBitErrorRate("BPSK", bitSnrDb - decibels(tx), tx * rx),
    );
  });
});

fullOnly(test.each(requirementsCalled("PHICH R.20", 1)))(
  "meets TS 36.101 $name",
  async ({ scenario, requiredSnrDb: snrDb }) => {
    // Both directions have one rate, and together they halve the trials.
    const results = await run(12_000, { ...scenario, receiver: { estimator: "lmmse" }, snrDb });
    expect(pointOf(results, "ber").value).toBeLessThan(0.001);
  },
);

test("zf keeps a strong user out of a weak one's band, where mrc does not", async () => {
  const results = await run(1500, {
    channel: { model: "ETU", domain: "frequency" },
    phich: { mapping: { method: "distributed" }, users: [{ start: 0 }, { start: 4, powerDb: 20 }] },
    measure: "first",
    snrDb: 15,
    variants: { zf: {}, mrc: { phich: { equaliser: "mrc" } } },
  });
  expect(pointOf(results, "ber", "zf").high).toBeLessThan(0.005);
  expect(pointOf(results, "ber", "mrc").low).toBeGreaterThan(0.05);
});

test("only the CCEs of a subframe's control region are answered", async () => {
  const phich = {
    mapping: { method: "distributed", channels: 16, repetitions: 1 },
    association: "cce",
    users: [
      { start: 0, count: 2, step: 2 },
      { start: 3, count: 2 },
      { start: 12, activity: 0.5 },
    ],
    controlSizes: [
      { elements: 4, probability: 0.5 },
      { elements: 8, probability: 0.3 },
      { elements: 16, probability: 0.2 },
    ],
  };
  expect(summaryOf(phich).bands.userChannels).toEqual([[0, 2], [3, 4], [12]]);
  expect(pointOf(await run(4000, { phich, snrDb: 0 }), "ber").samples / 4000).toBeCloseTo(
    1 + 0.5 + 0.1,
    1,
  );
});

test("band powers and their spread follow from who is answered", () => {
  const phich = { users: [{ start: 0, count: 2, activity: 0.5 }] };
  const [localized, distributed] = ["localized", "distributed"].map((method) =>
    summaryOf({ ...phich, mapping: { method } }),
  );
  // Half of the time the bands have 2 0 2 0, each 1 from their mean. The mean of all is ½.
  expect(localized).toMatchObject({
    bands: { meanPowers: [1, 0, 1, 0] },
    derived: { bandPowerSpreadPercent: 141.4, energyPerBitDb: 12.04 },
  });
  expect(distributed).toMatchObject({
    bands: { meanPowers: [0.5, 0.5, 0.5, 0.5] },
    derived: { bandPowerSpreadPercent: 0 },
  });
});

test("variants of unequal energy get a warning, unless energyPerBitDb evens them", () => {
  const variants = { lte: {}, localized: { phich: { mapping: { method: "localized" } } } };
  const warningsOf = (phich) => scenarioFrom({ link: "phich", snrDb: 0, phich, variants }).warnings;
  expect(warningsOf({})).toEqual([expect.stringContaining("energy per ACK bit")]);
  expect(warningsOf({ energyPerBitDb: 9 })).toEqual([]);
});

test("energyPerBitDb holds in the neighbour too", async () => {
  const interferers = [{ cellId: 3, powerDb: -3 }];
  const mapping = { method: "localized", spreading: 1, channels: 1, repetitions: 1 };
  const results = await run(4000, {
    phich: { mapping, energyPerBitDb: 10 },
    interferers,
    snrDb: -6,
  });
  // One chip of each cell, both on the diagonal: they add or subtract.
  const rates = [1, -1].map((sign) =>
    awgnBitErrorRate("BPSK", 4 + 20 * Math.log10(1 + sign * 10 ** -0.15)),
  );
  expectRate(pointOf(results, "ber"), (rates[0] + rates[1]) / 2);
});

test("on four ports, a user whose bands all use one port pair gets a warning", () => {
  const warningsOf = (method) =>
    scenarioFrom({ link: "phich", snrDb: 0, antennas: { tx: 4 }, phich: { mapping: { method } } })
      .warnings;
  expect(["distributed", "lte", "varied"].map(warningsOf)).toEqual([
    [],
    [],
    [expect.stringContaining("less transmit diversity")],
  ]);
});

describe("a changing control size", () => {
  const controlSizes = [
    { elements: 4, probability: 0.5 },
    { elements: 8, probability: 0.5 },
  ];
  const changing = (rest) => ({
    link: "phich",
    carrier: { resourceBlocks: 6 },
    channel: { domain: "frequency" },
    receiver: { estimator: "ideal" },
    phich: { mapping: { method: "distributed" }, association: "cce", controlSizes, ...rest },
    snrDb: -9,
  });

  test("is read from the PCFICH, and a user beyond the size that it reads hears no ACK", async () => {
    const rateOf = async (start, metric) => {
      const data = changing({ users: [{ start, powerDb: 30 }] });
      return curveOf(
        await simulateHere({ ...data, stop: fixedTrials(quickOrFull(3000, 8000)) }),
        metric,
      ).points[0];
    };
    // The codewords of CFI 1 and 2 differ in 22 bits.
    const misread = gaussianTail(Math.sqrt(22 * 10 ** -0.9));
    expectRate(await rateOf(0, "pcfichError"), misread);
    expectRate(await rateOf(5, "ackToNack"), misread);
    expect((await rateOf(0, "ackToNack")).errors).toBe(0);
  });

  test("has its PCFICH beside the bands", () => {
    const mapping = { method: "localized", bands: [0, 8, 16, 24] };
    const [firstSymbol] = variantOf(changing({ mapping })).summary.grid;
    expect(firstSymbol.match(/f/g)).toHaveLength(16);
    expect(firstSymbol.match(/[uo]/g)).toHaveLength(16);
  });

  test("is taken as known, with a warning, if the bands leave no room", () => {
    const data = changing({ mapping: { method: "localized", channels: 24 } });
    expect(scenarioFrom(data).warnings).toEqual([
      expect.stringContaining("no room for the PCFICH"),
    ]);
  });
});
