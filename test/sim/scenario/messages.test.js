import { describe, expect, test } from "vitest";
import { parseDocument, stringify } from "yaml";
import { recordScenario } from "../../../dist/sim/loading/record.js";
import { scenarioSchema } from "../../../dist/sim/loading/schema.js";
import { keyUses } from "../../../dist/sim/scenario/key-index.js";
import { parseSource } from "../../../dist/sim/scenario/source.js";
import { problemsOf, scenarioFrom } from "../../support/simulation.js";

const BASE = "link: pdsch\npdsch: { mcs: 5 }\n";
const messageOf = (assignment, text = BASE) => problemsOf(text, { set: [assignment] }).join("\n");

describe("advice", () => {
  test.each([
    ...["TDL-D", "tdl_e", "CDL-C", "TDLD30", "TDLC60", "ITU-VehB", "TU12"].map((model) => [
      `channel.model=${model}`,
    ]),
    ...["256QAM", "1024-QAM", "8PSK", "BPSK", "OQPSK"].map((name) => [`pdsch.modulation=${name}`]),
    ...["prach", "pbch", "pmch", "pcfich", "npdsch", "epdcch", "pssch"].map((link) => [
      `link=${link}`,
    ]),
    ["prach={}"],
    ["phich.equaliser=irc", "link: phich"],
    ["pucch.format=2a", "link: pucch"],
    ["pucch.format=2", "link: pucch"],
    ["code={ type: ldpc, infoBits: 40 }", "link: code"],
    ["compare.metric=ser"],
    ["pdsch.mapping.method=distributed"],
  ])("%s is not supported, and has no substitute", (assignment, text = BASE) => {
    expect(messageOf(assignment, text)).toContain("is not supported");
    expect(messageOf(assignment, text)).not.toContain("did you mean");
  });

  test.each([
    ["link=pdcsh", "pdsch"],
    ["link=puschh", "pusch"],
    ["channel.model=TLD-A", "TDL-A"],
    ["channel.model=AGWN", "AWGN"],
    ["channel.model=VehA", "ITU-VehA"],
    ["channel.model=Rayleigh", "flat"],
    ["pdsch.modulation=16QAN", "16QAM"],
    ["pdsch.modulation=QSPK", "QPSK"],
    ["receiver.estimator=mmse", "lmmse"],
    ["pdsch.msc=3", "mcs"],
    ["antenna.rx=2", "antennas"],
    ["snr=2", "snrDb"],
    ["stop.max_trials=5", "maxTrials"],
    ["carrier.bandwith=5", "bandwidth"],
    ["channel.dopler=5", "dopplerHz"],
    ["channel={ model: TDL-A, delaySpreadUs: 1 }", "delaySpreadNs, in ns"],
  ])("%s is a slip for %s", (assignment, meant) => {
    expect(messageOf(assignment)).toContain(`did you mean ${meant}?`);
  });

  test.each([
    [
      "receiver.equaliser=irc",
      "unknown key (not supported on this link; phich, harq can have phich.equaliser);",
    ],
    ["receiver.algorithm=irc", "receiver.algorithm: unknown key; allowed"],
    ["pdsch.mapping.gap=1", "for the default method (it is for pdsch.mapping.method lte)"],
    ["pdcch={}", "for link pdsch (it is for link pdcch, harq)"],
    ["dopplerHz=5", "(this link has channel.dopplerHz)"],
  ])("%s is told where the key is taken", (assignment, message) => {
    expect(messageOf(assignment)).toContain(message);
  });
});

describe("text with one meaning runs", () => {
  const expected = recordScenario(scenarioFrom(BASE));
  test.each([
    '// A study\n{\n\t"link": "pdsch", // it\'s data\n\t/* a: "b"\n\t*/ "pdsch": { "mcs": 5// low\n},\n}',
    "{\n  // A study\n  link: pdsch, pdsch: { mcs: 5 } }",
    `${BASE}description:\n`,
    `${BASE}name: ""\n`,
    `${BASE}receiver:\n  # estimator: ls\nstop:\nvariants:\nsweep:\ninterferers:\n`,
    "link: pdsch\npdsch:\n  mcs: 5\n  mapping:\n",
    `---\n${BASE}---\n`,
    `---\n# Nothing\n---\n${BASE}...\n`,
    "link: pdsch\npdsch:\n  mcs: 5\n  redundancyVersions: !!python/tuple\n  - 0\n",
  ])("%j", (text) => expect(recordScenario(scenarioFrom(text))).toEqual(expected));

  test.each([
    ['{ "link": "pucch", "pucch": {}, "description": "a // b /* c */" } // d', "a // b /* c */"],
    ["{ link: pucch, pucch: {}, description: a // b }", "a // b"],
    ['{ "link": pucch, pucch: {}, description: see http://a/b }', "see http://a/b"],
    ["link: pucch\npucch:\ndescription: 2024", "2024"],
  ])("%j keeps its description", (text, description) => {
    expect(scenarioFrom(text).description).toBe(description);
  });
});

describe("no library's words reach the user", () => {
  test.each([
    ["ALIAS_PROPS", "a: &a 1\nb: &b *a", "cannot have an anchor"],
    ["BAD_ALIAS", "a: * 1", "need a name"],
    ["BAD_COLLECTION_TYPE", "a: !!set [1]", "is a tag"],
    ["BAD_DIRECTIVE", "% A study\n---\na: 1", "a comment starts with #"],
    ["BAD_DQ_ESCAPE", 'name: "C:\\work"', "backslash"],
    ["BAD_INDENT", "a:\n  b: {}\n c: 1", "indentation does not fit"],
    ["BAD_INDENT", "a: [1, 2\nb: 1", "a [ is not closed"],
    ["BAD_PROP_ORDER", "&a ? b\n: 1", "put it after"],
    ["BAD_SCALAR_START", "name: @home", "cannot start with @"],
    ["BLOCK_AS_IMPLICIT_KEY", "name: a: b", "text that has a colon in quotes"],
    ["BLOCK_IN_FLOW", '{"a": 1\n"b": 2}', "not valid JSON: a comma is missing"],
    ["DUPLICATE_KEY", "a: 1\na: 2", "is given twice"],
    ["KEY_OVER_1024_CHARS", `${"a".repeat(1100)}: 1`, "a key is too long"],
    ["MISSING_CHAR", 'name: "a', "never closed"],
    ["MISSING_CHAR", "a: 1\nlink = pdsch", "not ="],
    ["MULTILINE_IMPLICIT_KEY", "// A study\nlink: pdsch", "a comment starts with #"],
    ["MULTILINE_IMPLICIT_KEY", "link:pdsch\nseed: 1", "a space after the colon"],
    ["MULTIPLE_ANCHORS", "a: &a &b 1", "two anchors"],
    ["MULTIPLE_DOCS", "a: 1\n---\na: 2", ":2: a second scenario starts here"],
    ["MULTIPLE_TAGS", "a: !!str !!str 1", "is a tag"],
    ["NON_STRING_KEY", "[a]: 1", "where a key should"],
    ["TAB_AS_INDENT", "a:\n\tb: 1", "indent with spaces"],
    ["TAG_RESOLVE_FAILED", "name: !new", "is a tag"],
    ["UNEXPECTED_TOKEN", "a: [1,, 2]", "stray comma"],
  ])("%s", (code, text, message) => {
    const { errors, warnings } = parseDocument(text, { stringKeys: true, prettyErrors: false });
    const raw = [...errors, ...warnings].find((error) => error.code === code);
    const [problem] = problemsOf(text);
    expect(problem).toContain(message);
    expect(problem).not.toContain(raw.message);
  });

  test.each([
    [`a:\n  ${"- ".repeat(20_000)}1`, "up to 32 levels"],
    [`${"? ".repeat(20_000)}1`, "up to 32 levels"],
    [`a: ${"b: ".repeat(20_000)}1`, "up to 32 levels"],
    [`${BASE}channel: { <<: 5 }`, "a << has no section to merge"],
    [`${BASE}channel: !!omap [model: EVA]`, "is a tag"],
    [`${BASE}seed: 2 // lucky`, "a comment in YAML starts with #"],
  ])("case %#", (text, message) => {
    expect(problemsOf(text)).toEqual([expect.stringContaining(message)]);
  });

  test("for a value of the wrong type at any key", () => {
    const nest = (keys, value) => keys.reduceRight((inner, key) => ({ [key]: inner }), value);
    const uses = new Map(keyUses(scenarioSchema).map((use) => [`${use.section}.${use.key}`, use]));
    const messages = [...uses.values()].flatMap(({ link, section, key }) =>
      ["x", 1e30, [[]], { x: 1 }].flatMap((value) =>
        problemsOf({ link, ...nest([...section.split(".").filter(Boolean), key], value) }),
      ),
    );
    expect(messages.length).toBeGreaterThan(700);
    expect(
      messages.filter((line) =>
        /Invalid|Too (big|small)|Unrecognized|received|undefined/.test(line),
      ),
    ).toEqual([]);
  });
});

describe("a large file", () => {
  const many = (length, item) => Array.from({ length }, (_, index) => item(index));
  const variant = () => ({ pdsch: { redundancyVersions: [0, 2] } });
  const variants = (count) => Object.fromEntries(many(count, (index) => [`v${index}`, variant()]));
  const styles = {
    block: (data) => stringify(data),
    flow: (data) => stringify(data, { collectionStyle: "flow" }),
    JSON: (data) => JSON.stringify(data),
  };

  // The slip at the end would be told if the text were read that far.
  test.each(Object.keys(styles))(
    "in %s style is read only up to its limit of variants",
    (style) => {
      const text = `${styles[style]({ link: "pdsch", variants: variants(1500) })}\n${"[".repeat(99)}`;
      expect(problemsOf(text)).toEqual([
        expect.stringContaining("variants: has too many entries; allowed: up to 100"),
      ]);
    },
  );

  test.each(Object.keys(styles))("in %s style may have long tables and 100 variants", (style) => {
    const table = many(110, (row) => many(24, () => row));
    const data = {
      description: "x".repeat(50_000),
      pdsch: { mapping: { table } },
      variants: variants(100),
    };
    expect(parseSource(styles[style](data), "test.yaml").data).toEqual(data);
  });

  test("runs if the command line takes its variants away", () => {
    const set = ["variants=null"];
    const text = `${BASE}variants: ${JSON.stringify(variants(1500))}`;
    expect(parseSource(text, "test.yaml", { set }).variantNames).toHaveLength(1500);
  });
});
