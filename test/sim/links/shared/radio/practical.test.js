import { describe, expect, test } from "vitest";
import { Experiments } from "../../../../../dist/sim/running/job.js";
import { jobOf } from "../../../../../dist/sim/running/planning.js";
import { quickOrFull } from "../../../../support/length.js";
import { distanceBetween } from "../../../../support/rare-cases.js";
import { largestDistance, mean, range, valuesOf } from "../../../../support/signals.js";
import {
  curveOf,
  fixedTrials,
  scenarioFrom,
  simulateHere,
} from "../../../../support/simulation.js";

const receiver = { estimator: "practical" };
const downlink = {
  link: "pdsch",
  antennas: { rx: 2 },
  pdsch: { mcs: 5, allocation: { count: 2 } },
};
const uplink = { link: "pusch", antennas: { rx: 2 }, pusch: { mcs: 5 } };
const extended = { carrier: { cyclicPrefix: "extended" } };
const linkOf = (data) => new Experiments(jobOf(scenarioFrom({ receiver, ...data }))).of(0);

/** By quantity, the first point of the last variant. */
async function measured(data, trials) {
  const { estimationErrors } = await simulateHere({ receiver, ...data, stop: fixedTrials(trials) });
  return Object.fromEntries(
    estimationErrors.at(-1).measurements.map(({ quantity, points }) => [quantity, points[0]]),
  );
}

describe("from the pilots alone, it measures", () => {
  test.each([
    ["the downlink", downlink],
    ["four ports", { ...downlink, antennas: { tx: 4, rx: 2 } }],
    ["the uplink", uplink],
  ])("noise, delays, offset and Doppler on %s", async (_, link) => {
    const found = await measured(
      {
        ...link,
        channel: {
          model: "custom",
          taps: [0, 2000].map((delayNs) => ({ delayNs, powerDb: 0 })),
          dopplerHz: 150,
          timingOffsetUs: -1.5,
          frequencyOffsetHz: 400,
        },
        snrDb: 15,
      },
      100,
    );
    // Two equal paths at −1.5 and 0.5 µs.
    const expected = {
      disturbance: [10 ** -1.5, 0.003],
      meanDelayUs: [-0.5, 0.15],
      delaySpreadNs: [1000, 150],
      frequencyShiftHz: [400, 25],
      dopplerHz: [150, 50],
    };
    for (const [quantity, [truth, allowed]] of Object.entries(expected)) {
      expect(found[quantity].truth).toBeCloseTo(truth, 6);
      expect(Math.abs(found[quantity].measured - truth), quantity).toBeLessThan(allowed);
    }
  });

  test("a neighbour's interference with the noise", async () => {
    const { disturbance } = await measured(
      { ...downlink, interferers: [{ cellId: 1, powerDb: -10 }], snrDb: 10 },
      20,
    );
    expect(disturbance.measured / (0.1 + 0.1)).toBeCloseTo(1, 1);
  });

  test("the train's shift on the uplink, beyond the ±1000 Hz that its phase shows", async () => {
    const { frequencyShiftHz } = await measured(
      { ...uplink, channel: { model: "HST", dopplerHz: 1944 }, snrDb: 3 },
      60,
    );
    expect(frequencyShiftHz.deviation).toBeLessThan(20);
  });

  test("no alias where echoes look like leakage", async () => {
    const narrow = { ...uplink, antennas: { rx: 1 }, carrier: { resourceBlocks: 6 } };
    const { frequencyShiftHz } = await measured(
      { ...narrow, channel: { model: "ETU", dopplerHz: 70 }, snrDb: 20 },
      400,
    );
    // One alias among them would give 100 Hz.
    expect(frequencyShiftHz.deviation).toBeLessThan(50);
  });
});

describe("its front end", () => {
  const signalOf = (channel, tuning) => {
    const { transfer } = linkOf({ ...downlink, channel, snrDb: 100 });
    const { air } = transfer.path.radio;
    transfer.draw(3);
    transfer.sendAndReceive(0, 0, 0);
    const reception = air.at(0, 0);
    if (tuning) air.frontEnd.retune(tuning);
    return { pilots: valuesOf(reception.pilots[0].all), gains: valuesOf(air.trueGains()) };
  };

  test("with its window moved, takes what a signal on time would give", () => {
    const channel = { model: "ETU", dopplerHz: 300 };
    // 16 samples at 7.68 MHz.
    const early = { ...channel, timingOffsetUs: -16 / 7.68 };
    const onTime = signalOf(channel);
    const moved = signalOf(early, { windowShiftSamples: -16, frequencyShiftHz: 0 });
    expect(largestDistance(moved.pilots, onTime.pilots)).toBeLessThan(1e-3);
    expect(largestDistance(moved.gains, onTime.gains)).toBeLessThan(1e-4);
    expect(largestDistance(signalOf(early).pilots, onTime.pilots)).toBeGreaterThan(1);
  });

  test("with the frequency taken out, has no leakage left and the whole amplitude", () => {
    const channel = { frequencyOffsetHz: 1500 };
    const stray = (values) =>
      Math.max(...values.map(({ real, imaginary }) => Math.abs(Math.hypot(real, imaginary) - 1)));
    const { pilots, gains } = signalOf(channel, { windowShiftSamples: 0, frequencyShiftHz: 1500 });
    expect(Math.max(stray(pilots), stray(gains))).toBeLessThan(5e-3);
    expect(stray(signalOf(channel).pilots)).toBeGreaterThan(0.2);
  });

  test.each([
    { timingOffsetUs: -2.5 },
    { timingOffsetUs: 7 },
    { frequencyOffsetHz: -1800 },
    { timingOffsetUs: -2, frequencyOffsetHz: 900 },
  ])("brings 64QAM through %j, which an ideal receiver without one cannot", async (offsets) => {
    const results = await simulateHere({
      ...downlink,
      pdsch: { mcs: 28, allocation: { start: 10, count: 2 } },
      antennas: { rx: 1 },
      channel: offsets,
      variants: { ideal: { receiver: { estimator: "ideal" } }, practical: { receiver } },
      snrDb: 25,
      stop: fixedTrials(16),
    });
    const blerOf = (variant) => curveOf(results, "bler", variant).points[0].value;
    expect(blerOf("practical")).toBe(0);
    expect(blerOf("ideal")).toBeGreaterThan(0.8);
    expect(results.warnings.filter((text) => text.includes("practical"))).toEqual([]);
  });
});

test.each([
  ["EPA", 5],
  ["EVA", 70],
  ["ETU", 300],
])("on %s %i Hz its error costs under 0.6 dB more than that of lmmse", async (model, dopplerHz) => {
  const { estimationErrors } = await simulateHere({
    ...downlink,
    pdsch: { mcs: 0 },
    channel: { model, dopplerHz, domain: "frequency" },
    variants: { lmmse: {}, practical: { receiver } },
    snrDb: [0, 10, 20],
    stop: fixedTrials(quickOrFull(16, 100)),
  });
  const [lmmse, practical] = estimationErrors.map(({ points }) =>
    points.map(({ snrDb, value }) => 10 * Math.log10(1 + value * 10 ** (snrDb / 10))),
  );
  for (const point of range(3)) {
    expect(practical[point] - lmmse[point]).toBeGreaterThan(0);
    expect(practical[point] - lmmse[point]).toBeLessThan(0.6);
  }
});

test.each([0, 20])("at %i dB, it knows its own error within a factor of 1.6", (snrDb) => {
  const { transfer } = linkOf({
    ...downlink,
    pdsch: { mcs: 0 },
    channel: { model: "EVA", dopplerHz: 70 },
    snrDb,
  });
  const { radio } = transfer.path;
  const errors = range(100).map((trial) => {
    transfer.draw(trial);
    transfer.sendAndReceive(0, 0, 0);
    return [radio.estimationError(), radio.receivers[0].weights.channel.meanError];
  });
  const ratio = mean(errors.map(([real]) => real)) / mean(errors.map(([, told]) => told));
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(1.6));
});

test.each([
  { ...downlink, carrier: { resourceBlocks: 6 }, channel: { timingOffsetUs: 7.2 } },
  { ...downlink, carrier: { resourceBlocks: 6 }, channel: { timingOffsetUs: -2.55 } },
  { ...downlink, ...extended, channel: { frequencyOffsetHz: -1900 } },
  // The middle of this prefix lies beyond the delays that are searched.
  { ...downlink, ...extended, channel: { timingOffsetUs: -2 } },
  { ...uplink, carrier: { resourceBlocks: 6 }, channel: { timingOffsetUs: 9.1 } },
  // Fast fading must not pass for a frequency shift.
  { ...uplink, carrier: { resourceBlocks: 6 }, channel: { model: "EVA", dopplerHz: 600 } },
])("at the edge of its reach, it loses no block: %j", async (data) => {
  const mcs = data.channel.model ? 10 : 24;
  const results = await simulateHere({
    ...data,
    [data.link]: { ...data[data.link], mcs },
    receiver,
    snrDb: 30,
    stop: fixedTrials(data.channel.model ? 200 : 20),
  });
  expect(curveOf(results, "bler").points[0].errors).toBe(0);
  expect(results.warnings.join()).not.toContain("practical");
});

test("no trial's estimate breaks down at a high SNR, where paths are many and close", () => {
  const { transfer } = linkOf({
    ...downlink,
    carrier: { resourceBlocks: 75 },
    antennas: { tx: 4, rx: 2 },
    pdsch: { mcs: 0 },
    channel: { model: "EVA", dopplerHz: 70 },
    snrDb: [40, 60],
  });
  for (const trial of [15, 25]) {
    transfer.draw(trial);
    for (const point of [0, 1]) {
      transfer.sendAndReceive(0, 0, point);
      expect(transfer.path.radio.estimationError()).toBeLessThan(1e-3);
    }
  }
});

describe("what it remembers", () => {
  const narrow = {
    ...uplink,
    pusch: { mcs: 5, allocation: { count: 1 }, redundancyVersions: [0, 2, 3] },
    channel: { model: "EPA", dopplerHz: 5, frequencyOffsetHz: 400, timingOffsetUs: -2 },
  };

  test.each([
    ["pusch", { ...narrow, receiver: { ...receiver, earlierSubframes: 2 } }],
    ["harq", { link: "harq", pdsch: downlink.pdsch, channel: narrow.channel }],
    ["cell", { link: "cell", cell: { localized: 2, subframes: 2, warmUpSubframes: 1 } }],
  ])("on %s comes from no other trial and no other SNR", (_, data) => {
    const recordsOf = (before, points) => {
      const link = linkOf({ carrier: { resourceBlocks: 6 }, ...data, snrDb: [-6, -2, 8] });
      const records = [];
      for (const trial of before) link.runTrial(trial, [0, 1, 2], { record() {} });
      for (const trial of [7, 7, 8])
        link.runTrial(trial, points, { record: (...record) => records.push(record) });
      return records.filter(([point]) => point === 1);
    };
    expect(recordsOf([], [1]).length).toBeGreaterThan(0);
    expect(recordsOf([3, 7], [0, 1, 2])).toEqual(recordsOf([], [1]));
  });

  test("of earlier subframes makes the offset surer, on the same fading", async () => {
    const scenario = { ...narrow, snrDb: 0 };
    const earlier = { ...scenario, receiver: { ...receiver, earlierSubframes: 8 } };
    const [alone, helped] = [await measured(scenario, 150), await measured(earlier, 150)];
    expect(helped.frequencyShiftHz.deviation).toBeLessThan(0.6 * alone.frequencyShiftHz.deviation);
    const gainsOf = (data) => {
      const { transfer } = linkOf(data);
      transfer.draw(1);
      transfer.sendAndReceive(0, 0, 0);
      return valuesOf(transfer.path.radio.air.reveal(0).all);
    };
    expect(largestDistance(gainsOf(earlier), gainsOf(scenario))).toBeLessThan(1e-6);
  });
});

test("rare sampling agrees with plain sampling", async () => {
  const pointOf = async (sampling, trials) => {
    const results = await simulateHere({
      link: "phich",
      carrier: { resourceBlocks: 6 },
      channel: { model: "EVA", dopplerHz: 70, domain: "frequency" },
      receiver,
      phich: { users: 1 },
      sampling,
      snrDb: 0,
      stop: fixedTrials(trials),
    });
    return curveOf(results, "ber").points[0];
  };
  const [rare, plain] = [await pointOf("rare", 1500), await pointOf("plain", 8000)];
  expect(plain.errors).toBeGreaterThan(40);
  expect(distanceBetween(rare, plain)).toBeLessThan(3);
});

test.each([
  [{ ...downlink, channel: { timingOffsetUs: 7.5 } }, "finds paths from -2.6 to 7.2 µs"],
  [{ ...downlink, ...extended, channel: { frequencyOffsetHz: 2000 } }, "only up to ±1900 Hz"],
  [{ ...uplink, channel: { model: "EPA", dopplerHz: 800 } }, "faster than the pilots can follow"],
  [{ ...downlink, channel: { frequencyOffsetHz: 3000 } }, "only up to ±2250 Hz"],
  [{ ...downlink, channel: { model: "EPA", dopplerHz: 1500 } }, "filters only up to 1050 Hz"],
  [{ ...uplink, channel: { model: "EVA", frequencyOffsetHz: 1200 } }, "2000 Hz apart"],
])("beyond its reach, %j is warned of", (data, text) => {
  expect(scenarioFrom({ ...data, receiver, snrDb: 20 }).warnings.join()).toContain(text);
});
