import { expect, test } from "vitest";
import { viewTrial } from "../../../dist/sim/signals/trial-view.js";
import { scenarioFrom } from "../../support/simulation.js";

const viewOf = (data, snrDb) => viewTrial(scenarioFrom(data), 5, snrDb).signals[0];
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const meanPowerDb = ({ frequenciesMhz, levelsDb }, from, to) =>
  10 *
  Math.log10(
    mean(
      levelsDb
        .filter((_, bin) => frequenciesMhz[bin] > from && frequenciesMhz[bin] < to)
        .map((level) => 10 ** (level / 10)),
    ),
  );

test.each([
  { link: "pdsch", pdsch: { mcs: 0 } },
  { link: "pdsch", pdsch: { mcs: 0 }, antennas: { tx: 2 } },
  { link: "pusch", pusch: { mcs: 0 } },
  { link: "pdcch", pdcch: {} },
  { link: "harq", harq: { direction: "downlink" }, pdsch: { mcs: 0 } },
  { link: "harq", harq: { direction: "uplink" }, pusch: { mcs: 0 } },
  { link: "cell", cell: { localized: 0, distributed: [{ mcs: 0, count: 8 }], subframes: 2 } },
])("the constellation of $link is QPSK with the noise of its SNR", (data) => {
  const { real, imaginary } = viewOf(
    { ...data, receiver: { estimator: "ideal" } },
    20,
  ).constellation;
  const errorPower =
    2 * mean([...real, ...imaginary].map((part) => (Math.abs(part) - Math.SQRT1_2) ** 2));
  expect(10 * Math.log10(errorPower)).toBeCloseTo(-20, 0);
});

test("the spectrum is at 0 dB in the allocation, and low elsewhere", () => {
  const { spectrum } = viewOf(
    { link: "pusch", pusch: { mcs: 0, allocation: { start: 0, count: 10 } } },
    0,
  );
  expect(meanPowerDb(spectrum, -2.2, -0.5)).toBeCloseTo(0, 0);
  expect(meanPowerDb(spectrum, 0.5, 2.2)).toBeLessThan(-25);
});

test("two paths 1 µs apart give a response that repeats every MHz", () => {
  const taps = [0, 1000].map((delayNs) => ({ delayNs, powerDb: 0 }));
  const { responses } = viewOf(
    { link: "pdsch", pdsch: { mcs: 0 }, antennas: { rx: 2 }, channel: { model: "custom", taps } },
    0,
  );
  expect(responses).toHaveLength(2);
  for (const { frequenciesMhz, levelsDb } of responses) {
    const levelAt = (mhz) =>
      levelsDb[frequenciesMhz.findIndex((one) => Math.abs(one - mhz) < 1e-6)];
    expect(levelAt(1.2)).toBeCloseTo(levelAt(-1.8), 1);
    expect(Math.max(...levelsDb) - Math.min(...levelsDb)).toBeGreaterThan(3);
  }
});

test("pucch has its channel at the band edges alone, and no constellation", () => {
  const { constellation, responses } = viewOf({ link: "pucch", pucch: {} }, 0);
  expect(constellation).toBeUndefined();
  expect(responses[0].levelsDb).toEqual([...Array(12).fill(0), null, ...Array(12).fill(0)]);
});
