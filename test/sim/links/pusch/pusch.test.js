import { describe, expect, test } from "vitest";
import { awgnBitErrorRate, rayleighBitErrorRate } from "../../../support/closed-forms.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  gridOf,
  problemsOf,
  simulateHere,
  variantOf,
} from "../../../support/simulation.js";
import { expectSameGrid, parseBits, vectors } from "../../../support/vectors.js";

const puschWith = (pusch, rest) => ({
  link: "pusch",
  carrier: { resourceBlocks: 6 },
  pusch,
  ...rest,
});
const pointOf = async (data, metric, trials) =>
  curveOf(await simulateHere({ ...data, stop: fixedTrials(trials) }), metric).points[0];

test.each(vectors("grid-pusch").cases)(
  "the grid of MCS $mcs on $allocation.count RB, version $rv",
  (vector) => {
    const {
      mcs,
      rnti,
      rv,
      allocation: { start, count },
    } = vector;
    const data = puschWith(
      { mcs, rnti, allocation: { start, count }, redundancyVersions: [rv] },
      { carrier: { resourceBlocks: vector.n_prb, cellId: vector.cell_id } },
    );
    expect(variantOf(data).summary.derived).toMatchObject({
      payloadBits: vector.tbs,
      codedBits: vector.G,
    });
    // The vectors leave out values that round to zero, and are stated to hold to 2e-3.
    const grid = gridOf(data, vector.subframe, parseBits(vector.payload));
    expectSameGrid(
      grid.filter(([, , , real, imaginary]) => Math.hypot(real, imaginary) > 1e-4),
      vector.grid,
      2e-3,
    );
  },
);

test.each([
  ["QPSK", "normal", 4],
  ["16QAM", "extended", 11],
  ["64QAM", "normal", 17],
])("%s with the %s prefix has its closed form on AWGN", async (modulation, cyclicPrefix, snrDb) => {
  const data = puschWith(
    { modulation, transportBlockBits: 100, allocation: { start: 3, count: 5 } },
    { carrier: { resourceBlocks: 15, cyclicPrefix }, receiver: { estimator: "ideal" }, snrDb },
  );
  expectRate(await pointOf(data, "rawBer", 200), awgnBitErrorRate(modulation, snrDb));
});

test("two antennas on flat fading have theirs", async () => {
  const data = puschWith(
    { modulation: "QPSK", transportBlockBits: 40, allocation: { count: 1 } },
    { antennas: { rx: 2 }, channel: { model: "flat" }, receiver: { estimator: "ideal" }, snrDb: 3 },
  );
  expectRate(await pointOf(data, "rawBer", 3000), rayleighBitErrorRate("QPSK", 3, 2));
});

test.each(["ls", "lmmse"])(
  "%s decodes 64QAM on fading at high SNR, and nothing at a hopeless one",
  async (estimator) => {
    const results = await simulateHere(
      puschWith(
        { mcs: 24, redundancyVersions: [0, 2] },
        {
          antennas: { rx: 2 },
          channel: { model: "EVA", dopplerHz: 5 },
          receiver: { estimator },
          snrDb: [-100, 50],
          stop: fixedTrials(40),
        },
      ),
    );
    expect(curveOf(results, "bler").points.map(({ value }) => value)).toEqual([1, 0]);
    expect(curveOf(results, "rawBer").points[0].value).toBeCloseTo(0.5, 2);
  },
);

test("without an end, the allocation is the largest that can be spread", () => {
  const data = puschWith({ mcs: 0, allocation: { start: 2 } }, { carrier: { resourceBlocks: 25 } });
  expect(variantOf(data).summary.derived.allocation).toBe("20 RB from 2");
});

test.each([
  [
    { mcs: 0, allocation: { count: 7 } },
    {},
    "7 RB cannot be spread by the DFT; allowed: a product of 2, 3 and 5, such as 6 or 8 RB",
  ],
  [{ mcs: 0, mapping: { method: "spread" } }, {}, "pusch.mapping: unknown key"],
  [{ mcs: 0 }, { antennas: { tx: 2 } }, "transmit diversity is for the downlink"],
  [
    { modulation: "QPSK", transportBlockBits: 9000 },
    {},
    "pusch.transportBlockBits: gives a code rate of",
  ],
])("%j %j is refused", (pusch, rest, message) => {
  expect(problemsOf({ link: "pusch", pusch, snrDb: 0, ...rest })).toEqual([
    expect.stringContaining(message),
  ]);
});

describe.each(["pusch", "pdsch"])("a frequency shift on %s", (link) => {
  const rawBerWith = (channel, receiver) =>
    pointOf(
      { link, [link]: { mcs: 0 }, carrier: { resourceBlocks: 6 }, channel, receiver, snrDb: 4 },
      "rawBer",
      300,
    );
  const offset = { frequencyOffsetHz: 700 };

  test("ruins an estimator that does not expect it", async () => {
    expect((await rawBerWith(offset, {})).value).toBeGreaterThan(0.2);
  });

  test.each([
    ["an offset", offset, { frequencyCorrection: true }],
    ["the train", { model: "HST" }, {}],
  ])("of %s costs under 0.4 dB once it is corrected", async (_, channel, receiver) => {
    const { low, high } = await rawBerWith(channel, receiver);
    expect(low).toBeGreaterThan(awgnBitErrorRate("QPSK", 4));
    expect(high).toBeLessThan(awgnBitErrorRate("QPSK", 3.6));
  });
});
