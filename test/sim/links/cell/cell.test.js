import { describe, expect, test } from "vitest";
import { Workspace } from "../../../../dist/phy/memory/workspace.js";
import { CellLink } from "../../../../dist/sim/links/cell/link.js";
import { effectiveSnrDb, thresholdDb } from "../../../../dist/sim/links/cell/link-adaptation.js";
import { Scheduler } from "../../../../dist/sim/links/cell/scheduler.js";
import { fullCases, fullOnly, quickOrFull } from "../../../support/length.js";
import { range } from "../../../support/signals.js";
import {
  curveOf,
  fixedTrials,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../support/simulation.js";

const SHORT = { warmUpSubframes: 10, subframes: 10, fairnessWindowMs: 10 };
const cellWith = (cell, rest) => ({
  link: "cell",
  carrier: { resourceBlocks: 6 },
  channel: { domain: "frequency" },
  cell: { ...SHORT, ...cell },
  ...rest,
});
const fading = (dopplerHz) => ({ channel: { model: "EVA", dopplerHz, domain: "frequency" } });

async function pointsOf(data, snrDb, trials) {
  const { curves } = await simulateHere({ ...data, snrDb, stop: fixedTrials(trials) });
  return Object.fromEntries(curves.map(({ metric, points }) => [metric, points[0]]));
}

describe("without noise, throughput is that of the block size table", () => {
  // TS 36.213 Table 7.1.7.2.1-1: MCS 28 has 4392 bits on 6 RB, 2984 on 4 and 1480 on 2; MCS 5 has 144 on 2 and 72 on 1.
  test.each([
    [{ localized: 2, scheduler: "round-robin" }, 4.392, undefined, 1],
    [{ localized: 1, distributed: [{ channels: 2, mcs: 5 }] }, 2.984, 0.144, 1],
    [
      {
        localized: 1,
        distributed: [{ count: 2, channels: 1, mcs: 5 }],
        mapping: { method: "conventional" },
      },
      1.48,
      0.144,
      4 / 6,
    ],
    [{ distributed: 2 }, undefined, 2.96, 4 / 6],
  ])("%j", async (cell, localized, distributed, use) => {
    const points = await pointsOf(cellWith(cell), 50, 2);
    expect([points.localizedThroughput?.value, points.distributedThroughput?.value]).toEqual([
      localized,
      distributed,
    ]);
    expect(points.cellThroughput.value).toBeCloseTo((localized ?? 0) + (distributed ?? 0), 9);
    expect(points.resourceBlockUse.value).toBeCloseTo(use, 9);
    expect(points.bler.errors).toBe(0);
  });
});

test.each([
  { antennas: { tx: 4, rx: 2 }, pilots: { hopping: true } },
  {
    antennas: { tx: 2 },
    pilots: { balance: "puncture", holesPerBlock: 3 },
    interferers: [{ cellId: 1, powerDb: -50 }],
  },
  {
    carrier: { resourceBlocks: 7, cyclicPrefix: "extended", unusedElements: "empty" },
    channel: { model: "HST" },
  },
])("all blocks arrive with %j", async (rest) => {
  const cell = {
    localized: 2,
    distributed: [{ channels: 1 }],
    mapping: { split: "frequency" },
    outerLoop: false,
  };
  const { bler } = await pointsOf(cellWith(cell, rest), 40, 2);
  expect(bler.samples).toBeGreaterThanOrEqual(40);
  expect(bler.errors).toBe(0);
});

test("a distributed user with a fixed MCS errs as on link pdsch", async () => {
  const rest = { ...fading(300), antennas: { rx: 2 } };
  const cell = { distributed: [{ channels: 2, mcs: 8, snrOffsetDb: -3 }], outerLoop: false };
  const { bler } = await pointsOf(cellWith(cell, rest), 5, quickOrFull(100, 250));
  const pdsch = { mcs: 8, allocation: { count: 2 }, mapping: { method: "spread" } };
  const alone = await pointsOf(
    { link: "pdsch", carrier: { resourceBlocks: 6 }, ...rest, pdsch },
    2,
    quickOrFull(1000, 2500),
  );
  expect(bler.errors).toBeGreaterThan(quickOrFull(80, 200));
  expect(bler.low).toBeLessThan(alone.bler.high);
  expect(bler.high).toBeGreaterThan(alone.bler.low);
});

describe("link adaptation", () => {
  // None of these is a row of the table.
  test.each([
    ["QPSK", 2, 376, 414, 0.1],
    ["16QAM", 4, 2536, 1000, 0.2],
    ["64QAM", 6, 1288, 276, 0.03],
  ])(
    "the threshold of %s is within 0.2 dB of its AWGN curve",
    async (modulation, bits, infoBits, symbols, target) => {
      const atDb = thresholdDb(modulation, (infoBits + 24) / (bits * symbols), symbols, target);
      const code = { modulation, infoBits, codedBits: bits * symbols };
      const results = await simulateHere({
        link: "code",
        code,
        snrDb: [atDb - 0.2, atDb + 0.2],
        stop: fixedTrials(600),
      });
      const [below, above] = curveOf(results, "bler").points;
      expect(below.value).toBeGreaterThan(target);
      expect(above.value).toBeLessThan(target);
    },
  );

  test("equal SNRs are their own effective one, and a strong RB cannot make up for a dead one", () => {
    expect(effectiveSnrDb("16QAM", Float64Array.of(10, 10), [0, 1])).toBeCloseTo(10, 9);
    // One of QPSK's two bits: (1 + s) / (1 + s/4) = 2.
    expect(effectiveSnrDb("QPSK", Float64Array.of(1e9, 0), [0, 1])).toBeCloseTo(
      10 * Math.log10(2),
      5,
    );
  });

  test("fresh reports alone keep the BLER below its target, and not far", async () => {
    const { bler } = await pointsOf(
      cellWith(
        { localized: 1, outerLoop: false, subframes: 2 },
        { channel: { model: "flat" }, receiver: { estimator: "ideal" } },
      ),
      14,
      quickOrFull(400, 1500),
    );
    expect(bler.value).toBeLessThan(0.1);
    expect(bler.value).toBeGreaterThan(0.01);
  });

  test.each([...fullCases(0.05), 0.2])(
    "the outer loop holds a target of %d on stale reports",
    async (targetBler) => {
      const cell = {
        localized: 2,
        targetBler,
        warmUpSubframes: 100,
        subframes: 100,
        scheduler: "round-robin",
      };
      const { bler } = await pointsOf(
        cellWith(cell, { ...fading(200), antennas: { rx: 2 } }),
        12,
        12,
      );
      expect(Math.abs(bler.value / targetBler - 1)).toBeLessThan(0.35);
    },
  );

  test("a longer delay makes reports worse", async () => {
    const blerAfter = async (delayMs) =>
      (
        await pointsOf(
          cellWith(
            { localized: 1, outerLoop: false, reports: { periodMs: 1, delayMs } },
            fading(15),
          ),
          12,
          60,
        )
      ).bler;
    expect((await blerAfter(1)).high).toBeLessThan((await blerAfter(12)).low);
  });
});

describe("schedulers", () => {
  const sharesOf = (scheduler, reportsAt) => {
    const chooser = new Scheduler({ scheduler, fairnessWindowMs: 20 }, [0, 2], 2);
    const counts = [0, 0];
    for (const turn of range(400)) {
      chooser.schedule(reportsAt(turn), turn);
      chooser.blocks.forEach((blocks, user) => (counts[user] += blocks.length / 800));
    }
    return counts.map((share) => Number(share.toFixed(1)));
  };
  const unequal = () => [Float64Array.of(100, 100, 100), Float64Array.of(1, 1, 1)];

  test.each([
    ["max-sir", [1, 0]],
    ["proportional-fair", [0.5, 0.5]],
    ["round-robin", [0.5, 0.5]],
  ])("%s shares the RBs of a strong and a weak user as %j", (scheduler, shares) => {
    expect(sharesOf(scheduler, unequal)).toEqual(shares);
  });

  fullOnly(test)(
    "max-SIR gains over round robin at walking speed, and not at high speed",
    async () => {
      const { differences } = await simulateHere({
        ...cellWith({ localized: 4, warmUpSubframes: 30, subframes: 20 }, fading(5)),
        sweep: { key: "channel.dopplerHz", values: [5, 220] },
        variants: {
          turns: { cell: { scheduler: "round-robin" } },
          best: { cell: { scheduler: "max-sir" } },
        },
        snrDb: 8,
        stop: fixedTrials(24),
      });
      const [walking, fast] = differences;
      expect(walking.low).toBeGreaterThan(0.3);
      expect(fast.low).toBeLessThan(0);
      expect(fast.high).toBeLessThan(walking.low / 2);
    },
  );
});

test("each user's throughput is given, and the worst is the lowest", async () => {
  const localized = [{ snrOffsetDb: 10 }, { snrOffsetDb: -5 }];
  const {
    worstUserThroughput: worst,
    userThroughput,
    cellThroughput,
  } = await pointsOf(cellWith({ localized }), 5, 4);
  expect(worst).toMatchObject({ user: 1, value: worst.users[1].value });
  expect(worst.users[0].value + worst.users[1].value).toBeCloseTo(cellThroughput.value, 9);
  expect(2 * userThroughput.value).toBeCloseTo(cellThroughput.value, 9);
});

describe("a run", () => {
  const linkWith = (subframes, noiseVariances = [0.1]) => {
    const workspace = new Workspace();
    const { settings } = variantOf(
      cellWith({ localized: 3, distributed: 1, subframes }, fading(100)),
    );
    return { workspace, link: new CellLink(workspace, settings, 1, noiseVariances) };
  };

  test("takes the same memory however long it is, and no more as it goes on", () => {
    const [short, long] = [10, quickOrFull(60, 500)].map((subframes) => linkWith(subframes));
    // The receivers are tuned when they first meet an SNR.
    short.link.runTrial(0, [0], { record() {} });
    const bytes = short.workspace.usedBytes;
    for (const trial of [0, 1]) long.link.runTrial(trial, [0], { record() {} });
    short.link.runTrial(1, [0], { record() {} });
    expect([short.workspace.usedBytes, long.workspace.usedBytes]).toEqual([bytes, bytes]);
  });

  test("does not depend on the trials and SNRs before it", () => {
    const recordsOf = (runs) => {
      const { link } = linkWith(10, [1, 0.1]);
      const records = [];
      for (const [trial, points] of runs)
        link.runTrial(trial, points, {
          record: (point, ...rest) => trial === 3 && point === 1 && records.push(rest),
        });
      return records;
    };
    expect(
      recordsOf([
        [7, [0, 1]],
        [3, [0, 1]],
      ]),
    ).toEqual(recordsOf([[3, [1]]]));
  });
});

test.each([
  [{}, "cell: has 0 users"],
  [{ localized: [{ count: 64 }], distributed: 1 }, "cell: has 65 users"],
  [{ distributed: 4 }, "cell.distributed: need 8 channels, and spread on 6 RB has 6"],
  [{ localized: [{ mcs: 5 }] }, "cell.localized[0].mcs: unknown key"],
  [{ distributed: [{ channels: 1, mcs: 6 }] }, "cell.distributed[0].mcs: gives a code rate of"],
  [{ localized: [{ dopplerHz: 5 }] }, "cell.localized[0].dopplerHz: applies to fading"],
  [{ localized: 1, targetBler: 0.5 }, "allowed: a number from 0.01 to 0.3"],
])("%j is refused", (cell, message) => {
  expect(problemsOf(cellWith(cell, { snrDb: 0 }))).toEqual([expect.stringContaining(message)]);
});

test("localized users that are left nothing are warned of", () => {
  expect(scenarioFrom(cellWith({ localized: 2, distributed: 3 }, { snrDb: 0 })).warnings).toEqual([
    expect.stringContaining("localized users get nothing"),
  ]);
});

fullOnly(test)("round robin is fair to many users in a short run", async () => {
  const results = await simulateHere({
    ...cellWith({
      localized: 30,
      scheduler: "round-robin",
      subframes: 10,
      warmUpSubframes: 0,
      outerLoop: false,
    }),
    snrDb: 30,
    stop: fixedTrials(30),
  });
  const [{ users }] = curveOf(results, "worstUserThroughput").points;
  const [{ value }] = curveOf(results, "userThroughput").points;
  for (const user of users) expect(Math.abs(user.value / value - 1)).toBeLessThan(0.25);
});

test("an outer loop that has not settled is warned of", async () => {
  const cell = { localized: 3, targetBler: 0.01, warmUpSubframes: 0, subframes: 10 };
  const { warnings } = await simulateHere({
    ...cellWith(cell, fading(200)),
    snrDb: 10,
    stop: fixedTrials(20),
  });
  expect(warnings.join()).toContain("At 10 dB the BLER is well above cell.targetBler");
});
