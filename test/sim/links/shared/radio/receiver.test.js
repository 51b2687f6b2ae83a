import { describe, expect, test } from "vitest";
import { assumedLeakage } from "../../../../../dist/channels/leakage.js";
import { EnergyDetector } from "../../../../../dist/phy/lte/uplink/energy-detector.js";
import { Workspace } from "../../../../../dist/phy/memory/workspace.js";
import { Receiver } from "../../../../../dist/phy/receiver/receiver.js";
import { Experiments } from "../../../../../dist/sim/running/job.js";
import { jobOf } from "../../../../../dist/sim/running/planning.js";
import { HIGH_SNR_SECTIONS, risesIn } from "../../../../support/high-snr.js";
import { carrierWith, mean } from "../../../../support/signals.js";
import {
  curveOf,
  fixedTrials,
  scenarioFrom,
  simulateHere,
} from "../../../../support/simulation.js";

const carrier = { resourceBlocks: 6 };
const valuesOf = (results, metric, variant) =>
  curveOf(results, metric, variant).points.map(({ value }) => value);
const warningsOf = (data) => scenarioFrom({ snrDb: 30, carrier, ...data }).warnings;

const SECTIONS = {
  pdsch: { pdsch: { mcs: 5 } },
  pusch: { pusch: { mcs: 5 } },
  pdcch: { pdcch: {} },
  phich: { phich: {} },
  pucch: { pucch: { users: 3 } },
  harq: { pdsch: { mcs: 5 } },
  cell: { cell: { localized: 1, subframes: 1, warmUpSubframes: 0 } },
};

/** Every number that can be reached from some objects. */
function numbersIn(value, seen = new Set()) {
  if (typeof value === "number") return [value];
  if (typeof value !== "object" || value === null || seen.has(value) || value instanceof Workspace)
    return [];
  seen.add(value);
  return Object.values(value).flatMap((inner) => numbersIn(inner, seen));
}

function instancesIn(value, types, seen = new Set()) {
  if (typeof value !== "object" || value === null || seen.has(value) || ArrayBuffer.isView(value))
    return [];
  seen.add(value);
  if (types.some((type) => value instanceof type)) return [value];
  return Object.values(value).flatMap((inner) => instancesIn(inner, types, seen));
}

describe("a receiver is not told the offsets", () => {
  /** All that a link's receivers hold once they are tuned, before they have seen a signal. */
  function receiversOf(link, receiver, offsets) {
    const channel = { model: "EPA", dopplerHz: 5, ...offsets };
    const job = jobOf(
      scenarioFrom({ link, carrier, channel, receiver, snrDb: 30, ...SECTIONS[link] }),
    );
    const found = instancesIn(new Experiments(job).of(0), [Receiver, EnergyDetector]);
    expect(found.length).toBeGreaterThan(0);
    return found.map((one) => {
      const tuned = one instanceof Receiver ? one.weights.tuningAt(0) : one.tuningsAt(0);
      return numbersIn(
        one instanceof Receiver ? [tuned.channel.weights, tuned.estimator.errorVariances] : tuned,
      );
    });
  }
  const offsets = { timingOffsetUs: -3, frequencyOffsetHz: 900 };

  test.each(
    Object.keys(SECTIONS).flatMap((link) => ["ls", "lmmse"].map((estimator) => [link, estimator])),
  )("on %s, %s is set up alike with and without them", (link, estimator) => {
    const receiver = { estimator, ...(link === "pucch" ? {} : { frequencyCorrection: true }) };
    expect(receiversOf(link, receiver, offsets)).toEqual(receiversOf(link, receiver, {}));
  });

  test("the same look shows what ideal knows", () => {
    const ideal = { estimator: "ideal" };
    expect(receiversOf("pdsch", ideal, offsets)).not.toEqual(receiversOf("pdsch", ideal, {}));
  });

  test("it expects the leakage of offsets that are even within its tolerance", () => {
    const profile = { taps: [{ delayNs: 0, powerDb: 0 }], dopplerHz: 0 };
    const leakage = assumedLeakage(
      profile,
      { timingToleranceUs: 0, frequencyToleranceHz: 600 },
      carrierWith().numerology,
    );
    // The mean of (πε)² / 3.
    expect(leakage / ((Math.PI * 0.04) ** 2 / 9)).toBeCloseTo(1, 1);
  });

  test("so a cell chooses too high an MCS under an offset that it does not expect", async () => {
    const results = await simulateHere({
      link: "cell",
      carrier,
      channel: { model: "EPA", dopplerHz: 5, frequencyOffsetHz: 900 },
      receiver: { frequencyCorrection: true },
      cell: { localized: 1, outerLoop: false, subframes: 10 },
      snrDb: 30,
      stop: fixedTrials(40),
    });
    expect(curveOf(results, "bler").points[0].low).toBeGreaterThan(0.1);
  });
});

test("link code has soft bits in true scale", () => {
  const job = jobOf(
    scenarioFrom({ link: "code", code: { type: "none", infoBits: 40_000 }, snrDb: [3, 13] }),
  );
  const link = new Experiments(job).of(0);
  job.snrDb.forEach((snrDb, point) => {
    link.runTrial(0, [point], { record() {} });
    // A QPSK soft bit has the mean ±2 Es/N0, and twice that as its variance.
    const level = 2 * 10 ** (snrDb / 10);
    expect(
      mean([...link.modem.softBits].map((value) => value ** 2)) / (level ** 2 + 2 * level),
    ).toBeCloseTo(1, 1);
  });
});

describe("up to 60 dB", () => {
  test("lmmse stays right on a narrow uplink allocation", async () => {
    const results = await simulateHere({
      link: "pusch",
      carrier: { resourceBlocks: 100 },
      channel: { model: "EVA", dopplerHz: 5, domain: "frequency" },
      pusch: { mcs: 28, allocation: { start: 2, count: 4 } },
      snrDb: [50, 60],
      stop: fixedTrials(300),
    });
    expect(valuesOf(results, "bler")).toEqual([0, 0]);
    // It can be no worse than the noise on a pilot, or than the least noise that the filter is made for.
    for (const { value } of results.estimationErrors[0].points) expect(value).toBeLessThan(1e-5);
  });

  test.each(Object.keys(HIGH_SNR_SECTIONS))(
    "link %s gets no worse with any estimator",
    async (link) => {
      const channel = { model: "EVA", dopplerHz: 70 };
      expect(await risesIn({ link, channel }, link === "cell" ? 2 : 48)).toEqual([]);
    },
  );
});

describe("frequency correction", () => {
  test.each([
    ["pdsch", "lmmse", 6, 1],
    ["pdsch", "ls", 6, 4],
    ["pusch", "lmmse", 25, 0],
  ])("holds up to ±1000 Hz on %s with %s", async (link, estimator, resourceBlocks, snrDb) => {
    const results = await simulateHere({
      link,
      carrier: { resourceBlocks },
      receiver: { estimator, frequencyCorrection: true },
      [link]: { mcs: 5 },
      sweep: { key: "channel.frequencyOffsetHz", values: [0, 950, -1000] },
      snrDb,
      stop: fixedTrials(150),
    });
    const errors = results.curves
      .filter(({ metric }) => metric === "bler")
      .map(({ points }) => points[0].errors);
    expect(Math.max(...errors)).toBeLessThanOrEqual(errors[0] + 2);
    expect(errors[0]).toBeLessThan(5);
  });

  test.each([
    [1150, "time"],
    [1944, "time"],
    [1150, "frequency"],
  ])("follows the train on the uplink at %i Hz in the %s domain", async (dopplerHz, domain) => {
    const results = await simulateHere({
      link: "pusch",
      carrier,
      channel: { model: "HST", dopplerHz, domain },
      pusch: { modulation: "QPSK", transportBlockBits: 600 },
      snrDb: [1.9, 60],
      stop: fixedTrials(300),
    });
    // TS 36.104 8.2.3 allows 30%.
    expect(Math.max(...valuesOf(results, "bler"))).toBeLessThan(0.03);
  });
});

describe("a warning says why", () => {
  const [pdsch, pusch] = ["pdsch", "pusch"].map((link) => ({ link, [link]: { mcs: 5 } }));
  const [ls, corrected] = [{ estimator: "ls" }, { frequencyCorrection: true }];

  test.each([
    [
      { ...pdsch, receiver: ls, channel: { timingOffsetUs: 4 } },
      /timingOffsetUs is 4, which turns the channel/,
    ],
    [
      { link: "phich", phich: {}, receiver: ls, channel: { timingOffsetUs: 4 } },
      /timingOffsetUs is 4/,
    ],
    [
      { ...pusch, receiver: ls, channel: { frequencyOffsetHz: 200 } },
      /frequencyOffsetHz is 200, which turns/,
    ],
    [{ ...pdsch, receiver: ls, channel: { model: "ETU" } }, /Delay and Doppler change the channel/],
    [
      { link: "pucch", pucch: {}, receiver: ls, channel: { timingOffsetUs: 4 } },
      /out of the window/,
    ],
    [
      { ...pdsch, receiver: { estimator: "ideal" }, channel: { timingOffsetUs: -3 } },
      /Paths outside the cyclic prefix/,
    ],
    [
      { ...pdsch, receiver: { estimator: "ideal" }, channel: { frequencyOffsetHz: 2000 } },
      /leak between subcarriers at -12.4 dB/,
    ],
    [
      { ...pdsch, snrDb: 0, receiver: corrected, channel: { frequencyOffsetHz: 1500 } },
      /expects offsets only up to/,
    ],
    [
      { ...pusch, snrDb: 0, receiver: corrected, channel: { frequencyOffsetHz: 950 } },
      /look alike/,
    ],
    [
      { ...pdsch, receiver: { timingToleranceUs: 10, frequencyToleranceHz: 2000 } },
      /wider than the pilots can resolve/,
    ],
    [{ ...pusch, snrDb: 0, channel: { model: "EPA", dopplerHz: 800 } }, /faster than the pilots/],
    [
      {
        link: "pucch",
        pucch: {},
        snrDb: 0,
        receiver: { frequencyToleranceHz: 1300 },
        channel: { frequencyOffsetHz: 1300 },
      },
      /lmmse does not correct that/,
    ],
  ])("%j loses blocks", (data, text) =>
    expect(warningsOf(data)).toEqual([expect.stringMatching(text)]),
  );

  test("the error that it gives for ls is the measured one", async () => {
    const data = {
      ...pdsch,
      carrier: { resourceBlocks: 25 },
      receiver: ls,
      channel: { timingOffsetUs: 4 },
      snrDb: 60,
    };
    const { warnings, estimationErrors } = await simulateHere({ ...data, stop: fixedTrials(8) });
    const saidDb = Number(warnings[0].match(/stays at (\S+) dB/)[1]);
    expect(Math.abs(saidDb - 10 * Math.log10(estimationErrors[0].points[0].value))).toBeLessThan(1);
  });

  test("variants whose users are told the CCEs in use do not compare fairly with others", () => {
    const told = (...methods) =>
      warningsOf({
        link: "pdcch",
        variants: Object.fromEntries(
          methods.map((method) => [method, { pdcch: { mapping: { method } } }]),
        ),
      }).some((warning) => warning.includes("told how many CCEs"));
    expect([told("lte", "common"), told("common", "cell-offset")]).toEqual([true, false]);
  });
});
