import { describe, expect, test } from "vitest";
import { changeEachKey, faultsIn } from "../../support/changed-keys.js";
import { KEY_BASES } from "../../support/key-bases.js";
import { quickOrFull } from "../../support/length.js";
import { fixedTrials, scenarioFrom, simulateHere } from "../../support/simulation.js";

/** By link, the keys for which any other value is refused. */
const ONLY_REFUSED = {
  code: ["sampling", "channel.model", "antennas.tx", "antennas.rx", "receiver.estimator"],
  pdsch: ["sampling"],
  pusch: ["sampling", "antennas.tx", "pusch.cqi"],
  pdcch: ["sampling"],
  phich: [],
  pucch: [
    "antennas.tx",
    "receiver.combining",
    "receiver.frequencyCorrection",
    "receiver.earlierSubframes",
  ],
  harq: [
    "sampling",
    "pucch.format",
    // The loop's own user follows its grant.
    ...["resource", "activity"].map((key) => `pucch.users.0.${key}`),
    ...["start", "count", "step", "group", "sequence", "activity"].map(
      (key) => `phich.users.0.${key}`,
    ),
  ],
  cell: ["measure", "sampling"],
};

const QUICK_LINKS = ["code", "pdsch", "pusch", "pdcch"];
const LINKS = KEY_BASES.map((bases) => [bases[0].link, bases]);

test.each(
  quickOrFull(
    LINKS.filter(([link]) => QUICK_LINKS.includes(link)),
    LINKS,
  ),
)("each key of link %s gives other digits, a warning or a refusal", (link, bases) => {
  const outcomes = changeEachKey(bases, false);
  expect(faultsIn(outcomes)).toEqual([]);
  const unreached = [...outcomes].filter(([, tries]) =>
    tries.every(({ outcome }) => ["refused", "default"].includes(outcome)),
  );
  expect(unreached.map(([path]) => path)).toEqual(ONLY_REFUSED[link]);
});

const warningsOf = (data) => scenarioFrom({ snrDb: 0, ...data }).warnings;
const idleKeysOf = (data) =>
  warningsOf(data).flatMap((warning) => warning.match(/^\S+(?= has no effect: )/) ?? []);
const channel = { model: "EVA", dopplerHz: 5 };

describe("a setting that changes nothing", () => {
  const offsets = [
    { interleaver: 1 },
    { cellId: 0, interleaver: 2 },
    { cellId: 9, interleaver: 3 },
  ];

  test.each([
    [
      {
        link: "pusch",
        carrier: { controlSymbols: 3 },
        antennas: { correlation: "high" },
        channel,
        measure: "first",
        pusch: { mcs: 5 },
      },
      ["measure", "carrier.controlSymbols", "antennas.correlation"],
    ],
    [
      {
        link: "code",
        code: { type: "convolutional", infoBits: 40 },
        receiver: { turboIterations: 2 },
      },
      ["receiver.turboIterations"],
    ],
    [
      { link: "pdcch", pdcch: { mapping: { method: "cell-offset", offsets } } },
      ["pdcch.mapping.offsets[1].interleaver", "pdcch.mapping.offsets[2].interleaver"],
    ],
    [
      {
        link: "pdsch",
        carrier: { resourceBlocks: 24 },
        channel,
        pdsch: { mcs: 5, mapping: { method: "spread", rows: 3 } },
      },
      ["pdsch.mapping"],
    ],
    [
      { link: "pdsch", pdsch: { mcs: 5 }, carrier: { unusedElements: "empty" } },
      ["carrier.unusedElements"],
    ],
    [
      { link: "cell", cell: { localized: 1, scheduler: "max-sir", mapping: "edges" } },
      ["cell.scheduler", "cell.mapping"],
    ],
    [
      {
        link: "harq",
        harq: { direction: "uplink", feedback: "ideal" },
        pusch: { mcs: 5 },
        interferers: [{ cellId: 1 }],
      },
      ["interferers"],
    ],
  ])("is named in %j", (data, keys) => expect(idleKeysOf(data)).toEqual(keys));

  test("is left in peace if another variant needs it, or if it is the default", () => {
    const code = { link: "code", code: { infoBits: 40, codedBits: 200 }, measure: "all" };
    const viterbi = { code: { type: "convolutional" } };
    const receiver = { turboIterations: 2 };
    expect(idleKeysOf({ ...code, receiver, variants: { turbo: {}, viterbi } })).toEqual([]);
    expect(
      warningsOf({ ...code, variants: { turbo: {}, viterbi: { ...viterbi, receiver } } }),
    ).toEqual([
      "receiver.turboIterations has no effect: there is no turbo code here. (in variant viterbi)",
    ]);
  });

  test("is found after the run, where two variants are the same link", async () => {
    const { warnings } = await simulateHere({
      link: "pucch",
      channel,
      pucch: { users: 1 },
      variants: {
        aligned: { pucch: { mapping: "aligned" } },
        staggered: { pucch: { mapping: "staggered" } },
        lte: {},
      },
      snrDb: -12,
      stop: fixedTrials(800),
    });
    expect(warnings.filter((warning) => warning.startsWith("Every count"))).toEqual([
      expect.stringMatching(/same as in variant aligned.*\(in variant staggered\)$/),
    ]);
  });
});

describe("each key of the run changes the results", () => {
  const base = {
    link: "code",
    code: { infoBits: 40 },
    snrDb: [-6, -3, 0, 3],
    stop: { errors: 10, maxTrials: 256 },
    variants: { a: {}, b: { receiver: { turboIterations: 1 } } },
  };
  const resultsOf = async (change) => {
    const { curves, comparisons } = await simulateHere({
      ...base,
      ...change,
      stop: { ...base.stop, ...change.stop },
    });
    return { curves, comparisons };
  };

  test.each([
    { snrDb: [-6, -3, 0] },
    { stop: { errors: 100 } },
    { stop: { errors: undefined, precision: 0.1 } },
    { stop: { minTrials: 100 } },
    { stop: { maxTrials: 64 } },
    { stop: { metric: "ber", errors: 100 } },
    { stop: { floor: 0.5 } },
    { compare: { baseline: "b" } },
    { compare: { metric: "ber" } },
    { compare: { targets: [0.5] } },
    { sweep: { key: "code.infoBits", values: [40, 48] } },
  ])("%j", async (change) => expect(await resultsOf(change)).not.toEqual(await resultsOf({})));
});
