import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { carrierAndMapping, record } from "../../../support/arbitraries.js";
import { quickOrFull } from "../../../support/length.js";
import { curveOf, fixedTrials, simulateHere } from "../../../support/simulation.js";
import { vectors } from "../../../support/vectors.js";

const SMALL = { link: "pdsch", carrier: { resourceBlocks: 6 }, pdsch: { mcs: 5 } };
const ESTIMATORS = Object.fromEntries(
  ["ideal", "lmmse", "ls"].map((estimator) => [estimator, { receiver: { estimator } }]),
);
const errorsOf = (results, metric, variant) =>
  curveOf(results, metric, variant).points.map((point) => point.errors);
const gainOf = (results, name) => results.comparisons.find(({ variant }) => variant === name);

test("a noiseless chain returns its payload", async () => {
  const link = record({
    estimator: fc.constantFrom("ideal", "ls", "lmmse"),
    rx: fc.constantFrom(1, 2, 4),
    model: fc.constantFrom("AWGN", "flat", "EPA"),
    domain: fc.constantFrom("time", "frequency"),
    mcs: fc.integer({ min: 0, max: 20 }),
    rnti: fc.integer({ min: 0, max: 65_535 }),
    count: fc.integer({ min: 1, max: 4 }),
  });
  await fc.assert(
    fc.asyncProperty(carrierAndMapping(110), link, async ({ carrier, mapping }, drawn) => {
      const { estimator, rx, model, domain, mcs, rnti, count } = drawn;
      // The table's one odd entry: 328 bits, which a single RB cannot carry.
      fc.pre(mcs !== 6 || count > 1);
      const results = await simulateHere({
        link: "pdsch",
        carrier,
        antennas: { rx },
        channel: { model, domain },
        receiver: { estimator },
        pdsch: { mcs, rnti, mapping, allocation: { count } },
        snrDb: 100,
        stop: fixedTrials(8),
      });
      expect([errorsOf(results, "bler"), errorsOf(results, "ber")]).toEqual([[0], [0]]);
    }),
    { numRuns: quickOrFull(8, 60) },
  );
});

test("the largest block, of 13 code blocks, comes through", async () => {
  const wide = { carrier: { resourceBlocks: 110 }, pdsch: { mcs: 28 } };
  const results = await simulateHere({ ...SMALL, ...wide, snrDb: [10, 25], stop: fixedTrials(4) });
  expect(errorsOf(results, "bler")).toEqual([4, 0]);
});

test.each(Object.keys(ESTIMATORS))(
  "a hopeless SNR gives BLER 1 and BER ½ with %s",
  async (estimator) => {
    const results = await simulateHere({
      ...SMALL,
      receiver: { estimator },
      snrDb: [-100, -50],
      stop: fixedTrials(400),
    });
    expect(errorsOf(results, "bler")).toEqual([400, 400]);
    for (const metric of ["ber", "rawBer"]) {
      for (const { value } of curveOf(results, metric).points) expect(value).toBeCloseTo(0.5, 2);
    }
  },
);

test("BLER does not rise again at high SNR, where estimation errors and leakage rule", async () => {
  const results = await simulateHere({
    ...SMALL,
    channel: { model: "ETU", dopplerHz: 600 },
    pdsch: { mcs: 20 },
    variants: ESTIMATORS,
    snrDb: [20, 30, 45, 70, 100],
    stop: fixedTrials(400),
  });
  for (const estimator of Object.keys(ESTIMATORS)) {
    const [at20, at30, ...higher] = errorsOf(results, "bler", estimator);
    expect(at30).toBeLessThan(at20);
    expect(Math.max(...higher)).toBeLessThanOrEqual(at30);
  }
});

test("ideal beats lmmse, which beats ls", async () => {
  const results = await simulateHere({
    ...SMALL,
    channel: { model: "EVA", dopplerHz: 70 },
    variants: ESTIMATORS,
    snrDb: [2, 4, 6, 8, 10],
    stop: fixedTrials(1000),
    compare: { baseline: "lmmse", targets: [0.1] },
  });
  expect(gainOf(results, "ideal").low).toBeGreaterThan(0);
  expect(gainOf(results, "ls").high).toBeLessThan(0);
});

test("time and frequency domain agree where both are valid", async () => {
  const results = await simulateHere({
    ...SMALL,
    antennas: { rx: 2 },
    channel: { model: "ETU", dopplerHz: 70 },
    variants: { time: {}, frequency: { channel: { domain: "frequency" } } },
    snrDb: [-2, 0, 2],
    stop: fixedTrials(quickOrFull(1000, 3000)),
    compare: { targets: [0.1] },
  });
  const { low, high } = gainOf(results, "frequency");
  expect(Math.max(-low, high)).toBeLessThan(quickOrFull(0.1, 0.06));
});

test("spreading gains on a selective channel, and nothing on a flat one", async () => {
  const gainOn = async (model) => {
    const results = await simulateHere({
      link: "pdsch",
      channel: { model, domain: "frequency" },
      pdsch: { mcs: 5, allocation: { count: 4 } },
      variants: { localized: {}, spread: { pdsch: { mapping: { method: "spread" } } } },
      snrDb: [2, 4, 6, 8, 10, 12],
      stop: fixedTrials(quickOrFull(800, 2000)),
      compare: { targets: [0.1] },
    });
    return gainOf(results, "spread");
  };
  expect((await gainOn("ETU")).low).toBeGreaterThan(1);
  expect(Math.abs((await gainOn("flat")).gainDb)).toBeLessThan(0.1);
});

test("a receiver copes with offsets only if it is built for them", async () => {
  const results = await simulateHere({
    ...SMALL,
    channel: { timingOffsetUs: 2, frequencyOffsetHz: 600 },
    variants: {
      unaware: {},
      tolerant: { receiver: { timingToleranceUs: 3, frequencyToleranceHz: 800 } },
      ideal: ESTIMATORS.ideal,
    },
    snrDb: 6,
    stop: fixedTrials(100),
  });
  expect(
    ["unaware", "tolerant", "ideal"].flatMap((name) => errorsOf(results, "bler", name)),
  ).toEqual([100, 0, 0]);
});

test("an SNR point's counts do not depend on the other points or variants", async () => {
  const scenario = {
    ...SMALL,
    channel: { model: "EVA" },
    pdsch: { mcs: 5, redundancyVersions: [0, 2] },
    stop: fixedTrials(200),
  };
  const alone = await simulateHere({ ...scenario, snrDb: 3 });
  const among = await simulateHere({ ...scenario, snrDb: [-5, 3, 9], variants: ESTIMATORS });
  for (const { metric, points } of alone.curves) {
    expect(curveOf(among, metric, "lmmse").points[1]).toEqual(points[0]);
  }
});

test.each(vectors("published-curves").pdsch.points)(
  "MCS $mcs on AWGN passes 10% BLER near srsRAN's $idealDb dB",
  async ({ mcs, idealDb }) => {
    const results = await simulateHere({
      link: "pdsch",
      ...ESTIMATORS.ideal,
      pdsch: { mcs },
      snrDb: [idealDb - 0.8, idealDb + 0.1],
      stop: fixedTrials(200),
    });
    const [below, above] = curveOf(results, "bler").points;
    expect(below.value).toBeGreaterThan(0.1);
    expect(above.value).toBeLessThan(0.1);
  },
);

describe("HARQ", () => {
  const harq = (redundancyVersions, settings) =>
    simulateHere({
      ...SMALL,
      ...ESTIMATORS.ideal,
      pdsch: { mcs: 9, redundancyVersions },
      compare: { targets: [0.1] },
      ...settings,
    });
  const neededDb = (results, metric) => curveOf(results, metric).crossings[0].snrDb;
  const onAwgn = { snrDb: { from: -3, to: 4, step: 0.25 }, stop: { errors: 60, maxTrials: 400 } };

  test("a repeat gains 3 dB on AWGN, and new parity more", async () => {
    const repeated = await harq([0, 0], onAwgn);
    const repeatedDb = neededDb(repeated, "residualBler");
    expect(Math.abs(neededDb(repeated, "bler") - repeatedDb - 3.01)).toBeLessThan(0.1);
    expect(neededDb(await harq([0, 2], onAwgn), "residualBler")).toBeLessThan(repeatedDb - 0.5);
  });

  test("throughput is blocks delivered over transmissions made", async () => {
    const results = await harq([0, 2], {
      channel: { model: "flat" },
      snrDb: 3,
      stop: fixedTrials(500),
    });
    const [[first], [residual]] = ["bler", "residualBler"].map((metric) =>
      errorsOf(results, metric),
    );
    expect(residual).toBeGreaterThan(0);
    expect(curveOf(results, "throughput").points[0].value).toBe((500 - residual) / (500 + first));
  });

  test("the channel goes on between transmissions: still, it gives no diversity", async () => {
    const fading = (dopplerHz) => ({
      channel: { model: "flat", dopplerHz, domain: "frequency" },
      snrDb: [2, 4, 6, 8, 10, 12, 14],
      stop: fixedTrials(quickOrFull(800, 3000)),
    });
    const still = await harq([0, 0], fading(0));
    expect(Math.abs(neededDb(still, "bler") - neededDb(still, "residualBler") - 3.01)).toBeLessThan(
      0.3,
    );
    // At J0's first zero the two are independent: 10% of one exponential is 0.105, of two 0.532.
    const moving = await harq([0, 0], fading(2.405 / (2 * Math.PI * 8e-3)));
    const gainDb = neededDb(moving, "bler") - neededDb(moving, "residualBler");
    expect(Math.abs(gainDb - 10 * Math.log10(0.532 / 0.105))).toBeLessThan(0.7);
  });
});

test("back to back, a still channel has each fade for the same time, however many transmissions it takes", async () => {
  const attempts = [1, 2, 3, 4];
  const versions = (count) => ({ pdsch: { redundancyVersions: [0, 2, 3, 1].slice(0, count) } });
  const results = await simulateHere({
    link: "pdsch",
    carrier: { resourceBlocks: 6 },
    channel: { model: "flat", domain: "frequency" },
    receiver: { estimator: "ideal" },
    pdsch: { mcs: 9 },
    snrDb: 2,
    stop: fixedTrials(300),
    variants: {
      ...Object.fromEntries(attempts.map((count) => [`of ${count}`, versions(count)])),
      stream: { pdsch: { ...versions(4).pdsch, backToBack: true } },
    },
  });
  const valueOf = (metric, variant) => curveOf(results, metric, variant).points[0].value;
  const lost = [1, ...attempts.map((count) => valueOf("residualBler", `of ${count}`))];
  const meanOfInverse = attempts.reduce(
    (total, count) => total + (lost[count - 1] - lost[count]) / count,
    0,
  );
  expect(Math.abs(valueOf("throughput", "stream") - meanOfInverse)).toBeLessThan(0.02);
  expect(valueOf("throughput", "of 4")).toBeLessThan(meanOfInverse - 0.15);
});
