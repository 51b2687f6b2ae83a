import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { simulationOf } from "../../../../dist/sim/links/simulations.js";
import { prepareJob } from "../../../../dist/sim/running/job.js";
import { jobOf } from "../../../../dist/sim/running/planning.js";
import { fullCases } from "../../../support/length.js";
import { randomBits } from "../../../support/signals.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  gridOf,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../support/simulation.js";
import { expectSameGrid, parseBits, vectors } from "../../../support/vectors.js";

const narrow = { link: "pdsch", carrier: { resourceBlocks: 6, controlSymbols: 3 } };
const ideal = { receiver: { estimator: "ideal" } };
const pointOf = (results, metric, variant) => curveOf(results, metric, variant).points[0];

test.each(vectors("grid-pdsch-common").cases)(
  "subframe $subframe matches the vector: $n_prb RB, $ports ports, $cp prefix",
  ({ mcs, rnti, allocation, ...vector }) => {
    const data = {
      link: "pdsch",
      carrier: {
        resourceBlocks: vector.n_prb,
        cellId: vector.cell_id,
        controlSymbols: vector.control_symbols,
        cyclicPrefix: vector.cp,
      },
      antennas: { tx: vector.ports },
      pdsch: { mcs, rnti, allocation, subframes: "all" },
    };
    expectSameGrid(gridOf(data, vector.subframe, parseBits(vector.payload)), vector.grid);
  },
);

test("in subframe 0, a block has the error rates of its code in the elements that are left", async () => {
  // Of 756 elements, the synchronisation signals take 144, and the broadcast channel 288 less 12 pilots.
  const codedBits = 2 * (756 - 144 - 276);
  const run = { snrDb: 2, stop: fixedTrials(1000) };
  const sent = await simulateHere({
    ...narrow,
    ...ideal,
    ...run,
    pdsch: { mcs: 3, subframes: [0] },
  });
  const code = await simulateHere({ link: "code", ...run, code: { infoBits: 328, codedBits } });
  expect(sent.variants[0].derived.highestCodeRate).toBeCloseTo(352 / codedBits, 4);
  // Q(√(10^0.2))
  expectRate(pointOf(sent, "rawBer"), 0.10403);
  expectRate(pointOf(sent, "bler"), pointOf(code, "bler").value, 5);
});

test.each([
  { antennas: { tx: 4 }, interferers: [{ cellId: 1, powerDb: -40 }] },
  { antennas: { tx: 2 }, receiver: { estimator: "ls" }, pilots: { balance: "scale", boostDb: 4 } },
  ...fullCases(
    { carrier: { resourceBlocks: 7, cyclicPrefix: "extended" }, pilots: { hopping: true } },
    { receiver: { frequencyCorrection: true }, pilots: { balance: "puncture", boostDb: 4 } },
  ),
])("with %j, no bit is wrong in any subframe at a high SNR", async (change) => {
  const results = await simulateHere({
    link: "pdsch",
    carrier: { resourceBlocks: 15 },
    pdsch: { mcs: 10, allocation: { start: 2, count: 5 }, subframes: "all" },
    snrDb: 30,
    stop: fixedTrials(20),
    ...change,
  });
  expect(["rawBer", "bler"].map((metric) => pointOf(results, metric).errors)).toEqual([0, 0]);
});

test("a retransmission comes eight subframes later, and adds to the first whatever its length", async () => {
  const pdsch = { mcs: 9, redundancyVersions: [0, 2] };
  const results = await simulateHere({
    ...narrow,
    ...ideal,
    pdsch,
    // 960 bits in 1512 and then 672 of subframe 0 need about 0.5 dB, and in twice 1512 about −1.5 dB.
    snrDb: [-0.7, 2],
    stop: fixedTrials(40),
    variants: { 2: { pdsch: { subframes: [2] } }, 1: { pdsch: { subframes: [1] } } },
  });
  const lost = (metric, variant) =>
    curveOf(results, metric, variant).points.map(({ value }) => value);
  expect([lost("bler", "2"), lost("residualBler", "2"), lost("residualBler", "1")]).toEqual([
    [1, 1],
    [1, 0],
    [0, 0],
  ]);
});

test("the loop finds its assignments in subframes 0 and 5", async () => {
  const results = await simulateHere({
    ...narrow,
    link: "harq",
    pdsch: { mcs: 3, subframes: [0, 5], redundancyVersions: [0] },
    snrDb: 15,
    stop: fixedTrials(20),
  });
  expect(pointOf(results, "bler")).toMatchObject({ errors: 0, value: 0 });
});

test("grid shows the block of the run, which is that of an ordinary subframe", () => {
  const sized = { ...narrow, pdsch: { modulation: "QPSK", transportBlockBits: 232 } };
  const rated = { ...narrow, pdsch: { modulation: "QPSK", codeRate: 0.17, subframes: "all" } };
  expect(variantOf(rated).summary.derived.payloadBits).toBe(232);
  expect(gridOf(rated, 0, randomBits(232))).toEqual(gridOf(sized, 0, randomBits(232)));
});

test.each([
  [{ mcs: 9, subframes: "all" }, "code rate of 1.429 in subframe 0"],
  [{ mcs: 2, subframes: [1], backToBack: true }, "cannot be a list with backToBack"],
  [{ mcs: 2, subframes: [10] }, "0 to 9"],
  [{ mcs: 2, ueCategory: 1, softBufferBits: 900 }, "one of the two"],
  [{ mcs: 9, softBufferBits: 992 }, "allowed: above 992"],
])("%j is refused", (pdsch, text) => {
  expect(problemsOf({ ...narrow, pdsch }).join()).toContain(text);
});

test("a category refuses a block that is too large, and is idle where the buffer holds all", () => {
  const wide = { link: "pdsch", carrier: { resourceBlocks: 100 }, snrDb: 0 };
  expect(problemsOf({ ...wide, pdsch: { mcs: 28, ueCategory: 2 } }).join()).toContain("51024");
  const isIdle = (ueCategory, redundancyVersions) =>
    scenarioFrom({ ...wide, pdsch: { mcs: 28, ueCategory, redundancyVersions } }).warnings.some(
      (warning) => warning.startsWith("pdsch.ueCategory has no effect"),
    );
  expect([isIdle(3, [0, 2]), isIdle(3, [0]), isIdle(4, [0, 2])]).toEqual([false, true, true]);
});

test.each([
  ["pdsch", 2, "39f1a7f1a7eb"],
  ["harq", 2, "a4ebce32c3dc"],
])("link %s keeps every digit with all subframes and a limited buffer", (link, ...pin) => {
  const job = jobOf(
    scenarioFrom({
      ...narrow,
      link,
      antennas: { tx: 2 },
      channel: { model: "ETU", dopplerHz: 300 },
      interferers: [{ cellId: 1, powerDb: -6, load: 0.5 }],
      pdsch: { mcs: 3, subframes: "all", softBufferBits: 700, redundancyVersions: [0, 2] },
      snrDb: [-3, 4],
    }),
  );
  const curves = [{ curve: 0, snrIndices: [0, 1] }];
  const sums = prepareJob(job)({ firstTrial: 5, trials: 20, curves });
  const digest = createHash("sha256").update(sums).digest("hex");
  expect([simulationOf(link).numerics, digest.slice(0, 12)]).toEqual(pin);
});
