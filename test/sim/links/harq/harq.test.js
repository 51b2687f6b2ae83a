import { describe, expect, test } from "vitest";
import { phichLeg, pucchLeg } from "../../../../dist/sim/links/harq/legs.js";
import { recordScenario } from "../../../../dist/sim/loading/record.js";
import { quickOrFull } from "../../../support/length.js";
import {
  curveOf,
  fixedTrials,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../support/simulation.js";

const RADIO = {
  carrier: { resourceBlocks: 6, controlSymbols: 3 },
  channel: { model: "EVA", dopplerHz: 70, domain: "frequency" },
};
const DATA = { mcs: 4, allocation: { start: 1, count: 2 }, redundancyVersions: [0, 2, 3] };
const CAUSES = ["lostToMissedGrant", "lostToNackToAck", "lostToDtxToAck", "lostOutOfTransmissions"];
const loop = (direction, rest = {}) => ({
  link: "harq",
  ...RADIO,
  [direction === "downlink" ? "pdsch" : "pusch"]: DATA,
  ...rest,
  harq: { direction, ...rest.harq },
});

/** Each metric's point, by name. */
async function pointsOf(data, snrDb, trials) {
  const { curves } = await simulateHere({ ...data, snrDb, stop: fixedTrials(trials) });
  return Object.fromEntries(curves.map(({ metric, points }) => [metric, points[0]]));
}

/** Within 3.5 standard errors of each other, going by their own intervals. */
function expectSame(one, other, scale = 1) {
  const error = ({ low, high }) => (high - low) / (2 * 1.96);
  expect(one.errors).toBeGreaterThan(30);
  expect(Math.abs(one.value - scale * other.value)).toBeLessThan(
    3.5 * Math.hypot(error(one), scale * error(other)),
  );
}

describe.each([
  ["downlink", "pdsch", 1],
  ["uplink", "pusch", 5],
])("%s", (direction, link, firstDelayMs) => {
  test(`with ideal feedback it counts what ${link} does`, async () => {
    const closed = await pointsOf(loop(direction, { harq: { feedback: "ideal" } }), -2, 400);
    const open = await pointsOf({ link, ...RADIO, [link]: DATA }, -2, 400);
    for (const metric of ["bler", "throughput", "residualBler"])
      expect(closed[metric]).toMatchObject({
        errors: open[metric].errors,
        samples: open[metric].samples,
      });
    expect(closed.residualBler.errors).toBeGreaterThan(10);
    expect(closed.lostOutOfTransmissions.errors).toBe(closed.residualBler.errors);
    // The delivered blocks took all transmissions but the three of each lost one.
    const { errors: lost } = open.residualBler;
    const retransmissions = open.throughput.samples - 3 * lost - (400 - lost);
    expect(closed.delayMs.value).toBeCloseTo(
      firstDelayMs + (8 * retransmissions) / (400 - lost),
      9,
    );
  });

  test("with strong control channels, real feedback changes nothing", async () => {
    const strong = {
      harq: { returnSnrOffsetDb: 40 },
      pdcch: { users: [{ powerDb: 30, elements: 4 }], pcfichPowerDb: 30 },
    };
    const real = await pointsOf(
      loop(direction, { ...strong, receiver: { estimator: "ideal" } }),
      -2,
      300,
    );
    const ideal = await pointsOf(
      loop(direction, { harq: { feedback: "ideal" }, receiver: { estimator: "ideal" } }),
      -2,
      300,
    );
    expect(real.throughput).toEqual(ideal.throughput);
  });

  test("every lost block has one cause, and no SNR depends on another", async () => {
    const data = {
      ...loop(direction, { harq: { returnSnrOffsetDb: -4 } }),
      stop: fixedTrials(200),
    };
    const [together, alone] = await Promise.all(
      [[-3, 0, 3], [3]].map((snrDb) => simulateHere({ ...data, snrDb })),
    );
    const errorsOf = (metric) => curveOf(together, metric).points[1].errors;
    expect(CAUSES.reduce((total, cause) => total + errorsOf(cause), 0)).toBe(
      errorsOf("residualBler"),
    );
    expect(errorsOf("lostToMissedGrant")).toBeGreaterThan(0);
    const atTop = ({ curves }) =>
      curves.map(({ points }) => points.find(({ snrDb }) => snrDb === 3));
    expect(atTop(together)).toEqual(atTop(alone));
  });

  test("its record runs the same", () => {
    const scenario = scenarioFrom({ ...loop(direction), snrDb: 0 });
    expect(scenarioFrom(recordScenario(scenario))).toEqual(scenario);
  });
});

describe("the control errors are those of the separate links", () => {
  const pdcch = { blind: true, users: [{ elements: 2 }] };

  test("on the downlink", async () => {
    const pucch = { falseAlarm: 0.05 };
    const once = { ...DATA, redundancyVersions: [0] };
    const closed = await pointsOf(
      loop("downlink", { pdsch: once, pdcch, pucch, harq: { returnSnrOffsetDb: -14 } }),
      1,
      quickOrFull(2500, 4000),
    );
    const grants = await pointsOf({ link: "pdcch", ...RADIO, pdcch }, 1, quickOrFull(2500, 4000));
    const ackNacks = await pointsOf(
      { link: "pucch", ...RADIO, pucch: { ...pucch, users: 1 } },
      -13,
      quickOrFull(3000, 6000),
    );
    expectSame(closed.grantMissed, grants.grantMissed);
    expectSame(closed.lostToMissedGrant, grants.grantMissed);
    expectSame(closed.ackMissed, ackNacks.ackMissed);
    expectSame(closed.dtxToAck, ackNacks.dtxToAck);
  });

  test("on the uplink, where data that needs two transmissions is lost to each NACK→ACK of the first", async () => {
    const awgn = { carrier: RADIO.carrier, channel: { domain: "frequency" } };
    const phich = {
      mapping: { method: "distributed" },
      users: [{ start: 1, count: 2, powerDb: -14 }],
    };
    const pusch = { ...DATA, mcs: 10, redundancyVersions: [0, 2] };
    const closed = await pointsOf(
      loop("uplink", { ...awgn, pusch, pdcch, phich, harq: { returnSnrOffsetDb: -1.5 } }),
      0.5,
      2500,
    );
    const grants = await pointsOf({ link: "pdcch", ...awgn, pdcch }, -1, 2500);
    const ackNacks = await pointsOf({ link: "phich", ...awgn, phich }, -1, 4000);
    expect(closed.bler.value).toBe(1);
    expect(closed.lostOutOfTransmissions.errors).toBe(0);
    expectSame(closed.lostToMissedGrant, grants.grantMissed);
    expectSame(closed.lostToNackToAck, ackNacks.ber, 1 - grants.grantMissed.value);
    expectSame(closed.ackMissed, ackNacks.ber);
  });

  test("without DTX detection, half of the missed assignments lose their block", async () => {
    const data = loop("downlink", {
      channel: { domain: "frequency" },
      pdsch: { ...DATA, redundancyVersions: [0, 2] },
      pdcch: { users: [{ powerDb: -40 }] },
      pucch: { falseAlarm: "off" },
    });
    const { lostToDtxToAck, residualBler } = await pointsOf(data, 10, 1000);
    expect(residualBler.value).toBe(1);
    expectSame(lostToDtxToAck, { value: 0.5, low: 0.5, high: 0.5 });
  });

  test("an ACK that is not heard wastes a subframe, and loses nothing", async () => {
    const data = loop("downlink", {
      channel: {},
      pdsch: { ...DATA, redundancyVersions: [0, 2] },
      harq: { returnSnrOffsetDb: -40 },
    });
    const { throughput, residualBler, delayMs } = await pointsOf(data, 15, 200);
    expect([residualBler.value, delayMs.value]).toEqual([0, 1]);
    expect(throughput.value).toBeLessThan(0.53);
  });
});

describe("the answer's place follows the grant", () => {
  test("uplink: its lowest control element, which others give way to", () => {
    const { settings } = variantOf(loop("downlink", { pucch: { users: 3 } }));
    const resourcesAt = (first) =>
      pucchLeg(settings, first).pucch.users.map(({ resource }) => resource);
    expect([1, 5].map(resourcesAt)).toEqual([
      [1, 0, 2],
      [5, 0, 1],
    ]);
  });

  test.each([
    ["rb", [1, 2], [0, 3]],
    ["cce", [2, 1], [0, 1]],
  ])("downlink: the channels of its %s", (association, own, others) => {
    const phich = { mapping: { method: "localized" }, association, users: 3 };
    const { settings } = variantOf(loop("uplink", { phich }));
    const [{ start, count }, ...rest] = phichLeg(settings, DATA.allocation, {
      first: 2,
      cces: 1,
    }).phich.users;
    expect([[start, count], rest.map((user) => user.start)]).toEqual([own, others]);
  });
});

test.each([
  [
    "downlink",
    {
      pdsch: { ...DATA, mapping: { method: "staggered" } },
      pdcch: { mapping: { method: "cell-symbol-offset" } },
      pucch: { mapping: { method: "paired" }, users: 4 },
    },
  ],
  [
    "downlink",
    {
      antennas: { tx: 4, rx: 2 },
      pilots: { hopping: true },
      interferers: [{ cellId: 1, powerDb: -30 }],
    },
  ],
  [
    "uplink",
    {
      pdcch: { mapping: { method: "common" } },
      phich: { mapping: { method: "varied" }, association: "cce", users: "all" },
    },
  ],
  [
    "uplink",
    {
      antennas: { tx: 2, rx: 2 },
      channel: { model: "HST" },
      pusch: { modulation: "QPSK", transportBlockBits: 99 },
    },
  ],
])("a clean %s loop delivers at once with %j", async (direction, rest) => {
  const { throughput } = await pointsOf(loop(direction, { antennas: { rx: 2 }, ...rest }), 35, 16);
  expect(throughput.value).toBe(1);
});

test.each([
  ["downlink", { pdsch: undefined }, "pdsch: is missing, and harq.direction is downlink"],
  [
    "downlink",
    { pdcch: { payloadBits: 12 } },
    "12 bits cannot carry the allocation on 6 RB; allowed: 13 or more",
  ],
  [
    "downlink",
    { pdsch: { ...DATA, rnti: 7 }, pdcch: { users: [{ rnti: 8 }] } },
    "pdsch.rnti: 7 is not that of pdcch.users[0]",
  ],
  [
    "downlink",
    { pucch: { users: [{ resource: 9 }] } },
    "pucch.users[0].resource: 9 cannot be kept",
  ],
  ["downlink", { pucch: { users: [{}, {}] } }, "pucch.users[1].resource: is missing"],
  ["downlink", { pucch: { format: "1b" } }, "pucch.format"],
  ["uplink", { phich: { users: [{ start: 0 }] } }, "phich.users[0].start: 0 cannot be kept"],
  [
    "uplink",
    { pusch: { mcs: 4 }, phich: { mapping: { method: "localized", channels: 4 } } },
    "4 are too few: the loop's grant reaches RB 5",
  ],
])("%s %j is refused", (direction, rest, message) => {
  expect(problemsOf({ ...loop(direction, rest), snrDb: 0 })).toEqual([
    expect.stringContaining(message),
  ]);
});

test("a section of the other direction is named", () => {
  expect(scenarioFrom({ ...loop("downlink", { phich: {} }), snrDb: 0 }).warnings).toEqual([
    "phich has no effect: harq.direction is downlink.",
  ]);
});

test("a grant size that blind decoding can misplace is warned of", () => {
  const warningsAt = (payloadBits) =>
    scenarioFrom({
      link: "harq",
      snrDb: 0,
      pdsch: { mcs: 5 },
      pdcch: { payloadBits },
    }).warnings.join();
  expect([warningsAt(27), warningsAt(32)]).toEqual(["", expect.stringContaining("wrong CCE")]);
});
