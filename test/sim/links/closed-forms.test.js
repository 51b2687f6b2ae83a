// Uncoded error rates, through the whole chain, against the textbook.
import { expect, test } from "vitest";
import { awgnBitErrorRate, rayleighBitErrorRate } from "../../support/closed-forms.js";
import { fullCases } from "../../support/length.js";
import { curveOf, fixedTrials, simulateHere } from "../../support/simulation.js";

/** Within 3.5 standard errors, and those small enough for the test to mean something. */
function expectCurve(curve, rateAt, largestError) {
  expect(curve.points.length).toBeGreaterThan(0);
  for (const { snrDb, value, low, high } of curve.points) {
    const standardError = (high - low) / (2 * 1.96);
    expect(standardError / value).toBeLessThan(largestError);
    expect(Math.abs(value - rateAt(snrDb)), `at ${snrDb} dB`).toBeLessThan(3.5 * standardError);
  }
}

const SNRS = { BPSK: [-3, 3, 6], QPSK: [0, 6, 9], "16QAM": [3, 10, 15], "64QAM": [6, 15, 21] };
const uncodedPdsch = (modulation, allocation) => ({
  link: "pdsch",
  receiver: { estimator: "ideal", turboIterations: 1 },
  pdsch: { modulation, transportBlockBits: 16, allocation },
});

test.each(Object.keys(SNRS))("link code: %s on AWGN", async (modulation) => {
  const results = await simulateHere({
    link: "code",
    code: { type: "none", infoBits: 6000, modulation },
    snrDb: SNRS[modulation],
    stop: fixedTrials(2000),
  });
  expectCurve(curveOf(results, "ber"), (snrDb) => awgnBitErrorRate(modulation, snrDb), 0.01);
});

test.each([false, true])("link code: a block fails if any bit does (crc: %s)", async (crc) => {
  const results = await simulateHere({
    link: "code",
    code: { type: "none", infoBits: 50, crc },
    snrDb: [6, 9],
    stop: fixedTrials(50_000),
  });
  const rateAt = (snrDb) => 1 - (1 - awgnBitErrorRate("QPSK", snrDb)) ** (crc ? 74 : 50);
  expectCurve(curveOf(results, "bler"), rateAt, 0.02);
});

test.each([
  [6, "normal", "QPSK", 1],
  [6, "extended", "16QAM", 2],
  [15, "normal", "64QAM", 4],
  ...fullCases(
    [25, "normal", "QPSK", 2],
    [50, "extended", "QPSK", 1],
    [75, "normal", "16QAM", 1],
    [100, "normal", "64QAM", 1],
  ),
  [110, "normal", "QPSK", 1],
])(
  "pdsch on AWGN: %i RB, %s prefix, %s, %i antennas",
  async (resourceBlocks, cyclicPrefix, modulation, rx) => {
    const results = await simulateHere({
      ...uncodedPdsch(modulation),
      carrier: { resourceBlocks, cyclicPrefix },
      antennas: { rx },
      snrDb: SNRS[modulation].map((snrDb) => snrDb - 3 * Math.log2(rx)),
      stop: fixedTrials(Math.ceil(12_000 / resourceBlocks)),
    });
    expectCurve(
      curveOf(results, "rawBer"),
      (snrDb) => awgnBitErrorRate(modulation, snrDb, rx),
      0.015,
    );
  },
);

test.each([
  ["flat", "QPSK", 1, [0, 10, 16], "time"],
  ...fullCases(["flat", "QPSK", 2, [0, 6], "time"], ["flat", "QPSK", 4, [-4, 1], "time"]),
  ["flat", "16QAM", 2, [6, 12], "frequency"],
  ...fullCases(["EVA", "64QAM", 1, [12, 24], "time"], ["ETU", "QPSK", 4, [-4, 3], "frequency"]),
])("pdsch on Rayleigh: %s, %s, %i antennas", async (model, modulation, rx, snrDb, domain) => {
  const results = await simulateHere({
    ...uncodedPdsch(modulation),
    carrier: { resourceBlocks: 6 },
    antennas: { rx },
    channel: { model, dopplerHz: 5, domain },
    snrDb,
    stop: fixedTrials(15_000),
  });
  expectCurve(
    curveOf(results, "rawBer"),
    (atDb) => rayleighBitErrorRate(modulation, atDb, rx),
    0.035,
  );
});
