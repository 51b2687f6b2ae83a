// Quick points of the published curves. `npm run validate` has them in full.
import { expect, test } from "vitest";
import { curveOf, fixedTrials, simulateHere } from "../../../support/simulation.js";
import { vectors } from "../../../support/vectors.js";

const { turbo, cqi } = vectors("published-curves");

async function expectCrossingBetween(scenario, snrDb, target, trials) {
  const results = await simulateHere({
    link: "code",
    ...scenario,
    snrDb,
    stop: fixedTrials(trials),
  });
  const [below, above] = curveOf(results, "bler").points;
  expect(below.value).toBeGreaterThan(target);
  expect(above.value).toBeLessThan(target);
}

test.each(turbo.points.slice(0, 4))(
  "the turbo code has FER $fer within 0.05 dB of $ebN0Db dB",
  ({ ebN0Db, fer }) =>
    expectCrossingBetween(
      {
        code: { infoBits: 6144, codedBits: 18_444, crc: false, modulation: "BPSK" },
        receiver: { turboIterations: 6 },
      },
      [-0.05, 0.05].map((offsetDb) => ebN0Db - 4.774 + offsetDb),
      fer,
      600,
    ),
);

test.each(cqi.points)("CQI $cqi passes 10% near $snrDbAt10Percent dB", (point) => {
  const { bitsPerSymbol, infoBits, codedBits, snrDbAt10Percent } = point;
  const modulation = { 2: "QPSK", 4: "16QAM", 6: "64QAM" }[bitsPerSymbol];
  const snrDb = [snrDbAt10Percent - 0.7, snrDbAt10Percent + 0.2];
  return expectCrossingBetween({ code: { infoBits, codedBits, modulation } }, snrDb, 0.1, 300);
});

test("a hopeless SNR gives BLER 1 and BER ½, without a CRC too", async () => {
  const code = { infoBits: 40, crc: false };
  const results = await simulateHere({ link: "code", code, snrDb: -100, stop: fixedTrials(5000) });
  expect(curveOf(results, "bler").points[0].value).toBe(1);
  expect(curveOf(results, "ber").points[0].value).toBeCloseTo(0.5, 2);
});

test("a step that hides the waterfall gives a warning, and an interval that holds the gain", async () => {
  const compare = (snrDb) =>
    simulateHere({
      link: "code",
      code: { infoBits: 6120 },
      variants: { full: {}, hasty: { receiver: { turboIterations: 4 } } },
      snrDb,
      stop: fixedTrials(200),
      compare: { targets: [0.1] },
    });
  const [coarse, fine] = [
    await compare([-2, 0]),
    await compare({ from: -1.4, to: -0.8, step: 0.1 }),
  ];
  expect(coarse.warnings).toEqual([expect.stringContaining("A finer snrDb step will narrow it")]);
  expect(fine.comparisons[0].high).toBeLessThan(-0.1);
  expect(coarse.comparisons[0].low).toBeLessThan(fine.comparisons[0].low);
});

test("the convolutional code gains about 5 dB on uncoded BPSK at a bit error rate of 1e-4", async () => {
  const results = await simulateHere({
    link: "code",
    code: { type: "convolutional", infoBits: 1000, crc: false, modulation: "BPSK" },
    snrDb: [2.6, 3.6].map((ebN0Db) => ebN0Db - 4.771),
    stop: fixedTrials(2000),
  });
  // Uncoded BPSK needs an Eb/N0 of 8.4 dB.
  const [below, above] = curveOf(results, "ber").points;
  expect(below.low).toBeGreaterThan(1e-4);
  expect(above.high).toBeLessThan(1e-4);
});

test("a precision that maxTrials cuts short is warned of", async () => {
  const code = { type: "none", infoBits: 8, modulation: "BPSK" };
  const stop = { precision: 0.1, maxTrials: 500 };
  const { warnings } = await simulateHere({ link: "code", code, snrDb: [-5, 4], stop });
  expect(warnings).toContain("At 4 dB, stop.maxTrials came before stop.precision was reached.");
});
