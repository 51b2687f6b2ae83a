import Ajv from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { commentedCopy } from "../../../dist/sim/loading/commented.js";
import { editorSchema } from "../../../dist/sim/loading/editor-schema.js";
import { recordScenario } from "../../../dist/sim/loading/record.js";
import { fullOnly } from "../../support/length.js";
import { fixedTrials, problemsOf, scenarioFrom, simulateHere } from "../../support/simulation.js";

const DATA = {
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  channel: { model: "TDL-A", delaySpreadNs: 100 },
  pdsch: { mcs: 5 },
  snrDb: [0, 6],
};
const TEXT = `link: pdsch
carrier: { resourceBlocks: 6 }
channel: { model: TDL-A }
pdsch: { modulation: QPSK, codeRate: 1/3 }
sweep:
  - key: pdsch.mcs
    values: "0:2"
  - key: channel.delaySpreadNs
    values:
      - 30 ns
      - 0.3 us
`;
const listOf = (entries) => Object.entries(entries).map(([key, values]) => ({ key, values }));
const settingsOf = ({ cases }) => cases.map((variants) => variants.map(({ settings }) => settings));
const sweepWith = (...set) => scenarioFrom(TEXT, { set }).sweep;

test("two keys give every pair, the first key slowest, with ranges and units", () => {
  const { sweep, cases } = scenarioFrom(TEXT);
  const pairs = [0, 1, 2].flatMap((mcs) => [30, 300].map((spreadNs) => [mcs, spreadNs]));
  expect(sweep).toEqual({ key: "pdsch.mcs, channel.delaySpreadNs", values: pairs });
  expect(cases.map(([{ summary }]) => summary.sweepValue)).toEqual(pairs);
  expect(
    cases.map(([{ settings }]) => [settings.pdsch.mcs, settings.channel.delaySpreadNs]),
  ).toEqual(pairs);
});

test("each pair has the curves and settings of a run of its own, and so has the record", async () => {
  const data = { ...DATA, stop: fixedTrials(8) };
  const sweep = listOf({ "pdsch.mcs": [2, 9], "pdsch.allocation.count": [2, 3] });
  const swept = await simulateHere({ ...data, sweep });
  expect((await simulateHere(swept.scenario)).curves).toEqual(swept.curves);
  for (const sweepValue of swept.scenario.sweep.values) {
    const [mcs, count] = sweepValue;
    const alone = await simulateHere({ ...data, pdsch: { mcs, allocation: { count } } });
    for (const part of ["curves", "variants"])
      expect(swept[part].filter((entry) => `${entry.sweepValue}` === `${sweepValue}`)).toEqual(
        alone[part].map((entry) => ({ ...entry, sweepValue })),
      );
  }
});

const switched = { ...DATA, pdsch: { mcs: 5, mapping: { method: "switched", by: "bandwidth" } } };
const answers = {
  link: "phich",
  phich: { mapping: "localized", users: [{ start: 0 }, { start: 4 }] },
};

test.each([
  [DATA, { "pdsch.modulation": ["QPSK", "16QAM"], "pdsch.codeRate": ["1/3", 0.5] }],
  [DATA, { "pdsch.mapping.divisions": [2, 3], "pdsch.mapping.method": ["localized", "spread"] }],
  [DATA, { "channel.model": ["AWGN", "ETU70", "TDL-A"], "carrier.bandwidth": ["1.4 MHz", 3] }],
  [DATA, { "channel.speedKmh": [3, 30], "channel.carrierGhz": ["900 MHz", "2 GHz"] }],
  [DATA, { "pdsch.redundancyVersions": [[0], [0, 2]], antennas: ["2x2", { rx: 2 }] }],
  [switched, { "pdsch.mapping.threshold": [5, 500], "pdsch.mapping.by": ["delaySpread"] }],
  [answers, { "phich.users.0.powerDb": [1, 2], "phich.users[1].powerDb": [3, 4] }],
])("the record and the other order give the same settings: case %#", (data, entries) => {
  const scenario = scenarioFrom({ ...data, sweep: listOf(entries) });
  expect(scenarioFrom(recordScenario(scenario))).toEqual(scenario);
  const turned = scenarioFrom({ ...data, sweep: listOf(entries).reverse() });
  expect(settingsOf(turned)).toEqual(expect.arrayContaining(settingsOf(scenario)));
});

test("chosen pairs may be listed, each value in its own key's unit", () => {
  expect(
    sweepWith('sweep={ key: "pdsch.mcs,channel.delaySpreadNs", values: [[7, 1 us], [2, 50 ns]] }'),
  ).toEqual({
    key: "pdsch.mcs, channel.delaySpreadNs",
    values: [
      [7, 1000],
      [2, 50],
    ],
  });
});

test("a list of one is the plain sweep", () => {
  const axis = { key: "channel.dopplerHz", values: [5, 70] };
  for (const set of [[], ["sweep.values=[1 kHz]"], ["sweep.0.values=[1 kHz]"]])
    expect(scenarioFrom({ ...DATA, sweep: [axis] }, { set })).toEqual(
      scenarioFrom({ ...DATA, sweep: axis }, { set }),
    );
});

test.each([
  [
    ["sweep.0.values=[4]", "sweep.1.values=1:2 us"],
    [
      [4, 1000],
      [4, 2000],
    ],
  ],
  [
    ["sweep[0].values=[4]", "sweep.1.values.0=2 us"],
    [
      [4, 2000],
      [4, 300],
    ],
  ],
  [["sweep.0=null"], [30, 300]],
  [["sweep.0=null", "sweep.0.values=[1 us]"], [1000]],
  [
    ["sweep.0=null", "sweep.1={ key: channel.dopplerHz, values: [1 kHz] }"],
    [
      [30, 1000],
      [300, 1000],
    ],
  ],
])("--set %j gives %j", (set, values) => expect(sweepWith(...set).values).toEqual(values));

test.each([
  [
    "0.3 us",
    "-3 us",
    "test.yaml:11: channel.delaySpreadNs: -3000 is not allowed (-3 us is -3000 ns)",
  ],
  ["0.3 us", "0.03 us", "test.yaml:11: sweep[1].values[1]: 30 is listed twice"],
  ['"0:2"', "[29]", "test.yaml:7: pdsch.mcs: 29 is not allowed"],
  [
    "channel.delaySpreadNs",
    "seed",
    'test.yaml:8: sweep[1].key: "seed" is the same for a whole run',
  ],
  [
    "    values:\n",
    "    value:\n",
    "test.yaml:9: sweep[1].value: unknown key (did you mean values?)",
  ],
])("%j as %j is refused at its line", (before, after, message) => {
  expect(problemsOf(TEXT.replace(before, after))).toContainEqual(expect.stringContaining(message));
});

const pairs = (...values) => ({ key: "pdsch.mcs, channel.delaySpreadNs", values });

test.each([
  [listOf({ "pdsch.mcs": [1], " pdsch.mcs": [2] }), "sweep[1].key: pdsch.mcs sets what pdsch.mcs"],
  [listOf({ "pdsch.mcs": [1], "pdsch.cqi": [2] }), "pdsch.cqi replaces pdsch.mcs"],
  [listOf({ channel: ["EVA"], "channel.dopplerHz": [2] }), "channel.dopplerHz is part of channel"],
  [listOf({ "antennas.rx": [1], antennas: ["2x2"] }), "antennas contains antennas.rx"],
  [listOf({ "channel.model": ["EVA5"], "channel.speedKmh": [3] }), "replaces channel.model"],
  [listOf({ "carrier.bandwidth": [5], "carrier.resourceBlocks": [6] }), "sets what carrier.band"],
  [listOf({ "pdsch.mcs": [1], "pdsch.rnti": [2], "antennas.rx": [1] }), "more than two keys"],
  [[pairs([1, 30]), { key: "antennas.rx", values: [1] }], "more than two keys"],
  [{ key: "pdsch.mcs, pdsch.rnti, antennas.rx", values: [[1, 1, 1]] }, "more than two keys"],
  [listOf({ "pdsch.mcs": "0:28", "pdsch.rnti": "1:35" }), "29 × 35 values make 1015 cases"],
  [[], "sweep: is an empty list"],
  [["pdsch.mcs"], "sweep[0]: is no section"],
  [pairs([1, 30], [2]), "sweep.values[1]: is no pair"],
  [pairs([1, 30], [1, 30]), "[1,30] is listed twice; allowed: each pair once"],
  [pairs([1, 0.1], [2, "1 us"]), "0.1 has no unit, beside a value in us"],
  [
    // The standard's table has 328 bits there.
    listOf({ "pdsch.mcs": "5:7", "pdsch.allocation.count": [1, 2] }),
    /code rate of 1.275.*\(at pdsch.mcs 6 with pdsch.allocation.count 1\)$/,
  ],
])("%j is refused", (sweep, message) => {
  const problems = problemsOf({ ...DATA, sweep });
  expect(problems).toHaveLength(1);
  expect(problems[0]).toMatch(message);
});

test.each([
  ["sweep.values=[1]", "sweep: is a list; allowed: sweep.0.values, sweep.1.values, or"],
  ["sweep.2.values=[1]", "sweep: has no item 2 to change"],
  ["sweep.1.values=1:3 Hz", "has Hz, a unit of frequency"],
  ["channel.delaySpreadNs=9", "as the sweep sets it; set sweep.1.values, or sweep=null"],
  ["pdsch.cqi=9", "as the sweep sets it; set sweep.0.values, or sweep=null"],
  ["variants.a.channel.delaySpreadNs=9", "would have no effect, as the sweep sets it"],
])("--set %s is refused", (assignment, message) => {
  expect(problemsOf(TEXT, { set: [assignment] })).toEqual([
    expect.stringMatching(new RegExp(`^--set .*${message}`)),
  ]);
});

test("either key may be idle, or look like a slip of the unit", () => {
  const sweep = listOf({
    "channel.delaySpreadNs": [0.3, 30],
    measure: ["first"],
  });
  expect(scenarioFrom({ ...DATA, sweep }).warnings).toEqual([
    expect.stringMatching(/write "0.3 us".*\(at channel.delaySpreadNs 0.3 with measure first/),
    expect.stringContaining("measure has no effect"),
  ]);
});

fullOnly(test)("the record of 1000 pairs loads from a long file", () => {
  const sweep = listOf({ "code.infoBits": "1:50", "receiver.turboIterations": "1:20" });
  const record = recordScenario(scenarioFrom({ link: "code", code: {}, sweep }));
  const text = JSON.stringify(record, null, 6);
  expect(text.length).toBeGreaterThan(50_000);
  expect(scenarioFrom(text).cases).toHaveLength(1000);
});

test("an editor takes both forms, and init's copy explains each key", () => {
  const validate = new Ajv({ allowUnionTypes: true }).compile(editorSchema());
  for (const data of [parse(TEXT), { ...DATA, sweep: pairs([1, 30]) }])
    expect(validate(data) || validate.errors).toBe(true);
  expect(validate({ ...DATA, sweep: [{ key: "pdsch.mcs", value: [1] }] })).toBe(false);
  const copy = commentedCopy(TEXT);
  expect(copy.match(/- key: \S+ # A key's path/g)).toHaveLength(2);
  expect(scenarioFrom(copy)).toEqual(scenarioFrom(TEXT));
});

test("cases that share an allocation keep their own channel, and the mapping that it switches to", () => {
  const sweep = listOf({ "channel.delaySpreadNs": [30, 900], "pdsch.mcs": [0, 1] });
  const derivedWith = (mapping) =>
    scenarioFrom({ ...DATA, pdsch: { mapping }, sweep }).cases.map(
      ([{ summary }]) => summary.derived,
    );
  expect(derivedWith("spread").map(({ delaySpreadNs }) => delaySpreadNs)).toEqual([
    30, 30, 900, 900,
  ]);
  const methods = derivedWith({ method: "switched", by: "delaySpread", threshold: 100 }).map(
    ({ mapping }) => mapping.split(" ")[0],
  );
  expect(methods[2]).not.toBe(methods[0]);
});
