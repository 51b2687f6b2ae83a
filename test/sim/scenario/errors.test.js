import { expect, test } from "vitest";
import { problemsOf } from "../../support/simulation.js";

/** A valid scenario with one more line, or one replaced. That line is always the first. */
function scenarioWith(line) {
  const rest = ["link: pdsch", "pdsch: { mcs: 5 }", "snrDb: 0"];
  return [line, ...rest.filter((other) => other.split(":")[0] !== line.split(":")[0])].join("\n");
}

test("each problem has its file, line and key, what is wrong and what is allowed", () => {
  const text = `link: pdsch
snrDb: 0
channel:
  model: ETU
  dopler: 70
pdsch:
  mcs: 5
variants:
  good: {}
  bad:
    antennas:
      rx: 3
`;
  expect(problemsOf(text)).toEqual([
    "test.yaml:5: channel.dopler: unknown key for model ETU (did you mean dopplerHz?); allowed: model, dopplerHz, speedKmh, carrierGhz, timingOffsetUs, frequencyOffsetHz, domain",
    "test.yaml:12: variants.bad.antennas.rx: 3 is not allowed; allowed: 1, 2, 4",
  ]);
});

const mapped = (mapping) => `pdsch: { mcs: 5, mapping: { ${mapping} } }`;

test.each([
  ["sed: 4", "sed: unknown key for link pdsch (did you mean seed?)"],
  ["link: pdsh", 'link: "pdsh" is not allowed (did you mean pdsch?); allowed: code, pdsch'],
  ["channel: { model: EVB }", "(did you mean EVA?)"],
  ["channel: 5", "allowed: a section, such as { model: AWGN }"],
  ["channel: { dopplerHz: 5 }", "channel.dopplerHz: unknown key for the default model"],
  ["channel: { model: EVA, dopplerHz: .nan }", "channel.dopplerHz: NaN is not allowed"],
  ["channel: { model: EVA, speedKmh: 30 }", "channel.speedKmh: needs carrierGhz"],
  [
    "channel: { model: EVA, speedKmh: 30, carrierGhz: 2, dopplerHz: 5 }",
    "is given together with dopplerHz",
  ],
  ["channel: { model: TDL-A }", "channel.delaySpreadNs: is missing"],
  ["channel: { model: ETU, timingOffsetUs: 65 }", "puts the last path at 70.0 µs"],
  [
    "channel: { model: custom, taps: [{ delayNs: -1, powerDb: 0 }] }",
    "channel.taps[0].delayNs: -1 is not allowed",
  ],
  ["carrier: { resourceBlocks: 5 }", "allowed: a whole number from 6 to 110"],
  ["carrier: { resourceBlocks: 6, controlSymbols: 1 }", "allowed: 2 to 4"],
  ["antennas: { rx: 2, correlation: high }", "applies to fading, and the channel is AWGN"],
  ["pdsch: {}", "pdsch.mcs: is missing"],
  ["pdsch: { mcs: 5, modulation: QPSK }", "pdsch.modulation: is given together with mcs"],
  [
    "pdsch: { mcs: 5, allocation: { start: 22, count: 4 } }",
    "channels 22 to 25 reach outside the carrier",
  ],
  [
    "pdsch: { mcs: 5, allocation: { count: 25 }, mapping: { method: spread } }",
    "allowed: channels 0 to 23",
  ],
  ["pdsch: { modulation: QPSK, transportBlockBits: 7000 }", "gives a code rate of 1.025"],
  [
    "pdsch: { mcs: 5, redundancyVersions: [0, 4] }",
    "pdsch.redundancyVersions[1]: 4 is not allowed",
  ],
  [mapped("method: adjacent, rows: 4"), "pdsch.mapping.rows: unknown key for method adjacent"],
  [mapped("method: lte, gap: 2"), "gap 2 needs at least 50 RB"],
  [mapped("method: spread, divisions: 3, split: both"), "allowed: an even number"],
  [mapped("method: spread, divisions: 13"), "cannot cut an RB into 13 sub-blocks"],
  [mapped("method: table, table: [[0, 1], [2, 1]]"), "table[1][1]: channels 0 and 1 collide"],
  [mapped("method: table, table: [[0, 1], [2]]"), "table[1]: has 1 sub-blocks"],
  [mapped("method: table, table: [[25]]"), "RB 25 is outside the carrier"],
  [mapped("method: switched, by: bandwidth"), "pdsch.mapping.threshold: is missing"],
  [
    mapped("method: switched, by: divisions, above: edges"),
    "edges is not allowed with by: divisions",
  ],
  ["snrDb: automatic", "allowed: auto, a list"],
  ["sampling: rare", "rare is for links phich and pucch"],
  ["snrDb: { from: 5, to: 0 }", "snrDb.to: 0 is below from"],
  ["snrDb: { from: 0, to: 5, step: 0 }", "snrDb.step: 0 is not allowed"],
  ["snrDb: [1, 1]", "snrDb[1]: 1 is listed twice"],
  ["stop: { minTrials: 9, maxTrials: 8 }", "stop.minTrials: 9 is above maxTrials"],
  ["stop: { errors: 5, precision: 0.1 }", "stop.precision: is given beside errors"],
  ["stop: { metric: throughput, floor: 0.1 }", "stop.floor: applies to an error rate"],
  ["compare: { baseline: defualt }", "(did you mean default?)"],
  ["compare: { targets: [10] }", "allowed: a rate above 0 and below 1"],
  ["variants: { a: { seed: 2 } }", "variants.a.seed: is shared by all variants"],
  ["carrier: { cellId: 1, cellId: 2 }", "cellId: is given twice"],
  ["carrier: &loop { cellId: *loop }", "*loop contains itself"],
  ["name: a: b", "not valid YAML"],
])("%s", (line, message) => {
  const problems = problemsOf(scenarioWith(line));
  expect(problems).toEqual([expect.stringContaining(message)]);
  expect(problems[0]).toMatch(/^test\.yaml:1: /);
});

test.each([
  ["", "holds no scenario"],
  [
    "{ link: cell, cell: { localized: 1 }, stop: { metric: cellThroughput } }",
    "has no errors to count",
  ],
  ["{ link: cell, cell: { localized: 1 }, measure: first }", "allowed: all"],
  [
    "{ link: pusch, pusch: { mcs: 5, backToBack: true, redundancyVersions: [0, 1, 2, 3, 0] } }",
    "up to 4 with backToBack",
  ],
  [
    "{ link: code, snrDb: 0, code: { infoBits: 100, codedBits: 100 } }",
    "gives a code rate of 1.240",
  ],
  ["{ link: code, snrDb: 0, code: { infoBits: 100, codedBits: 301 } }", "allowed: a multiple of 2"],
  ["{ link: code, snrDb: 0, code: { infoBits: 7000, crc: false } }", "those need a CRC"],
  ["{ link: code, snrDb: 0, code: { infoBits: 40 }, channel: { model: ETU } }", "allowed: AWGN"],
])("the scenario %j", (text, message) => {
  expect(problemsOf(text)).toEqual([expect.stringContaining(message)]);
});

test.each([
  ["pdsch.mcs=29", "pdsch.mcs: 29 is not allowed"],
  ["pdsch.mcs", "expected key.path=value"],
  ["__proto__.seed=2", "expected key.path=value"],
  ["antennas.rx=4", "would have no effect, as every variant sets it"],
])("--set %s", (assignment, message) => {
  const problems = problemsOf(scenarioWith("variants: { a: { antennas: { rx: 2 } } }"), {
    set: [assignment],
  });
  expect(problems).toEqual([expect.stringContaining(message)]);
  expect(problems[0]).toContain(`--set ${assignment}: `);
});

test("a key that no variant uses is refused, not ignored", () => {
  const text = `${scenarioWith("channel: { model: EVA, dopplerHz: 5 }")}\nvariants: { a: { channel: { model: AWGN } } }`;
  expect(problemsOf(text)).toEqual([expect.stringContaining("test.yaml:1: channel.dopplerHz")]);
});

test("--set is refused if every variant says the same thing in its other form", () => {
  const text = scenarioWith(
    "variants: { a: { pdsch: { modulation: QPSK, transportBlockBits: 300 } } }",
  );
  expect(problemsOf(text, { set: ["pdsch.mcs=20"] })).toEqual([
    expect.stringContaining("would have no effect"),
  ]);
});

test("a missing key is blamed on the one that needs it", () => {
  const text = scenarioWith("variants: { a: { pdsch: { rnti: 2 } } }");
  expect(problemsOf(text, { set: ["pdsch.modulation=16QAM"] })).toEqual([
    expect.stringContaining("--set pdsch.modulation=16QAM: pdsch.transportBlockBits: is missing"),
  ]);
});

test("--set on an item that a list does not have says so", () => {
  expect(problemsOf(scenarioWith("seed: 1"), { set: ["interferers.0.powerDb=3"] })).toEqual([
    expect.stringContaining("interferers: has no item 0 to change"),
  ]);
});
