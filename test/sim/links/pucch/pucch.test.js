import jStat from "jstat";
import { fullCases, quickOrFull } from "../../../support/length.js";
import { requirementCalled } from "../../../support/requirements.js";
import { describe, expect, test } from "vitest";
import { measureLeakageDb } from "../../../../dist/sim/links/pucch/leakage.js";
import {
  awgnBitErrorRate,
  besselJ0,
  gaussianTail,
  rayleighBitErrorRate,
} from "../../../support/closed-forms.js";
import { range } from "../../../support/signals.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  scenarioFrom,
  simulateHere,
} from "../../../support/simulation.js";

const decibels = (ratio) => 10 * Math.log10(ratio);
const run = (trials, data) => simulateHere({ link: "pucch", stop: fixedTrials(trials), ...data });
const pointOf = (results, metric, point = 0, variant) =>
  curveOf(results, metric, variant).points[point];
const leakageOf = (data, subframes = 2) =>
  measureLeakageDb(
    scenarioFrom({ link: "pucch", snrDb: 0, ...data }).cases[0][0].settings,
    1,
    subframes,
  );
const ideal = { estimator: "ideal" };

describe("one user with ideal estimation", () => {
  // A bit has 96 elements with the cover of 4, in two slots. A flat channel is the same in both.
  test.each([
    ["AWGN", "1a", 1, -18, {}],
    ["AWGN", "1a", 1, -16, { method: "staggered", coverLength: 3, cover: "pn" }],
    ["flat", "1b", 2, -14, { method: "lte" }],
    ...fullCases(
      ["AWGN", "1b", 2, -18, { method: "lte" }],
      ["flat", "1a", 1, -12, { method: "aligned", sequence: "lte" }],
      ["flat", "1a", 4, -21, { method: "lte" }],
    ),
  ])(
    "matches the closed form on %s, format %s, %i antennas",
    async (model, format, rx, snrDb, mapping) => {
      const pucch = { format, mapping, users: 1, falseAlarm: "off" };
      const results = await run(quickOrFull(4000, 12_000), {
        channel: { model },
        antennas: { rx },
        receiver: ideal,
        pucch,
        snrDb,
      });
      const closedForm = model === "AWGN" ? awgnBitErrorRate : rayleighBitErrorRate;
      const truth = closedForm(
        format === "1a" ? "BPSK" : "QPSK",
        snrDb + decibels(24 * (mapping.coverLength ?? 4)),
        rx,
      );
      for (const metric of ["ackMissed", "nackToAck"]) expectRate(pointOf(results, metric), truth);
      expectRate(pointOf(results, "dtxToAck"), 0.5);
    },
  );

  test("misses as a threshold on all 168 elements must", async () => {
    const results = await run(quickOrFull(2000, 12_000), {
      receiver: ideal,
      pucch: { users: 1 },
      snrDb: -14,
    });
    expectRate(
      pointOf(results, "ackMissed"),
      gaussianTail(Math.sqrt(2 * 168 * 10 ** -1.4) - 2.326),
    );
  });
});

describe("the real receiver", () => {
  test("misses on AWGN as an energy detector with two branches must", async () => {
    const results = await run(quickOrFull(2000, 12_000), { pucch: { users: 1 }, snrDb: -12 });
    // The noncentral χ² distribution, as a Poisson mixture.
    const level = jStat.chisquare.inv(0.99, 4);
    const terms = range(60).map(
      (k) => jStat.poisson.pdf(k, 168 * 10 ** -1.2) * jStat.chisquare.cdf(level, 4 + 2 * k),
    );
    expectRate(pointOf(results, "ackMissed"), jStat.sum(terms));
  });

  test("ideal is the bound, lmmse beats ls, and each keeps its false alarm rate", async () => {
    const variants = Object.fromEntries(
      ["ideal", "lmmse", "ls"].map((estimator) => [estimator, { receiver: { estimator } }]),
    );
    const channel = { model: "ETU", dopplerHz: 70, domain: "frequency" };
    const results = await run(quickOrFull(4000, 10_000), {
      channel,
      antennas: { rx: 2 },
      pucch: { users: 1, falseAlarm: 0.03 },
      snrDb: [-13, 10],
      variants,
    });
    const [bound, wiener, plain] = Object.keys(variants).map((name) =>
      pointOf(results, "ackMissed", 0, name),
    );
    expect(bound.high).toBeLessThan(wiener.low);
    expect(wiener.high).toBeLessThan(plain.low);
    for (const name of Object.keys(variants))
      for (const point of [0, 1]) expectRate(pointOf(results, "dtxToAck", point, name), 0.03);
  });

  test("its threshold follows leakage that only the unused codes can tell of", async () => {
    // The strong user is six shifts away, and almost half a shift late.
    const beside = (powerDb) =>
      run(2000, {
        pucch: {
          mapping: { method: "aligned", spacing: 6 },
          users: [{ resource: 0 }, { resource: 1, powerDb, timingOffsetUs: 2.5 }],
        },
        measure: "first",
        snrDb: 0,
      });
    const [strong, overwhelming] = [await beside(15), await beside(30)];
    for (const results of [strong, overwhelming])
      expect(pointOf(results, "dtxToAck").value).toBeLessThan(0.01);
    // A detector that always says DTX would meet that too. At 30 dB the leakage outweighs any ACK.
    expect(pointOf(strong, "ackMissed").value).toBeLessThan(0.5);
  });

  test.each([
    [
      "in another row, and late",
      { method: "aligned", spacing: 4 },
      { resource: 3, powerDb: 15, timingOffsetUs: 2 },
    ],
    ["at the other band edge", { method: "lte" }, { resource: 18, powerDb: 30, dopplerHz: 300 }],
    [
      "that leaks, but is hardly ever there",
      { method: "aligned", spacing: 4 },
      { resource: 6, powerDb: 20, dopplerHz: 500, activity: 0.002 },
    ],
  ])("a strong user %s does not raise the threshold", async (_, mapping, strong) => {
    const results = await run(quickOrFull(1500, 3000), {
      channel: { model: "flat" },
      antennas: { rx: 2 },
      pucch: { mapping, users: [{ resource: 0 }] },
      measure: "first",
      snrDb: -8,
      variants: { alone: {}, beside: { pucch: { users: [{ resource: 0 }, strong] } } },
    });
    const [alone, beside] = ["alone", "beside"].map((name) =>
      pointOf(results, "ackMissed", 0, name),
    );
    expect(beside.errors).toBeGreaterThan(20);
    expect(beside.value).toBeLessThan(1.15 * alone.value);
  });

  test("keeps DTX→ACK near its setting while a leaking user comes and goes", async () => {
    const users = [{ resource: 0 }, { resource: 1, powerDb: 15, dopplerHz: 400, activity: 0.3 }];
    const pucch = { mapping: { method: "aligned", spacing: 12 }, users, falseAlarm: 0.03 };
    const results = await run(quickOrFull(2000, 5000), {
      channel: { model: "EVA" },
      antennas: { rx: 2 },
      pucch,
      measure: "first",
      snrDb: [-10, 0, 10],
    });
    for (const { value } of curveOf(results, "dtxToAck").points)
      expect(Math.abs(Math.log(value / 0.03))).toBeLessThan(Math.log(1.4));
  });

  test("warns where leakage that it cannot see lifts DTX→ACK", async () => {
    const users = [{ resource: 0 }, { resource: 2, powerDb: 10, frequencyOffsetHz: 300 }];
    const { warnings } = await run(300, {
      pucch: { mapping: { method: "aligned", spacing: 12 }, users },
      snrDb: 0,
    });
    expect(warnings).toEqual([
      expect.stringContaining("A user's frequencyOffsetHz is 300"),
      expect.stringContaining("DTX→ACK is above its setting of 1%"),
    ]);
  });

  test.each(
    [
      "1a, 1x2, ETU 300 Hz, 50 RB",
      ...fullCases("4 users, 1x2, ETU 70 Hz, 6 RB", "prefix, 1x4, ETU 70 Hz, 25 RB"),
    ].map((name) => requirementCalled(name)),
  )("meets TS 36.104 with $name", async ({ scenario, requiredSnrDb: snrDb }) => {
    const results = await run(8000, { ...scenario, snrDb });
    expect(pointOf(results, "ackMissed").high).toBeLessThan(0.01);
    expectRate(pointOf(results, "dtxToAck"), 0.01);
  });
});

describe("leakage", () => {
  test.each([
    ...["aligned", "staggered", ...fullCases("mirrored", "paired", "balanced")].map((method) => ({
      method,
    })),
    { method: "aligned", spacing: 1 },
    { method: "staggered", coverLength: 5, spacing: 3 },
    { method: "lte", spacing: 1 },
  ])("a full block on a flat, still channel has none with $method $spacing", async (mapping) => {
    const receiver = mapping.method === "aligned" ? ideal : {};
    const data = { channel: { model: "flat" }, receiver, pucch: { mapping, format: "1b" } };
    const others = leakageOf(data).flatMap((row, user) =>
      row.filter((_, victim) => victim !== user),
    );
    expect(Math.max(...others)).toBe(-60);
    const results = await run(20, { ...data, snrDb: 60 });
    expect(["ackMissed", "nackToAck"].map((metric) => pointOf(results, metric).errors)).toEqual([
      0, 0,
    ]);
  });

  test("of a frequency offset into the Walsh rows is 2 : 10 : 0", () => {
    const mapping = { method: "aligned", spacing: 12 };
    const into = leakageOf({ channel: { frequencyOffsetHz: 100 }, pucch: { mapping } }).map(
      (row) => row[0],
    );
    const radians = (2 * Math.PI * 100 * 2192) / 30.72e6;
    expect(into[1]).toBeCloseTo(decibels(((2 * radians) / 4) ** 2), 0);
    expect(into[2]).toBeCloseTo(decibels(((10 * radians) / 4) ** 2), 0);
    expect(into[3]).toBeLessThan(-50);
  });

  test("of one user's speed reaches one that stands still, by J0", () => {
    const users = [{ resource: 0 }, { resource: 2, dopplerHz: 300 }];
    const data = {
      channel: { model: "flat" },
      antennas: { rx: 4 },
      pucch: { mapping: { method: "aligned", spacing: 12 }, users },
    };
    const symbols = [0, 1, 5, 6];
    const gainOf = (signs) =>
      jStat.sum(
        range(16).map(
          (pair) =>
            signs[pair >> 2] *
            signs[pair % 4] *
            besselJ0(
              (2 * Math.PI * 300 * 2192 * (symbols[pair >> 2] - symbols[pair % 4])) / 30.72e6,
            ),
        ),
      );
    const [[, fromStill], [fromMoving]] = leakageOf(data, 1000);
    expect(fromStill).toBe(-60);
    expect(
      Math.abs(fromMoving - decibels(gainOf([1, 1, -1, -1]) / gainOf([1, 1, 1, 1]))),
    ).toBeLessThan(0.3);
  });

  test("of a late user goes to the lower shifts, as the Dirichlet kernel says", () => {
    const users = [{ resource: 4, timingOffsetUs: 2 }, { resource: 3 }, { resource: 5 }];
    const [[, lower, higher]] = leakageOf({
      pucch: { mapping: { method: "aligned", spacing: 1 }, users },
    });
    const shifts = 2e-6 * 180e3;
    const relativeDb = (distance) =>
      decibels(
        (Math.sin((Math.PI * shifts) / 12) / Math.sin((Math.PI * (shifts - distance)) / 12)) ** 2,
      );
    expect(Math.abs(lower - relativeDb(1))).toBeLessThan(0.1);
    expect(Math.abs(higher - relativeDb(-1))).toBeLessThan(0.1);
  });
});

test("users have their own power and activity, and the worst is found", async () => {
  const users = [
    { resource: 0 },
    { resource: 30, powerDb: -3, activity: 0.5 },
    { resource: 7, activity: 0 },
  ];
  const results = await run(6000, {
    receiver: ideal,
    pucch: { users, falseAlarm: "off" },
    snrDb: -18,
  });
  const [strong, weak] = [-18, -21].map((snrDb) => awgnBitErrorRate("BPSK", snrDb + decibels(96)));
  const worst = pointOf(results, "worstAckMissed");
  expect(worst).toMatchObject({ user: 1, samples: expect.closeTo(1500, -2.5) });
  expectRate(worst, weak);
  expectRate(pointOf(results, "ackMissed"), (2 * strong + weak) / 3);
  // The silent ones, and in turn one that sends.
  expect(pointOf(results, "dtxToAck").samples).toBeCloseTo(6000 * (1.5 + 0.5), -2.5);
});

test("activity can fall with the resource number", async () => {
  const pucch = {
    mapping: { method: "staggered", spacing: 4 },
    activity: { first: 1, last: 0.45 },
  };
  const results = await run(4000, { pucch: { ...pucch, users: [{ resource: 8 }] }, snrDb: 0 });
  const ackNacks = pointOf(results, "ackMissed").samples + pointOf(results, "nackToAck").samples;
  expect(ackNacks / 4000).toBeCloseTo(0.6, 1.3);
});

test("a table of a method's codes gives that method's results", async () => {
  const data = { channel: { model: "ETU", dopplerHz: 300 }, snrDb: -10 };
  const named = await run(100, { ...data, pucch: { mapping: { method: "aligned", spacing: 4 } } });
  const { table } = named.variants[0].codes;
  expect(
    (await run(100, { ...data, pucch: { mapping: { method: "table", table } } })).curves,
  ).toEqual(named.curves);
});

test("a hopeless SNR misses all ACKs but the false ones", async () => {
  const results = await run(500, { pucch: {}, snrDb: -60 });
  expectRate(pointOf(results, "ackMissed"), 0.99);
});
