import { describe, expect, test } from "vitest";
import { loadScenario } from "../../../dist/sim/loading/load.js";
import { recordScenario } from "../../../dist/sim/loading/record.js";
import { shippedScenarios } from "../../../dist/sim/scenario/shipped.js";
import { scenarioFrom } from "../../support/simulation.js";

const LEAST = { link: "pdsch", pdsch: { mcs: 5 }, snrDb: 0 };
const settingsOf = (data, options) =>
  scenarioFrom({ ...LEAST, ...data }, options).cases[0].map(({ settings }) => settings);
const summaryOf = (data) => scenarioFrom({ ...LEAST, ...data }).cases[0][0].summary;
const warningsOf = (data) => scenarioFrom({ ...LEAST, ...data }).warnings;

test("defaults", () => {
  expect(recordScenario(scenarioFrom(LEAST))).toMatchObject({
    name: "test",
    seed: 1,
    carrier: { resourceBlocks: 25, cellId: 0, controlSymbols: 2, cyclicPrefix: "normal" },
    antennas: { tx: 1, rx: 1, correlation: "low" },
    channel: { model: "AWGN", domain: "time" },
    receiver: { estimator: "lmmse", turboIterations: 8 },
    pdsch: { mapping: { method: "localized" }, redundancyVersions: [0] },
    stop: { errors: 200, maxTrials: 100_000 },
    compare: { baseline: "default", targets: [0.1, 0.01] },
    variants: { default: {} },
  });
});

test.each([
  [{ from: -1, to: 1 }, [-1, 0, 1]],
  [{ from: 0, to: 0.3, step: 0.1 }, [0, 0.1, 0.2, 0.3]],
  [{ from: 0, to: 5, step: 2 }, [0, 2, 4]],
  [
    [10, -2, 3],
    [-2, 3, 10],
  ],
])("snrDb: %j", (snrDb, expected) => {
  expect(scenarioFrom({ ...LEAST, snrDb }).snrDb).toEqual(expected);
});

test("an allocation is first and count, or first and last", () => {
  for (const allocation of [
    { start: 3, count: 4 },
    { start: 3, last: 6 },
  ]) {
    expect(summaryOf({ pdsch: { mcs: 5, allocation } }).mapping.allocation).toEqual({
      start: 3,
      count: 4,
    });
  }
});

test("speed and carrier frequency give the Doppler shift", () => {
  expect(
    summaryOf({ channel: { model: "EVA", speedKmh: 120, carrierGhz: 2 } }).derived.dopplerHz,
  ).toBe(222.4);
});

describe("variants", () => {
  test("are laid over the rest key by key, and leave each other alone", () => {
    const variants = { fast: { channel: { dopplerHz: 300 } }, plain: {} };
    expect(settingsOf({ channel: { model: "EVA", dopplerHz: 5 }, variants })).toMatchObject([
      { channel: { model: "EVA", dopplerHz: 300 } },
      { channel: { model: "EVA", dopplerHz: 5 } },
    ]);
  });

  test("keep the order they are written in, also if they are named by numbers", () => {
    const { cases, compare } = scenarioFrom(
      "{ link: pdsch, pdsch: { mcs: 5 }, snrDb: 0, variants: { 300: {}, 5: {} } }",
    );
    expect([compare.baseline, ...cases[0].map(({ summary }) => summary.name)]).toEqual([
      "300",
      "300",
      "5",
    ]);
  });

  test("shed inherited keys that their own method or model does not take", () => {
    const variants = { fading: {}, still: { channel: { model: "AWGN" } } };
    const [, still] = settingsOf({ channel: { model: "EVA", dopplerHz: 5 }, variants });
    expect(still.channel).not.toHaveProperty("dopplerHz");
  });

  test("may say a thing in its other form", () => {
    const [{ pdsch }] = settingsOf({
      variants: { own: { pdsch: { modulation: "16QAM", transportBlockBits: 100 } } },
    });
    expect(pdsch).not.toHaveProperty("mcs");
  });
});

test("--set and --seed come after the file, and before the variants", () => {
  const data = { ...LEAST, variants: { a: {}, b: { pdsch: { mcs: 1 } } } };
  const scenario = scenarioFrom(data, {
    set: ["pdsch.mcs=7", "snrDb=[1, 2]", "variants.a.antennas.rx=4"],
    seed: "9",
  });
  expect(scenario).toMatchObject({
    seed: 9,
    snrDb: [1, 2],
    cases: [
      [
        { settings: { pdsch: { mcs: 7 }, antennas: { rx: 4 } } },
        { settings: { pdsch: { mcs: 1 } } },
      ],
    ],
  });
});

test.each([
  [{ by: "divisions", divisions: 2 }, "spread"],
  [{ by: "divisions", divisions: 2, below: "edges" }, "edges"],
  [{ by: "divisions", divisions: 3 }, "adjacent"],
  [{ by: "bandwidth", threshold: 26 }, "adjacent"],
  [{ by: "bandwidth", threshold: 25, above: "staggered" }, "staggered"],
  [{ by: "delaySpread", threshold: 350 }, "spread"],
  [{ by: "delaySpread", threshold: 360 }, "adjacent"],
  [{ by: "delaySpread", threshold: 360, cellDelaySpreadNs: 1000 }, "spread"],
])("on 25 RB and EVA, switched with %j is %s", (options, method) => {
  const mappingOf = (mapping) =>
    summaryOf({ channel: { model: "EVA" }, pdsch: { mcs: 5, mapping } }).mapping;
  expect(mappingOf({ method: "switched", ...options })).toEqual(
    mappingOf({ method, divisions: options.divisions }),
  );
});

describe("warnings", () => {
  test("--set says so if it adds a variant", () => {
    const { warnings } = scenarioFrom(
      { ...LEAST, variants: { spread: {} } },
      { set: ["variants.sprad.antennas.rx=2"] },
    );
    expect(warnings).toEqual([expect.stringContaining("did you mean spread?")]);
  });

  test("domain: frequency warns once its missing leakage is within 15 dB of the noise", () => {
    // (π · 300 / 15000)² / 6 is −31.8 dB.
    const channel = { model: "EVA", dopplerHz: 300, domain: "frequency" };
    expect(warningsOf({ channel, snrDb: [0, 16.5] })).toEqual([]);
    expect(warningsOf({ channel, snrDb: [0, 17] })).toEqual([
      expect.stringContaining("valid up to an SNR of 16.8 dB"),
    ]);
    expect(warningsOf({ channel: { ...channel, domain: "time" }, snrDb: 40 })).toEqual([]);
  });

  test.each([
    [
      { channel: { model: "custom", taps: [{ delayNs: 9000, powerDb: 0 }], domain: "frequency" } },
      "Use domain: time",
    ],
    [{ channel: { frequencyOffsetHz: 200 } }, "neither expects nor corrects"],
    [{ carrier: { controlSymbols: 3 }, pdsch: { mcs: 28 } }, "need not decode above 0.93"],
    [{ variants: { a: {}, b: { pdsch: { mcs: 6 } } } }, "not at equal data rate"],
    [
      { variants: { a: {}, b: { pdsch: { redundancyVersions: [0, 2] } } } },
      "Set compare.metric: residualBler",
    ],
    [{ interferers: [{ cellId: 0 }] }, "has this cell's id"],
  ])("%j", (data, text) => {
    expect(warningsOf(data)).toEqual([expect.stringContaining(text)]);
  });
});

test.each([...shippedScenarios().keys()])("%s loads by name, and so does its record", (name) => {
  const scenario = loadScenario(name);
  // That one is made to show what the warning is about.
  const narrow = expect.stringContaining("A grant spans as little as");
  // These compare methods that are told the load with lte, which is not.
  const told = [expect.stringContaining("told how many CCEs are in use")];
  // Its fixed holes are there to show that they pay for nothing.
  const unpaid = ["Fixed holes meet the pilots", "not at equal total power"].map((text) =>
    expect.stringContaining(text),
  );
  const warnings =
    {
      "control-cancelling": [narrow, narrow],
      "control-interleaving": told,
      "control-load": told,
      "pilot-holes": unpaid,
    }[name] ?? [];
  expect(scenario).toMatchObject({ name, description: expect.stringMatching(/\?$/), warnings });
  expect(scenarioFrom(recordScenario(scenario))).toEqual(scenario);
});

test("points stop on the metric that is compared, unless stop.metric names another", () => {
  const compare = { metric: "residualBler" };
  expect(scenarioFrom({ ...LEAST, compare }).stop.metric).toBe("residualBler");
  expect(scenarioFrom({ ...LEAST, compare, stop: { metric: "ber" } }).stop.metric).toBe("ber");
});

test.each(["TDL-A", "TDL-B", "TDL-C"])("%s scaled to a switch's threshold is at it", (model) => {
  const mapping = { method: "switched", by: "delaySpread", threshold: 300 };
  const { derived } = summaryOf({
    channel: { model, delaySpreadNs: 300 },
    pdsch: { mcs: 5, mapping },
  });
  expect(derived.mapping).toBe("spread (switched: 300 ns ≥ 300)");
});

test("a variant that switches by another quantity does not inherit the threshold", () => {
  const { derived } = summaryOf({
    pdsch: { mcs: 5, mapping: { method: "switched", by: "delaySpread", threshold: 500 } },
    variants: { other: { pdsch: { mapping: { by: "divisions", divisions: 4 } } } },
  });
  expect(derived.mapping).toBe("adjacent (switched: 4 divisions ≥ 3)");
});
