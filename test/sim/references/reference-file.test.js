import { describe, expect, test } from "vitest";
import { renderCsv } from "../../../dist/reports/csv.js";
import { reportPage } from "../../../dist/reports/html/report.js";
import { overlaid } from "../../../dist/reports/overlay.js";
import { simulationOf } from "../../../dist/sim/links/simulations.js";
import { readReferences } from "../../../dist/sim/references/reference-file.js";
import { createFolder } from "../../support/command.js";
import { storedResults } from "../../support/results.js";
import { fixedTrials, simulateHere } from "../../support/simulation.js";

const RUN = {
  metrics: simulationOf("pdsch").metrics,
  scenario: { compare: { metric: "bler" } },
  variants: [{ name: "ours", derived: {} }],
};
const POINTS = [
  { snrDb: -1.5, value: 0.25 },
  { snrDb: 2, value: 0.005 },
];

function read(content, results = RUN, { file = "lab.csv", runs } = {}) {
  const { write, path } = createFolder();
  write(file, content);
  return readReferences(`${path}/${file}`, results, runs);
}

/** Each as its name, its metric and its values. */
const curvesIn = ({ references }) =>
  references.map(({ name, metric, points }) => [name, metric, ...points.map(({ value }) => value)]);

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
  ["a Markdown table", "| SNR | PER |\n|---|---|\n| -1.5 | 0.25 |\n| 2 | 0.005 |"],
  ["units in a comment", "# E_s/N_0 | FER\n# (dB) | (%)\n# ---|---\n-1.5 | 25\n2 | 0.5"],
  ["heads that fill their columns", "# SNR [dB] PER  frames\n-1.5 0.25 400\n2 0.005 400"],
  ["a terminal's colours", "\u001b[1mSNR BLER\u001b[0m\n-1.5 \u001b[31m0.25\u001b[0m\n2 0.005"],
  ["closing words", "SNR BLER\n-1.5 0.25\n2 0.005\nElapsed time is 3.2 seconds."],
  ["other SNRs", "snr_linear,snr_db,snr_est,bler\n0.71,-1.5,-1.4,0.25\n1.58,2,2.2,0.005"],
  ["settings and times", "SNR,MCS,TBS,BLER,time (s)\n-1.5,3,328,0.25,4\n2,3,328,0.005,9"],
  ["Eb/N0 beside Es/N0", "Eb/N0,Es/N0,FER\n0,-1.5,0.25\n3.5,2,0.005"],
])("%s", (_, content) => {
  expect(read(content)).toEqual({
    references: [{ name: "lab", metric: "bler", points: POINTS }],
    account: expect.stringContaining("BLER from"),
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
  const { references } = read(`SNR,${head}\n0,0.1`, {
    ...RUN,
    metrics: simulationOf(link).metrics,
  });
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
  ["# EP || FER\n# ---||---\n0.4 || 0.5", 'has no column of SNRs: its first is "EP"'],
  ["Rx power (dBm),BLER\n-90,0.5", "has no column of SNRs"],
  ["name,snr,value\na,(2.5),0.5", '"(2.5)" is no number'],
  ["SNR,SER\n1,0.5", '"SER" is a symbol error rate'],
  ["SNR,1-BLER\n1,0.5", '"1-BLER" is a success rate'],
  ["SNR,outage\n1,0.5", '"outage" is an outage probability'],
  ["SNR,a,b\n1,50,30", "lab.csv:2: 50 is no rate"],
  ["SNR,BER,BLER\n1,0.1,50", "lab.csv:2: 50 is no rate"],
  ["SNR,errors,trials\n1,30,20", "lab.csv:2: 30 of 20 is no rate"],
  ["SNR,errors,trials\n1,3,20\n2,1,2O", 'lab.csv:3: "2O" is no number'],
  ["SNR,errors,bits,frames\n1,3,2000,20", "one of several ratios"],
  ["# SNR BER FER\n1 0.1 0.5\n# SNR FER BER\n2 0.4 0.01", "lab.csv:3: starts another table"],
  ["SNR (linear),BLER\n1,0.5", "allowed: in dB"],
  ["SNR,Throughput (Mbps)\n1,0.5", "is a bit rate"],
  ["SNR Lab BLER Lab BER\n1 0.5 0.1", "lab.csv:2: has 3 cells for 5 columns"],
  ["SNR a b\n1 0.5 0.1\n2     0.1", "lab.csv:3: has 2 cells for 3 columns"],
  ["SNR,a,SNR,b\n1,0.5,2,0.5", "several columns of SNRs"],
  ["snr,value,low,high\n1,0.5,0.6,0.7", "not between its low and high"],
  ["metric,snr,value\nblur,1,0.5", 'no metric is called "blur"'],
  ['SNR,BLER\n1,"0.5', "not valid CSV: a quotation mark is never closed"],
])("%j is refused", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

describe("columns of other quantities", () => {
  test("are passed over, and named", () => {
    const found = read(
      "snr_db,theoryBER,codedBER,code_rate,evm\n0,0.079,0.05,0.33,0.41\n2,0.038,0.004,0.33,0.33",
    );
    expect(curvesIn(found)).toEqual([
      ["theoryBER", "ber", 0.079, 0.038],
      ["codedBER", "ber", 0.05, 0.004],
    ]);
    expect(found.account).toContain('Passed over: "code_rate" and "evm".');
  });

  test.each([
    ...["SER", "ser_16qam", "theorySER", "Symbol error rate", "EVM (%)", "NMSE", "rate", "sigma"],
    ...["BER std", "runtime", "Throughput (Mb/s)", "success rate", "Pfa", "avg_iterations"],
  ])("%s is no BLER, and gets a warning", (head) => {
    const found = read(`SNR,BER,${head}\n-2,0.02,0.0396\n-1,0.001,0.002`);
    expect(curvesIn(found)).toEqual([["lab", "ber", 0.02, 0.001]]);
    expect(found.warnings).toEqual([expect.stringContaining(`"${head}" is`)]);
  });

  test.each([
    ["0.3,0.3,0.3", "is the same at every SNR"],
    ["0.1,0.2,0.3", "rises with the SNR"],
  ])("beside a named metric, an unknown column of %s %s", (cells, reason) => {
    const rows = cells.split(",").map((cell, snrDb) => `${snrDb},0.1,${cell}`);
    const found = read(["SNR,BER,alpha", ...rows].join("\n"));
    expect(curvesIn(found)).toEqual([["lab", "ber", 0.1, 0.1, 0.1]]);
    expect(found.warnings).toEqual([expect.stringContaining(reason)]);
  });

  test.each([
    ...["MCS 5", "rate 1/2", "R=1/3", "MMSE", "8 iterations", "40 bits", "time domain", "EVM 8%"],
    ...["Doppler 70 Hz", "no EVM", "user 1", "lower bound", "10 Mbps", "per-user", "low rate"],
    ...["log-MAP", "EP", "CFO"],
  ])("%s still names a curve", (head) => {
    expect(curvesIn(read(`SNR,ours,${head}\n0,0.5,0.4\n1,0.2,0.1`))).toEqual([
      ["ours", "bler", 0.5, 0.2],
      [head, "bler", 0.4, 0.1],
    ]);
  });

  test.each(["metric", "series"])("may be rows, named in a column %s", (head) => {
    const found = read(`${head},snr,value\nBER,0,0.1\nSER,0,0.2`);
    expect(curvesIn(found).map((curve) => curve.slice(1))).toEqual([["ber", 0.1]]);
    expect(found.warnings).toEqual([expect.stringContaining('"SER" is a symbol error rate')]);
  });
});

test("a column without a metric takes that of its file's name, and theory that of its neighbour", () => {
  expect(curvesIn(read("SNR,turbo\n0,0.1", RUN, { file: "ber_results.csv" }))).toEqual([
    ["turbo", "ber", 0.1],
  ]);
  expect(curvesIn(read("SNR,BER,theory\n0,0.1,0.2"))[1]).toEqual(["theory", "ber", 0.2]);
  expect(read("SNR,BER,mine\n0,0.1,0.2").warnings).toEqual([
    expect.stringContaining('"mine" names no metric, and is drawn as BLER'),
  ]);
});

describe("rows", () => {
  test.each([
    "name,snr,value\na,1,0.5\na,2,0.1\nTotal,3,0.6",
    "name,snr,value\na,1,0.5\na,2,0.1\na Total,3,0.6\nGrand Total,,0.6",
    "name,snr,value\na,1,0.5\na,2,0.1\nAverage,2,0.3",
    "SNR,a\n1,0.5\n2,0.1\nSum,1.6",
  ])("that sum up are no points: %j", (content) => {
    const found = read(content);
    expect(curvesIn(found)).toEqual([["a", "bler", 0.5, 0.1]]);
    expect(found.warnings[0]).toMatch(/lab.csv:4: the row ".+" is passed over/);
  });

  test("of a curve that is called total are kept", () => {
    const found = read("name,snr,value\na,1,0.5\ntotal,1,0.6\na,2,0.1\ntotal,2,0.2");
    expect(curvesIn(found)[1]).toEqual(["total", "bler", 0.6, 0.2]);
  });

  test("whose names differ only in spelling are warned of", () => {
    expect(read("name,snr,value\nlab,1,0.5\nLAB,2,0.1").warnings).toEqual([
      expect.stringContaining('"lab" and "LAB" are drawn as two curves'),
    ]);
  });

  test("are parted into curves by the settings that differ", () => {
    const found = read(
      "mod,MCS,SNR,BLER,time\nQPSK,3,0,0.5,1\nQPSK,3,1,0.1,2\nQPSK,4,0,0.7,3\nQPSK,4,1,0.2,4",
    );
    expect(curvesIn(found)).toEqual([
      ["MCS 3", "bler", 0.5, 0.1],
      ["MCS 4", "bler", 0.7, 0.2],
    ]);
    expect(read("SNR,BLER\n0,0.5\n0,0.7").warnings[0]).toContain("several values at one SNR");
  });
});

describe("counts", () => {
  // Clopper and Pearson's intervals for 100 of 200 and 100 of 2500.
  const COUNTED = [
    { snrDb: -2, value: 0.5, low: expect.closeTo(0.4287, 4), high: expect.closeTo(0.5713, 4) },
    { snrDb: -1, value: 0.04, low: expect.closeTo(0.0327, 4), high: expect.closeTo(0.0484, 4) },
  ];
  const BARS = `title=A code, "fast"; 8 iterations
# ------|-------||------|------|-----|---------|---------||---------|---------
# Es/N0 | Eb/N0 ||  FRA |   BE |  FE |     BER |     FER || SIM_THR |    ET/RT
#  (dB) |  (dB) ||      |      |     |         |         ||  (Mb/s) | (hhmmss)
# ------|-------||------|------|-----|---------|---------||---------|---------
  -2.00 |  1.01 ||  200 | 4000 | 100 | 2.0e-02 | 5.0e-01 ||     0.5 | 00h00'01
  -1.00 |  2.01 || 2500 | 2500 | 100 | 1.0e-03 | 4.0e-02 ||     0.4 | 00h00'07 x`;

  test.each([
    "SNR;MCS;TBS;rate;err0;trials0;err1;trials1\n-2;3;1000;0.2;100;200;9;100\n-1;3;1000;0.2;100;2500;0;100",
    "snr,numBlockErrors,numBlocks\n-2,100,200\n-1,100,2500\n0,0,0",
    'snr,errors,trials\n-2,100,200\n-1,100,"2,500"',
    "snr;errors;trials\n-2;100;200\n-1;100;2 500",
    "snr,errors,trials\n-2,100.000,200.000\n-1,100.000,2500.000",
    "snr,value,errors,trials\n-2,0.5,100,200\n-1,0.04,100,2.5e3",
  ])("give a rate and its interval: %j", (content) => {
    expect(read(content).references).toEqual([{ name: "lab", metric: "bler", points: COUNTED }]);
  });

  test("give their interval to the rate beside them, and the account says so", () => {
    const found = read(BARS);
    expect(curvesIn(found)[0]).toEqual(["lab", "ber", 0.02, 0.001]);
    expect(found.references.slice(1)).toEqual([{ name: "lab", metric: "bler", points: COUNTED }]);
    expect(found.account).toContain(
      'SNR from "Es/N0"; BER from "BER"; BLER from "FER", with intervals from "FE" over "FRA". Passed over: "Eb/N0", "BE", "SIM_THR" and "ET/RT (hhmmss)".',
    );
  });

  test("are a curve beside one with a name of its own", () => {
    expect(curvesIn(read("SNR,frame errors,frames,prototype\n0,100,200,0.45"))).toEqual([
      ["prototype", "bler", 0.45],
      ["lab", "bler", 0.5],
    ]);
  });

  test("of different things make no rate", () => {
    const found = read("#  SNR [dB]  BER  PER  bit errs  packets\n-2 0.02 0.5 4000 200");
    expect(found.references.map(({ metric, points }) => [metric, points])).toEqual([
      ["ber", [{ snrDb: -2, value: 0.02 }]],
      ["bler", [{ snrDb: -2, value: 0.5 }]],
    ]);
  });

  test("that contradict a rate are warned of, and give it no interval", () => {
    const { references, warnings } = read("SNR,FER,frame errors,frames\n0,0.3,100,200");
    expect(references[0].points).toEqual([{ snrDb: 0, value: 0.3 }]);
    expect(warnings).toEqual([expect.stringContaining('differs from "FER"')]);
  });

  test("of bits get a wider interval if they failed in few blocks", () => {
    const [singly, together] = ["", ",block errors"].map((more) =>
      read(`SNR,bit errors,bits${more}\n0,1000,1e6${more && ",20"}`),
    );
    // Those of Poisson counts of 1000 and of 10.
    expect(singly.references[0].points[0].high).toBeCloseTo(0.001064, 6);
    expect(together.references[0].points[0].high).toBeCloseTo(0.00184, 5);
    expect(singly.account).toContain("as if bits failed singly");
  });

  test("against another code rate than the run's are warned of", () => {
    const runAt = (snrMinusEbN0Db) => ({ ...RUN, variants: [{ derived: { snrMinusEbN0Db } }] });
    expect(read(BARS, runAt(0)).warnings).toContainEqual(
      expect.stringContaining("is -3.01 dB and the run's 0.00 dB"),
    );
    expect(read(BARS, runAt(-3)).warnings.join()).not.toContain("Eb/N0");
  });
});

describe("Eb/N0", () => {
  const snrsIn = ({ references }) => references.map(({ points }) => points[0].snrDb);
  const near = (ratio) => expect.closeTo(10 * Math.log10(ratio), 2);
  const short = (settings) => simulateHere({ snrDb: [0, 1], stop: fixedTrials(1), ...settings });
  const CODE = { link: "code", code: { infoBits: 40, codedBits: 160, modulation: "QPSK" } };
  const CONTROL = { carrier: { resourceBlocks: 6 }, channel: { model: "AWGN" } };

  test.each(["E_b/N_0 [dB]", "EbNo", "ebn0_db", "EbNodB", "$E_b/N_0$", "SNR per bit (Eb/N0)"])(
    "%s is moved by the bits an element of a stored run",
    (head) => {
      const results = storedResults("pdsch");
      const { payloadBits, resourceElements } = results.variants[0].derived;
      const found = read(`${head},BLER\n0,0.5`, { ...results, variants: [results.variants[0]] });
      expect(snrsIn(found)).toEqual([near(payloadBits / resourceElements)]);
      expect(found.account).toContain("dB to Es/N0");
    },
  );

  test.each([
    [CODE, 40 / 80],
    [
      { link: "pdcch", pdcch: { payloadBits: 27, users: [{ elements: 2, powerDb: 10 }] } },
      2.7 / 72,
    ],
    [{ link: "phich", phich: { energyPerBitDb: 10 } }, 1 / 10],
    [{ link: "pucch", pucch: { format: "1b", users: 1 } }, 2 / 96],
  ])("on %j it is moved by %f", async (settings, ratio) => {
    const results = await short(settings === CODE ? CODE : { ...CONTROL, ...settings });
    expect(snrsIn(read("Eb/N0,theirs\n0,0.5", results))).toEqual([near(ratio)]);
  });

  test("follows the values of a sweep, each on its own plot", async () => {
    const results = await short({ ...CODE, sweep: { key: "code.infoBits", values: [40, 80] } });
    const { references } = read("Eb/N0,theirs\n0,0.5", results);
    const { figures, html } = reportPage(results, { references });
    const drawn = figures.flatMap(({ name, data }) =>
      data.filter((trace) => trace.name === "theirs").map(({ x }) => [name, x]),
    );
    expect(drawn).toEqual([
      ["bler code.infoBits = 40", [near(0.5)]],
      ["bler code.infoBits = 80", [near(1)]],
    ]);
    expect(html).toContain("moved by -3.01 dB");
  });

  test("is refused where the curves of a plot differ in it, or have none", async () => {
    const content = "Eb/N0,BLER\n0,0.5";
    const mixed = await short({ ...CODE, variants: { a: {}, b: { code: { infoBits: 80 } } } });
    expect(() => read(content, mixed)).toThrow("is -3.01 dB for a but 0.00 dB for b");
    const runs = [await short(CODE), storedResults("pdsch")];
    const overlay = overlaid(runs.map((results, label) => ({ label: String(label), results })));
    expect(() => read(content, overlay, { runs })).toThrow("of run 2");
    expect(() => read(content)).toThrow("ours has no one energy a bit");
  });
});
