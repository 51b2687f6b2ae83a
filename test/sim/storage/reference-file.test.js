import { expect, test } from "vitest";
import { renderCsv } from "../../../dist/reports/csv.js";
import { LINK_METRICS } from "../../../dist/sim/links/metrics.js";
import { readReferences } from "../../../dist/sim/storage/reference-file.js";
import { createFolder } from "../../support/command.js";
import { storedResults } from "../../support/results.js";

const RUN = { metrics: LINK_METRICS.pdsch, scenario: { compare: { metric: "bler" } } };
const POINTS = [
  { snrDb: -1.5, value: 0.25 },
  { snrDb: 2, value: 0.005 },
];

function read(content, results = RUN) {
  const { write, path } = createFolder();
  write("lab.csv", content);
  return readReferences(`${path}/lab.csv`, results);
}

test.each([
  ["plain", "snrDb,bler\n-1.5,0.25\n2,0.005\n"],
  ["no head", "-1.5,0.25\n2,5e-3"],
  ["semicolons and decimal commas", "SNR (dB);BLER\r\n-1,5;0,25\r\n2;5,00E-03\r\n"],
  ["quoted decimal commas", 'SNR,FER\n"-1,5","0,25"\n2,"0,005"'],
  ["a title row", "Measured in March, room 2\n\nSNR;BLER\n−1,5;0,25\n2;0,005"],
  [
    "a title as a spreadsheet saves it",
    "Measured in March;;\n;;\nSNR;BLER;\n-1,5;0,25;\n;;\n2;0,005;\n",
  ],
  ["a title and no head", "Measured\n-1,5;0,25\n2;0,005"],
  ["a sep line", "sep=;\nSNR;BLER\n-1,5;0,25\n2;0,005"],
  [
    "tabs in UTF-16",
    Buffer.from("\ufeffEs/N0\tBlock error rate\r\n-1.5\t0.25\r\n2\t0.005", "utf16le"),
  ],
  ["spaces and comments", "# SNR BLER\n  -1.5   0.25\n# later\n   2.0   0.005\n"],
  ["percentages in the head", "SNR,BLER (%)\n-1.5,25\n2,0.5"],
  ["percentages and units in the cells", "SNR;BLER\n-1,5 dB;25 %\n2 dB;0,5%"],
  ["MATLAB's comments", "% measured in March\n% SNR BLER\n-1.5   0.25\n2   0.005"],
  ["a comment and no head", "% measured in March\n-1.5 0.25\n2 0.005"],
  ["spaces and a unit", "SNR (dB) BLER [%]\n-1.5 25\n2 0.5"],
  ["aligned heads of several words", "Rx SNR  Block error rate\n-1.5  0.25\n2 0.005"],
  ["numbered rows", "Nr.;C/N (dB);BLER\n1;-1,5;0,25\n2;2;0,005"],
  ["a data frame's index", ",snr_db,bler\n0,-1.5,0.25\n1,2,0.005"],
  ["a row of units", "SNR,BLER\n[dB],[%]\n-1.5,25\n2,0.5"],
  ["Markdown fences", "```csv\nSNR,BLER\n-1.5,0.25\n2,0.005\n```\n"],
  ["the SNR last, and gaps", "BLER,notes,SNR\n0.25,good,-1.5\nNaN,,0\n0.005,,2"],
  ["Eb/N0 beside Es/N0", "Eb/N0,Es/N0,FER\n0,-1.5,0.25\n3.5,2,0.005"],
])("%s", (_, content) => {
  expect(read(content)).toEqual({
    references: [{ name: "lab", metric: "bler", points: POINTS }],
    warnings: [],
  });
});

test("each column is a curve, on the metric that its head names", () => {
  const { references } = read(
    "SNR,srsRAN,load 50%,raw BER of ours,Residual BLER,70\n0,0.1,0.2,0.3,0.4,0.5\n1,,0.1,,,",
  );
  expect(
    references.map(({ name, metric, points }) => [
      name,
      metric,
      ...points.map(({ value }) => value),
    ]),
  ).toEqual([
    ["srsRAN", "bler", 0.1],
    ["load 50%", "bler", 0.2, 0.1],
    ["raw BER of ours", "rawBer", 0.3],
    ["lab", "residualBler", 0.4],
    ["70", "bler", 0.5],
  ]);
});

test("a head names the curves, with numbers too and above a row of units", () => {
  expect(read("SNR,a,b\ndB,-,-\n0,0.1,0.2").references.map(({ name }) => name)).toEqual(["a", "b"]);
  expect(read("SNR,5,70\n0,0.1,0.2").references.map(({ name }) => name)).toEqual(["5", "70"]);
});

test("a run's own results.csv gives its curves, with their intervals", () => {
  const results = storedResults("pdsch");
  const [{ variant, metric, points }] = results.curves;
  expect(read(renderCsv(results), results).references[0]).toEqual({
    name: variant,
    metric,
    points: points
      .filter(({ errors }) => errors > 0)
      .map(({ snrDb, value, low, high }) => ({ snrDb, value, low, high })),
  });
});

test.each([
  ["phich", "Bit error rate", "ber"],
  ["pdsch", "uncoded BER", "rawBer"],
  ["pdsch", "Pre-FEC BER", "rawBer"],
  ["harq", "Block error rate", "bler"],
  ["cell", "Throughput (Mb/s)", "cellThroughput"],
])("on %s, %s is %s", (link, head, metric) => {
  const { references } = read(`SNR,${head}\n0,0.1`, { ...RUN, metrics: LINK_METRICS[link] });
  expect(references).toMatchObject([{ metric }]);
});

test("a head in a comment names the metric, whatever it calls the SNR", () => {
  expect(read("# x BER\n0 0.1").references).toMatchObject([{ metric: "ber" }]);
});

test("what cannot be drawn is named", () => {
  expect(read("SNR,ours,NACK->ACK\n0,0.1,0.1\n1,0,0.1").warnings).toEqual([
    expect.stringContaining("the results have no nackToAck"),
    expect.stringContaining("zeros of ours"),
  ]);
});

test.each([
  ["", "has no row of numbers"],
  ["SNR,BLER\n1,0,25", "lab.csv:2: has more cells than the head"],
  ["1,0,25\n2,0,05", "lab.csv:1: 25 is no rate"],
  ["SNR,BLER\n1,0.5\n2,O.1", 'lab.csv:3: "O.1" is no number'],
  ["SNR,BLER\n1,O.5\n2,0.1", 'lab.csv:2: "O.5" is no number'],
  ["SNR,BLER\n1,0.5\n,0.1", "lab.csv:3: has a value but no SNR"],
  ["SNR,BLER\n,0.5\n2,0.1", "lab.csv:2: has a value but no SNR"],
  ["SNR,BLER\n#VALUE!,0.5\n2,0.1", 'lab.csv:2: "#VALUE!" is no number'],
  ["SNR,BLER\n1,0.5\n#REF!,0.1", 'lab.csv:3: "#REF!" is no number'],
  ["Eb/N0 (dB),BLER\n1,0.5", "allowed: Es/N0"],
  ["SNR per bit (Eb/N0),BLER\n1,0.5", "allowed: Es/N0"],
  ["SNR (linear),BLER\n1,0.5", "allowed: in dB"],
  ["SNR,Throughput (Mbps)\n1,0.5", "is a bit rate"],
  ["SNR Lab BLER Lab BER\n1 0.5 0.1", "lab.csv:2: has 3 cells for 5 columns"],
  ["SNR a b\n1 0.5 0.1\n2     0.1", "lab.csv:3: has 2 cells for 3 columns"],
  ["SNR,a,SNR,b\n1,0.5,2,0.5", "several columns of SNRs"],
  ["snr,value,low,high\n1,0.5,0.6,0.7", "not between its low and high"],
  ["metric,snr,value\nblur,1,0.5", 'no metric is called "blur"'],
  ['SNR,BLER\n1,"0.5', "not valid CSV"],
])("%j is refused", (content, message) => {
  expect(() => read(content)).toThrow(message);
});
