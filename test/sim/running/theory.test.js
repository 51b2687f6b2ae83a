// From a run's results to the lines of `plot.theory`.
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { theoryOf } from "../../../dist/sim/running/theory.js";
import { readResults } from "../../../dist/sim/storage/stored-results.js";
import { awgnBitErrorRate, rayleighBitErrorRate } from "../../support/closed-forms.js";
import { fullOnly } from "../../support/length.js";
import { storedResults } from "../../support/results.js";
import { fixedTrials, simulateHere } from "../../support/simulation.js";

const run = (scenario) => simulateHere({ snrDb: [0, 10], stop: fixedTrials(2), ...scenario });
const withPlot = (results, plot) => ({ ...results, scenario: { ...results.scenario, plot } });
const linesOf = ({ references }, metric) => references.filter((line) => line.metric === metric);
const released = (link) =>
  readResults(
    fileURLToPath(new URL(`../../stored/results-1-${link}-0.1.0.json.gz`, import.meta.url)),
  );

const UNCODED = { link: "code", code: { type: "none", infoBits: 120 } };
const SMALL = { carrier: { resourceBlocks: 6 }, channel: { model: "flat", domain: "frequency" } };
const PDSCH = { link: "pdsch", ...SMALL, pdsch: { mcs: 5, allocation: { count: 1 } } };

test("variants share a line, and its note says for which of them it is exact", async () => {
  const known = { receiver: { estimator: "ideal" } };
  const variants = { real: {}, known, two: { antennas: { rx: 2 } } };
  const results = await run({ ...PDSCH, variants, plot: { names: { known: "Genie" } } });
  const theory = theoryOf(results);
  const [one, two] = linesOf(theory, "rawBer");
  expect(theory.warnings).toEqual([]);
  expect(one).toMatchObject({ name: "theory, Rayleigh", theoryOf: ["real", "known"] });
  expect(one.note).toMatch(/exact for Genie, and otherwise a lower bound.*channel estimation\.$/);
  expect(one).not.toHaveProperty("sweepValue");
  expect(two).toMatchObject({ name: "bound, Rayleigh ×2", theoryOf: ["two"] });
  expect(two.note).not.toContain("exact");
  expect(two.points).toHaveLength(80);
  expect([two.points[0].snrDb, two.points.at(-1).snrDb]).toEqual([-1, 11]);
  for (const { snrDb, value } of two.points)
    expect(value / rayleighBitErrorRate("QPSK", snrDb, 2)).toBeCloseTo(1, 7);
  const outages = linesOf(theory, "bler");
  expect(outages.map(({ name }) => name)).toEqual(["outage (real)", "outage (two)"]);
  for (const { note } of outages) expect(note).toContain("a lower bound and no prediction");

  const chosen = theoryOf(withPlot(results, { variants: ["known"] }));
  expect(linesOf(chosen, "rawBer")).toMatchObject([
    { theoryOf: ["known"], note: expect.stringMatching(/: exact for these settings\.$/) },
  ]);
});

test("each value of a sweep has its own lines", async () => {
  const values = ["BPSK", "16QAM", "64QAM"];
  const results = await run({ ...UNCODED, sweep: { key: "code.modulation", values } });
  const lines = linesOf(theoryOf(results), "ber");
  expect(lines.map(({ sweepValue }) => sweepValue)).toEqual(values);
  for (const { sweepValue, points } of lines)
    for (const { snrDb, value } of points)
      expect(value / awgnBitErrorRate(sweepValue, snrDb)).toBeCloseTo(1, 6);
});

test("lines cover the axis, are dense in a close-up, and have no zeros", async () => {
  const results = await run(UNCODED);
  const pointsIn = (range) =>
    linesOf(theoryOf(withPlot(results, { x: { range } })), "ber")[0].points;
  const wide = pointsIn([-10, 40]);
  expect(wide[0].snrDb).toBe(-10);
  expect(wide.at(-1).value).toBeLessThan(1e-20);
  expect(pointsIn([4, 5]).filter(({ snrDb }) => snrDb >= 4 && snrDb <= 5).length).toBeGreaterThan(
    39,
  );
  for (const { value } of [...wide, ...pointsIn([-1e300, 1e300])])
    expect(value > 0 && value <= 0.5 + 1e-9).toBe(true);
});

test("a receiver that may say DTX more often gets no bound for NACK→ACK", async () => {
  const theory = theoryOf(await run({ link: "pucch", ...SMALL, pucch: { users: 1 } }));
  const [line] = linesOf(theory, "nackToAck");
  expect(line.name).toBe("ideal, Rayleigh");
  expect(line.note).toContain("neither a prediction nor a bound");
  expect(linesOf(theory, "ackMissed")[0].name).toBe("bound, Rayleigh");
});

const awgn = { channel: { model: "AWGN" } };
const repeated = { ...PDSCH.pdsch, backToBack: true, redundancyVersions: [0, 2] };

test.each([
  [
    { ...UNCODED, variants: { plain: {}, coded: { code: { type: "turbo" } } } },
    ["bler", "ber"],
    /code\.type: none has one\. \(in variant coded\)$/,
  ],
  [
    { ...PDSCH, ...awgn },
    ["rawBer"],
    /for bler: .*needs a fading channel\. It has one for rawBer\.$/,
  ],
  [{ ...PDSCH, pdsch: repeated }, [], /more blocks start on a good channel/],
  [
    { ...PDSCH, ...awgn, link: "harq" },
    [],
    /for residualBler: .* Nor for bler: .*fading channel\.$/,
  ],
  [
    {
      link: "pusch",
      ...SMALL,
      channel: { model: "EVA" },
      pusch: PDSCH.pdsch,
      plot: { metrics: ["rawBer"] },
    },
    ["bler"],
    /for rawBer: SC-FDMA/,
  ],
])("a main plot without a line gets one warning: %#", async (scenario, metrics, warning) => {
  const { references, warnings } = theoryOf(await run(scenario));
  expect(references.map(({ metric }) => metric)).toEqual(metrics);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ["code", [], 2],
  ["pdsch", ["bler", "rawBer"], 0],
  ["pusch", ["bler"], 0],
  ["pdcch", [], 1],
  ["phich", ["ackToNack", "nackToAck", "ber"], 0],
  ["pucch", ["ackMissed", "nackToAck", "dtxToAck"], 0],
  ["harq", ["bler"], 1],
  ["cell", [], 1],
])("released results of link %s have lines for %j", (link, metrics, warningCount) => {
  const results = released(link);
  const { references, warnings } = theoryOf(results);
  const drawn = new Set(references.map(({ metric }) => metric));
  expect([...drawn].filter((metric) => !metric.startsWith("worst"))).toEqual(metrics);
  expect(results.metrics.map(({ name }) => name)).toEqual(expect.arrayContaining([...drawn]));
  expect(warnings).toHaveLength(warningCount);
  for (const { value } of references.flatMap(({ points }) => points))
    expect(value > 0 && value <= 1).toBe(true);
});

fullOnly(test.each(["pdsch", "phich", "pucch"]))(
  "the first stored results of link %s have lines",
  (link) => {
    expect(theoryOf(storedResults(link)).references).not.toEqual([]);
  },
);

test.each([{ link: "sidelink" }, { antennas: { rx: 3 } }])(
  "a scenario with %j gives a warning",
  (change) => {
    const results = released("pdsch");
    expect(theoryOf({ ...results, scenario: { ...results.scenario, ...change } })).toEqual({
      references: [],
      warnings: [expect.stringMatching(/cannot be loaded: .*allowed/)],
    });
  },
);
