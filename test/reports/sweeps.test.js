import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { answerTable } from "../../dist/reports/answer-tables.js";
import { renderCsv, renderEnvelopeCsv, renderSummaryCsv } from "../../dist/reports/csv.js";
import { headlines } from "../../dist/reports/headlines.js";
import { reportPage } from "../../dist/reports/html/report.js";
import { renderSummary } from "../../dist/reports/terminal.js";
import { renderTable } from "../../dist/reports/terminal-table.js";
import { factored } from "../../dist/reports/text-table.js";
import { ratesOf, shannonBound, shortfallOf } from "../../dist/reports/throughput.js";
import { withRates } from "../../dist/sim/loading/rates.js";
import { storedResults } from "../support/results.js";
import { fixedTrials, simulateHere } from "../support/simulation.js";

const rowsOf = (csv) => parse(csv, { columns: true, cast: true });
const widthOf = (text) => Math.max(...text.split("\n").map(({ length }) => length));

const MCS = {
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  antennas: { rx: 2 },
  channel: { domain: "frequency" },
  receiver: { estimator: "ideal", turboIterations: 2 },
  pdsch: { mcs: 0, allocation: { count: 2 } },
  snrDb: "-10:2:8",
  stop: fixedTrials(32),
  compare: { targets: [0.5] },
  sweep: { key: "pdsch.mcs", values: "0:2:18" },
};
const mcs = await simulateHere(MCS);

describe("a sweep over the MCS", () => {
  test("is told in one sentence, one plot of all curves and one table", () => {
    expect(headlines(mcs, 0.5)).toEqual([
      expect.stringMatching(
        /^At 50% BLER, the SNR needed is -\d.\d\d dB \(MCS 0\) to \d.\d\d dB \(MCS 18\).$/,
      ),
    ]);
    const { figures, pictures } = reportPage(mcs);
    expect(figures.filter(({ leads }) => leads).map(({ name }) => name)).toEqual([
      "bler",
      "snr at 0.5",
      "spectral efficiency",
      "data rate",
    ]);
    expect(figures[0].data.filter(({ error_y }) => error_y)).toHaveLength(10);
    // All values have the same mapping.
    expect(pictures).toHaveLength(1);
    expect(answerTable(mcs).rows[2].slice(0, 3)).toEqual(["4", "QPSK", "120"]);
    expect(renderSummary(mcs).match(/┌/g)).toHaveLength(1);
  });

  test("has its SNRs, block sizes and rates in summary.csv", () => {
    const { snrDb, low, high } = mcs.curves.find(({ sweepValue }) => sweepValue === 4).crossings[0];
    // TS 36.213 table 7.1.7.2.1-1 has 120 bits for MCS 4 on 2 RB, which are 360 kHz.
    expect(rowsOf(renderSummaryCsv(mcs))[2]).toMatchObject({
      "pdsch.mcs": 4,
      target: 0.5,
      snrDb,
      snrLowDb: low,
      snrHighDb: high,
      payloadBits: 120,
      rateMbps: 0.12,
      bitsPerSecondPerHz: expect.closeTo(1 / 3, 5),
    });
  });

  test("has an envelope that is the best MCS at each simulated SNR, below Shannon's bound", () => {
    const rows = rowsOf(renderEnvelopeCsv(mcs));
    const curves = mcs.curves.filter(({ metric }) => metric === "throughput");
    for (const [point, { snrDb }] of curves[0].points.entries()) {
      const megabits = curves.map(
        ({ points }, value) =>
          (points[point].value * mcs.variants[value].derived.payloadBits) / 1000,
      );
      const row = rows.find((one) => one.snrDb === snrDb);
      expect(row.throughputMbps).toBeCloseTo(Math.max(...megabits), 4);
      expect(row.bitsPerSecondPerHz).toBeCloseTo(Math.max(...megabits) / 0.36, 3);
      expect(row["pdsch.mcs"]).toBe(2 * megabits.indexOf(Math.max(...megabits)));
    }
    expect(rows.filter((row) => row.bitsPerSecondPerHz >= row.shannonBitsPerSecondPerHz)).toEqual(
      [],
    );
    expect(rows.find(({ snrDb }) => snrDb === 0).shannonBitsPerSecondPerHz).toBeCloseTo(
      Math.log2(3),
      4,
    );
    expect(shannonBound(10 * Math.log10(7), 1)).toBeCloseTo(3, 12);
  });

  test("says how far the envelope may fall short where curves end early", () => {
    expect(shortfallOf(ratesOf(mcs))).toBe(0);
    const cut = ({ points, ...curve }) => ({
      ...curve,
      points: curve.sweepValue === 0 ? [{ ...points[0], value: 0.8 }] : points,
    });
    const results = { ...mcs, curves: mcs.curves.map(cut) };
    expect(shortfallOf(ratesOf(results))).toBeCloseTo(0.2, 12);
    expect(reportPage(results).html).toContain("up to 20% too low");
    expect(rowsOf(renderEnvelopeCsv(results))[1]).toMatchObject({ snrDb: -9.9, source: "held" });
  });
});

test("two keys give a matrix, a line for each value of the second, and an envelope for each bandwidth", async () => {
  const results = await simulateHere({
    ...MCS,
    sweep: [
      { key: "pdsch.mcs", values: [0, 9, 16] },
      { key: "pdsch.allocation.count", values: [2, 4] },
    ],
  });
  const neededDb = (pair) =>
    results.curves.find(({ sweepValue }) => String(sweepValue) === String(pair)).crossings[0].snrDb;
  const { head, rows } = answerTable(results);
  expect([head.slice(1), rows[1][1], parseFloat(rows[1][3])]).toEqual([
    ["MCS", "2 RB", "4 RB"],
    "9",
    expect.closeTo(neededDb([9, 4]), 2),
  ]);
  expect(reportPage(results).figures[1].data[1]).toMatchObject({
    name: "4 RB",
    x: [0, 9, 16],
    y: [0, 9, 16].map((value) => neededDb([value, 4])),
  });
  expect(ratesOf(results).families.map(({ bandwidthMhz }) => bandwidthMhz)).toEqual(
    [0.36, 0.72].map((mhz) => expect.closeTo(mhz, 4)),
  );
  expect(rowsOf(renderCsv(results)).at(-1)).toMatchObject({
    "pdsch.mcs": 16,
    "pdsch.allocation.count": 4,
  });
});

test.each([
  [
    "the key that sets the rate",
    {
      sweep: [
        { key: "antennas.tx", values: [1, 2] },
        { key: "pdsch.cqi", values: [3, 9] },
      ],
    },
    [
      ["1,3", "1,9"],
      ["2,3", "2,9"],
    ],
  ],
  [
    "both keys, if both do",
    {
      sweep: [
        { key: "pdsch.modulation", values: ["QPSK", "64QAM"] },
        { key: "pdsch.codeRate", values: [0.3, 0.7] },
      ],
    },
    [["QPSK,0.3", "QPSK,0.7", "64QAM,0.3", "64QAM,0.7"]],
  ],
  [
    "variants that differ in their MCS",
    { variants: { a: {}, b: { pdsch: { mcs: 9 }, description: "Faster" } } },
    [["a", "b"]],
  ],
  [
    "no variants on other channels",
    { variants: { a: {}, b: { pdsch: { mcs: 9 }, channel: { model: "flat" } } } },
    undefined,
  ],
  [
    "no key that changes the rate by the way",
    { pdsch: { cqi: 5 }, sweep: { key: "carrier.controlSymbols", values: [2, 4] } },
    undefined,
  ],
])("an envelope is taken over %s", async (_, change, families) => {
  const results = await simulateHere({
    ...MCS,
    sweep: undefined,
    snrDb: 0,
    stop: fixedTrials(1),
    ...change,
  });
  expect(
    ratesOf(results)?.families.map(({ choices }) =>
      choices.map(({ variant, sweepValue }) => String(sweepValue ?? variant)),
    ),
  ).toEqual(families);
});

test("an interrupted run has no envelope, and its summary says what it is", () => {
  const results = { ...mcs, complete: false };
  expect([renderEnvelopeCsv(results), rowsOf(renderSummaryCsv(results))[0].complete]).toEqual([
    undefined,
    "false",
  ]);
});

test("results that were stored without their rates get them again", () => {
  const variants = mcs.variants.map(({ derived, ...variant }) => ({
    ...variant,
    derived: Object.fromEntries(
      Object.entries(derived).filter(([key]) => !/Mbps|PerHz|receiveAntennas/.test(key)),
    ),
  }));
  expect(renderEnvelopeCsv({ ...mcs, variants })).toBeUndefined();
  expect(renderEnvelopeCsv(withRates({ ...mcs, variants }))).toBe(renderEnvelopeCsv(mcs));
});

test("results without a choice of rates have no envelope", () => {
  expect(["pdsch", "pucch"].map(storedResults).map(renderEnvelopeCsv)).toEqual([
    undefined,
    undefined,
  ]);
});

test("100 variants are counted in the verdict, and fit the terminal", async () => {
  const names = Array.from(
    { length: 100 },
    (_, place) => `${place % 2 ? "=" : "a "}variant-with-a-long-name-${place}`,
  );
  const results = await simulateHere({
    link: "code",
    code: { type: "none", infoBits: 20 },
    snrDb: "0:4:12",
    stop: fixedTrials(128),
    compare: { targets: [0.3] },
    variants: Object.fromEntries(
      names.map((name, place) => [name, { code: { modulation: place < 40 ? "QPSK" : "BPSK" } }]),
    ),
  });
  expect(headlines(results, 0.3)[0]).toBe(
    `At 30% BLER, against ${names[0]}: 60 better and 39 not distinguishable.`,
  );
  for (const width of [60, 80, 120])
    expect(widthOf(renderSummary(results, width))).toBeLessThanOrEqual(width);
  expect(renderSummaryCsv(results)).toContain(`\n'${names[1]},bler,0.3,`);
});

test("a table that is too wide goes on below, and loses no cell", () => {
  const cells = Array.from({ length: 30 }, (_, column) => `cell${column}.`);
  const text = renderTable(
    { head: ["row", ...cells.map((_, column) => String(column))], rows: [["mine", ...cells]] },
    60,
  );
  expect(widthOf(text)).toBeLessThanOrEqual(60);
  expect(text.match(/cell\d+\./g)).toEqual(cells);
  expect(text.match(/mine/g)).toHaveLength(text.match(/┌/g).length);
});

test("each fact is said once, beside the labels that it changes with", () => {
  const rows = ["0", "1"].flatMap((value) =>
    ["a", "b"].map((name) => [value, name, "ETU", `bits ${value}`, `map ${name}`, value + name]),
  );
  const { same, varying } = factored({
    head: ["MCS", "variant", "channel", "bits", "map", "both"],
    rows,
    labelColumns: 2,
  });
  expect(same.rows).toEqual([["channel", "ETU"]]);
  expect(varying.map(({ head, rows: own }) => [head.join(), own.length])).toEqual([
    ["MCS,bits", 2],
    ["variant,map", 2],
    ["MCS,variant,both", 4],
  ]);
});
