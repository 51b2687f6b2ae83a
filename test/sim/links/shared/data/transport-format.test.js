import { describe, expect, test } from "vitest";
import { recordScenario } from "../../../../../dist/sim/loading/record.js";
import { quickOrFull } from "../../../../support/length.js";
import {
  curveOf,
  fixedTrials,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../../support/simulation.js";
import { vectors } from "../../../../support/vectors.js";

/** An RB has 138 elements for data here. */
const downlink = (pdsch, rest) => ({
  link: "pdsch",
  carrier: { resourceBlocks: 15 },
  pdsch,
  ...rest,
});
const uplink = (pusch) => ({ link: "pusch", carrier: { resourceBlocks: 6 }, pusch });
const derivedOf = (data) => variantOf(data).summary.derived;
const VIENNA = vectors("published-curves").cqi.points;

describe("cqi", () => {
  // The last column of TS 36.213 Table 7.2.3-1, in bits an element.
  // prettier-ignore
  const EFFICIENCIES = [0.1523, 0.2344, 0.377, 0.6016, 0.877, 1.1758, 1.4766, 1.9141, 2.4063, 2.7305, 3.3223, 3.9023, 4.5234, 5.1152, 5.5547];
  const allCqis = (data) =>
    scenarioFrom({ ...data, sweep: { key: "pdsch.cqi", values: "1:15" } }).cases.map(
      ([{ summary }]) => summary.derived,
    );

  test("has the standard's efficiency, with no filler bits", () => {
    const all = allCqis(downlink({}, { carrier: { resourceBlocks: 100 } }));
    for (const [
      place,
      { cqi, payloadBits, codeBlocks, resourceElements, fillerBits },
    ] of all.entries()) {
      const bits = payloadBits + 24 + (codeBlocks > 1 ? 24 * codeBlocks : 0);
      expect([cqi, fillerBits]).toEqual([place + 1, 0]);
      // Half a step of the block sizes, and the table's rounding.
      expect(Math.abs(bits - EFFICIENCIES[place] * resourceElements)).toBeLessThan(33);
    }
  });

  // 7 RB have 966 elements, and Vienna's blocks 960. It rounds to bytes, and so has filler bits.
  const seven = { allocation: { count: 7 } };

  test("has the Vienna simulator's modulation, and its code rate within 2%", () => {
    for (const [place, { codedBits, codeRate }] of allCqis(downlink(seven)).entries()) {
      const theirs = VIENNA[place];
      expect(codedBits).toBe(966 * theirs.bitsPerSymbol);
      expect(Math.abs((codeRate * theirs.codedBits) / (theirs.infoBits + 24) - 1)).toBeLessThan(
        0.02,
      );
    }
  });

  test.each(quickOrFull([VIENNA[4]], VIENNA))(
    "$cqi passes 10% near Vienna's $snrDbAt10Percent dB",
    async ({ cqi, snrDbAt10Percent }) => {
      const results = await simulateHere({
        ...downlink({ cqi, ...seven }),
        channel: { model: "AWGN", domain: "frequency" },
        receiver: { estimator: "ideal" },
        snrDb: [snrDbAt10Percent - 0.7, snrDbAt10Percent + 0.2],
        stop: fixedTrials(300),
      });
      const [below, above] = curveOf(results, "bler").points;
      expect(below.value).toBeGreaterThan(0.1);
      expect(above.value).toBeLessThan(0.1);
    },
  );

  test("15 stays at a rate that terminals must decode", () => {
    const sweep = { key: "pdsch.allocation.count", values: "1:15" };
    expect(scenarioFrom(downlink({ cqi: 15 }, { sweep })).warnings).toEqual([]);
  });
});

describe("codeRate", () => {
  const third = { modulation: "QPSK", codeRate: "1/3", allocation: { count: 4 } };

  test("gives the block, and so the digits, of the size that it stands for", async () => {
    // A third of 4 × 138 × 2 bits is 368, less the CRC.
    const run = (pdsch) => simulateHere(downlink(pdsch, { snrDb: -1, stop: fixedTrials(20) }));
    const byRate = await run(third);
    expect(byRate.variants[0].derived).toMatchObject({ payloadBits: 344, codeRate: 0.3333 });
    const bySize = await run({ ...third, codeRate: undefined, transportBlockBits: 344 });
    expect(byRate.curves).toEqual(bySize.curves);
  });

  test.each([
    // A third of 4 × 144 × 2 bits is 384.
    [uplink(third), 360],
    [{ ...uplink(third), link: "harq", harq: { direction: "uplink" } }, 360],
    [{ ...downlink(third), link: "harq" }, 344],
  ])("works in %j", (data, bits) => expect(derivedOf(data).payloadBits).toBe(bits));

  test("as a fraction of 1024 is that CQI, in a sweep too", () => {
    const sweep = { key: "pdsch.codeRate", values: ["449/1024", 0.5] };
    const scenario = scenarioFrom(downlink({ modulation: "QPSK" }, { sweep }));
    expect(scenario.sweep.values).toEqual([449 / 1024, 0.5]);
    expect({ ...scenario.cases[0][0].summary.derived, cqi: 5 }).toEqual(
      derivedOf(downlink({ cqi: 5 })),
    );
  });

  test("warns where the smallest block is too large for it", () => {
    // 40 bits in 276.
    expect(scenarioFrom(downlink({ cqi: 1, allocation: { count: 1 } })).warnings).toEqual([
      expect.stringContaining("0.145, which is 90.3% off the 0.0762 asked for"),
    ]);
  });

  test("warns that holes shrink the block, which they do not with mcs", () => {
    const variants = { plain: {}, holes: { pilots: { balance: "puncture", holesPerBlock: 4 } } };
    const warningsOf = (pdsch) => scenarioFrom(downlink(pdsch, { variants })).warnings;
    expect(warningsOf({ mcs: 5 })).toEqual([]);
    expect(warningsOf({ cqi: 5 })).toEqual([
      expect.stringContaining("not at equal data rate"),
      expect.stringContaining("sends a smaller block"),
    ]);
  });
});

const FORMS = [
  { mcs: 5 },
  { cqi: 7 },
  { modulation: "QPSK", transportBlockBits: 100 },
  { modulation: "64QAM", codeRate: 0.5 },
];

test.each(FORMS)("%j is replaced by each other form, also in the record", (form) => {
  const variants = Object.fromEntries(FORMS.map((pdsch, place) => [`v${place}`, { pdsch }]));
  const scenario = scenarioFrom(downlink(form, { variants }));
  const formatsOf = ({ cases }) =>
    cases[0].map(({ settings: { pdsch } }) => {
      const { mcs, cqi, modulation, transportBlockBits, codeRate } = pdsch;
      return { mcs, cqi, modulation, transportBlockBits, codeRate };
    });
  expect(formatsOf(scenario)).toEqual(FORMS);
  expect(formatsOf(scenarioFrom(recordScenario(scenario)))).toEqual(FORMS);
});

test("a new size keeps the modulation, and a new modulation the size", () => {
  const { pdsch } = scenarioFrom(downlink(FORMS[2]), {
    set: ["pdsch.codeRate=2/3", "pdsch.modulation=16QAM"],
  }).cases[0][0].settings;
  expect(pdsch).toMatchObject({ modulation: "16QAM", codeRate: 2 / 3 });
  expect(pdsch).not.toHaveProperty("transportBlockBits");
});

test.each([
  [downlink({ cqi: 0 }), "pdsch.cqi: 0 is not allowed; allowed: a whole number from 1 to 15"],
  [downlink({ cqi: 3, mcs: 0 }), "pdsch.cqi: is given together with mcs"],
  [downlink({ cqi: 3, modulation: "QPSK" }), "pdsch.modulation: is given together with cqi"],
  [downlink({ ...FORMS[2], codeRate: 0.5 }), "codeRate: is given together with transportBlockBits"],
  [downlink({ codeRate: 0.5 }), "pdsch.modulation: is missing"],
  [downlink({ ...FORMS[3], codeRate: 449 }), "write 449/1024"],
  [downlink({ ...FORMS[3], codeRate: "1/0" }), '"1/0" is not allowed; allowed: a rate above 0'],
  [downlink({ ...FORMS[3], codeRate: "3/2" }), "1.5 is not allowed"],
  [
    uplink({ cqi: 7 }),
    "pusch.cqi: is for the downlink alone (CQI 7 is 16QAM at codeRate 378/1024)",
  ],
  [
    downlink(
      {},
      { sweep: { key: "pdsch.cqi", values: [1] }, variants: { a: { pdsch: FORMS[0] } } },
    ),
    "variants.a.pdsch.mcs: would have no effect",
  ],
])("%j is refused", (data, message) => {
  expect(problemsOf(data)).toEqual([expect.stringContaining(message)]);
});

test.each([
  // MCS 5 on 4 RB is 328 bits (TS 36.213 Table 7.1.7.2.1-1), in 720 kHz.
  ...[downlink, uplink, (pdsch) => ({ ...downlink(pdsch), link: "harq" })].map((link) => [
    { ...link({ mcs: 5, allocation: { count: 4 } }), antennas: { rx: 2 } },
    { rateMbps: 0.328, bitsPerSecondPerHz: 0.455556, receiveAntennas: 2 },
  ]),
  [
    { link: "code", code: { infoBits: 100, codedBits: 300, modulation: "16QAM" } },
    { bitsPerSecondPerHz: 1.33333, receiveAntennas: 1 },
  ],
])("%j has the data rate %j", (data, rates) => expect(derivedOf(data)).toMatchObject(rates));
