// Each link's closed forms against its own simulation.
import { expect, test } from "vitest";
import { linkCalled } from "../../../dist/sim/links/definitions.js";
import { fullCases, quickOrFull } from "../../support/length.js";
import { CLOSED_FORMS } from "../../support/rare-cases.js";
import { curveOf, fixedTrials, simulateHere, variantOf } from "../../support/simulation.js";

const ratio = (decibels) => 10 ** (decibels / 10);

function formOf(scenario, metric) {
  const { settings } = variantOf(scenario);
  const context = { highestSnr: ratio(Math.max(...scenario.snrDb)), shared: (_, make) => make() };
  const { forms } = linkCalled(scenario.link).theory(settings, context);
  return forms.find((form) => form.metric === metric);
}

/** Calls `check` for each point, with the form and by how many standard errors the simulation is above it. */
async function compare(scenario, metrics, trials, check) {
  const stop = fixedTrials(trials * quickOrFull(1, 10));
  const results = await simulateHere({ ...scenario, stop });
  for (const metric of metrics) {
    const form = formOf(scenario, metric);
    const { points } = curveOf(results, metric);
    expect(points).toHaveLength(scenario.snrDb.length);
    for (const { snrDb, value, low, high } of points) {
      const rate = form.rateAt(ratio(snrDb));
      const error = (value > rate ? value - low : high - value) / 1.96;
      const where = `${metric} at ${snrDb} dB: ${value} [${low}, ${high}] against ${rate}`;
      expect(error / value, where).toBeLessThan(0.15);
      check(form, (value - rate) / error, where, rate / value);
    }
  }
}

const expectExact = (_name, scenario, metrics, trials) =>
  compare(scenario, metrics, trials, (form, distance, where) => {
    expect(form.leavesOut).toEqual([]);
    expect(Math.abs(distance), where).toBeLessThan(3.5);
  });

/** A bound that is far too low would be no test, so it must reach `share` of the simulation. */
const expectBound = (_name, scenario, metrics, trials, share) =>
  compare(scenario, metrics, trials, (form, distance, where, reached) => {
    expect(form.leavesOut).not.toEqual([]);
    expect(form.isBound).toBe(true);
    expect(distance, where).toBeGreaterThan(-3);
    expect(reached, where).toBeGreaterThan(share);
  });

const on = (model, more) => ({ channel: { model, domain: "frequency", ...more } });
const radio = { carrier: { resourceBlocks: 6 }, receiver: { estimator: "ideal" } };
const lmmse = { receiver: { estimator: "lmmse" } };
const uncoded = (code, snrDb) => ({ link: "code", code: { type: "none", ...code }, snrDb });
const data = (link, section, snrDb, more) => ({
  link,
  ...radio,
  receiver: { estimator: "ideal", turboIterations: section.mcs === undefined ? 1 : 8 },
  [link === "harq" ? "pdsch" : link]: { allocation: { count: 1 }, ...section },
  snrDb,
  ...more,
});
const raw = (link, modulation, snrDb, more) =>
  data(link, { modulation, transportBlockBits: 16 }, snrDb, more);
const phich = (section, snrDb, more) => ({
  link: "phich",
  ...radio,
  phich: section,
  snrDb,
  ...more,
});
const pucch = (section, snrDb, more) => ({
  link: "pucch",
  ...radio,
  pucch: { users: 1, ...section },
  snrDb,
  ...more,
});
const antennas = (tx, rx, correlation) => ({ antennas: { tx, rx, correlation } });
const scaled = { pilots: { balance: "scale", boostDb: 6 } };
const BOTH_WAYS = ["ackToNack", "nackToAck", "ber"];
const ALL_THREE = ["ackMissed", "nackToAck", "dtxToAck"];
const TWO_POWERS = [
  { sequence: 0, powerDb: -3, activity: 0.5 },
  { sequence: 5, powerDb: 2 },
];

test.each([
  [
    "code, 64QAM with a last symbol half full",
    uncoded({ infoBits: 9, modulation: "64QAM" }, [5, 17]),
    ["ber", "bler"],
    10_000,
  ],
  [
    "pdsch, scaled data on 4×2 AWGN",
    raw("pdsch", "16QAM", [4, 11], {
      ...antennas(4, 2),
      pilots: { balance: "scale", boostDb: 4.5 },
    }),
    ["rawBer"],
    300,
  ],
  [
    "phich, a matched filter on ETU",
    phich({ users: 1, equaliser: "mrc" }, [-6], { ...on("ETU"), ...scaled }),
    BOTH_WAYS,
    4000,
  ],
  [
    "pucch 1b on 1×2 ETU",
    pucch({ format: "1b", falseAlarm: 0.05 }, [-24], { ...on("ETU"), ...antennas(1, 2) }),
    ALL_THREE,
    4000,
  ],
  ...fullCases(
    [
      "pucch's rare errors on 1×2 ETU",
      pucch({}, [-6, 2], { ...on("ETU"), ...antennas(1, 2), sampling: "rare" }),
      ["ackMissed"],
      2000,
    ],
    [
      "phich's rare errors on 2×2",
      phich({ users: 1 }, [10, 20], {
        ...on("flat"),
        ...antennas(2, 2, "medium"),
        sampling: "rare",
      }),
      ["ber"],
      2000,
    ],
    [
      "pusch, 1×4 correlated",
      raw("pusch", "64QAM", [12], { ...on("flat"), ...antennas(1, 4, "high") }),
      ["rawBer"],
      1500,
    ],
    ["pucch 1a on AWGN", pucch({ falseAlarm: 0.1 }, [-30]), ALL_THREE, 4000],
    [
      "phich, two users on 4×1",
      phich({ users: TWO_POWERS }, [-8], { ...on("flat"), ...antennas(4, 1) }),
      [...BOTH_WAYS, "worstNackToAck"],
      4000,
    ],
    [
      "pdsch, scaled data on 1×2 EVA",
      raw("pdsch", "QPSK", [5], { ...on("EVA", { dopplerHz: 70 }), ...antennas(1, 2), ...scaled }),
      ["rawBer"],
      2000,
    ],
    [
      "pdsch, 4×2 correlated",
      raw("pdsch", "16QAM", [8], { ...on("flat"), ...antennas(4, 2, "medium") }),
      ["rawBer"],
      1500,
    ],
    [
      "code, 16QAM with a CRC",
      uncoded({ infoBits: 41, crc: true, modulation: "16QAM" }, [12, 15]),
      ["ber", "bler"],
      4000,
    ],
    ["code, BPSK", uncoded({ infoBits: 100, modulation: "BPSK" }, [2, 6]), ["ber", "bler"], 4000],
    [
      "pdsch, 2×2 in the time domain",
      raw("pdsch", "64QAM", [10, 20], {
        channel: { model: "flat", dopplerHz: 5 },
        ...antennas(2, 2, "high"),
      }),
      ["rawBer"],
      3000,
    ],
    [
      "pdsch, punctured",
      raw("pdsch", "QPSK", [0, 6], { pilots: { balance: "puncture", boostDb: 3 } }),
      ["rawBer"],
      300,
    ],
    ["pusch on AWGN", raw("pusch", "16QAM", [3, 10], antennas(1, 2)), ["rawBer"], 300],
    [
      "phich, two channels a user",
      phich(
        { mapping: { method: "localized" }, users: [{ start: 0, count: 2 }], energyPerBitDb: 5 },
        [-6, -1],
        { ...on("flat"), ...antennas(2, 2, "medium") },
      ),
      BOTH_WAYS,
      4000,
    ],
    ["phich, all users on AWGN", phich({}, [-12, -7]), BOTH_WAYS, 2000],
    [
      "pucch 1b without a threshold",
      pucch({ format: "1b", falseAlarm: "off" }, [-18, -10], on("EVA")),
      ["ackMissed", "nackToAck"],
      4000,
    ],
    [
      "pucch 1a with the extended prefix",
      pucch({ users: [{ resource: 40, powerDb: 3 }] }, [-18, -10], {
        ...on("EPA"),
        carrier: { resourceBlocks: 25, cyclicPrefix: "extended" },
      }),
      ["ackMissed", "dtxToAck"],
      4000,
    ],
    [
      "pucch 1b with two data symbols",
      pucch({ format: "1b", mapping: { method: "aligned", coverLength: 2 } }, [-18, -14]),
      ALL_THREE,
      4000,
    ],
  ),
])("exact: %s", expectExact);

test.each([
  [
    "pdsch, 2×1 on ETU",
    raw("pdsch", "16QAM", [14], { ...on("ETU"), ...antennas(2, 1, "high") }),
    ["rawBer"],
    1000,
    0.8,
  ],
  [
    "outage, 2×1",
    data("pdsch", { mcs: 9 }, [6], { ...on("flat"), ...antennas(2, 1) }),
    ["bler"],
    600,
    0.3,
  ],
  ["phich, all users on ETU", phich({}, [-8], on("ETU")), BOTH_WAYS, 500, 0.6],
  ...fullCases(
    [
      "outage, pusch on ETU",
      data("pusch", { mcs: 5, allocation: { count: 3 } }, [0], on("ETU", { dopplerHz: 300 })),
      ["bler"],
      300,
      0.3,
    ],
    [
      "pucch, six users",
      pucch({ users: 6 }, [-14], { ...on("EVA", { dopplerHz: 70 }), ...lmmse }),
      ["ackMissed"],
      300,
      0.3,
    ],
    [
      "pdsch with a neighbour, estimated",
      raw("pdsch", "QPSK", [0, 10], {
        ...on("EVA"),
        ...lmmse,
        interferers: [{ cellId: 1, powerDb: -15 }],
      }),
      ["rawBer"],
      1000,
      0.4,
    ],
    [
      "pdsch on the train",
      raw("pdsch", "64QAM", [10, 20], { channel: { model: "HST" } }),
      ["rawBer"],
      300,
      0.1,
    ],
    [
      "outage, 4×2 on ETU",
      data("pdsch", { mcs: 9, allocation: { count: 6 } }, [-4, -2], {
        ...on("ETU", { dopplerHz: 300 }),
        ...antennas(4, 2),
      }),
      ["bler"],
      200,
      0.1,
    ],
    ["outage, a HARQ loop", data("harq", { mcs: 9 }, [5, 12], on("flat")), ["bler"], 300, 0.3],
    [
      "phich, 2×2 estimated",
      phich({}, [-10, -6], { ...on("EVA"), ...antennas(2, 2), ...lmmse }),
      BOTH_WAYS,
      1000,
      0.05,
    ],
    [
      "pucch at speed",
      pucch({}, [-20, -10], on("flat", { dopplerHz: 600 })),
      ["ackMissed"],
      2000,
      0.3,
    ],
    [
      "pucch, shared pilots",
      pucch({ format: "1b", users: "all", mapping: { method: "aligned", spacing: 1 } }, [-16]),
      ["ackMissed"],
      100,
      0.9,
    ],
  ),
])("a bound: %s", expectBound);

test.each(CLOSED_FORMS.filter(({ metric }) => metric !== "dtxToAck"))(
  "$name has the textbook's rates down to 1e-7",
  ({ scenario, metric, truth }) => {
    const form = formOf(scenario, metric);
    expect(form.leavesOut).toEqual([]);
    for (const snrDb of scenario.snrDb)
      expect(form.rateAt(ratio(snrDb)) / truth(snrDb)).toBeCloseTo(1, 6);
  },
);

test("on flat fading the outage is 1 − exp(−(2^R − 1)/SNR), with R the payload over the elements", () => {
  const scenario = data("pdsch", { mcs: 20 }, [30], on("flat"));
  const { payloadBits, resourceElements } = variantOf(scenario).summary.derived;
  const form = formOf(scenario, "bler");
  expect(form.label).toBe("outage");
  for (const snr of [1, 1e3, 1e13]) {
    const truth = -Math.expm1(-(2 ** (payloadBits / resourceElements) - 1) / snr);
    expect(form.rateAt(snr) / truth).toBeCloseTo(1, 7);
  }
});

test.each([
  ["frequency-selective fading", on("EPA")],
  ["fast fading", on("flat", { dopplerHz: 70 })],
  ["four ports", { ...on("flat"), ...antennas(4, 1) }],
  ["scaled data", { ...on("flat"), ...scaled }],
])("with %s the outage is only bounded", (_, more) => {
  expect(formOf(data("pdsch", { mcs: 5 }, [10], more), "bler").label).toBe("outage bound");
});

test("what can lower a rate makes its form no bound", () => {
  const unknown = { pilots: { ...scaled.pilots, ratioKnown: false } };
  const controlSizes = [4, 8].map((elements) => ({ elements, probability: 0.5 }));
  const sized = phich({ mapping: { method: "localized" }, association: "cce", controlSizes }, [0]);
  expect(formOf(raw("pdsch", "16QAM", [0], unknown), "rawBer").isBound).toBe(false);
  expect(formOf(raw("pdsch", "QPSK", [0], unknown), "rawBer").leavesOut).toEqual([]);
  expect(BOTH_WAYS.map((metric) => formOf(sized, metric).isBound)).toEqual([true, false, true]);
  const real = pucch({}, [0], lmmse);
  expect(ALL_THREE.map((metric) => formOf(real, metric).isBound)).toEqual([true, false, false]);
});

test("leakage counts from the SNR at which it matters", () => {
  const slow = { channel: { model: "flat", dopplerHz: 5 } };
  expect(formOf(raw("pdsch", "QPSK", [20], slow), "rawBer").leavesOut).toEqual([]);
  expect(formOf(raw("pdsch", "QPSK", [60], slow), "rawBer").leavesOut).toEqual([
    expect.stringContaining("leakage"),
  ]);
});
