import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadScenario } from "../../../dist/sim/loading/load.js";
import { recordScenario } from "../../../dist/sim/loading/record.js";
import { createFolder } from "../../support/command.js";
import { problemsOf, scenarioFrom } from "../../support/simulation.js";

const PLAIN = `name: Zürich
link: pdsch
channel:
  model: ETU
  dopplerHz: 70
pdsch:
  modulation: 16QAM
  transportBlockBits: 1000
snrDb: [-4, -2, 0, 2]
stop: { maxTrials: 100000 }
compare: { targets: [0.1, 0.01] }
`;
const EXPECTED = recordScenario(scenarioFrom(PLAIN));

function loaded(bytes) {
  const { write, path } = createFolder();
  write("my stüdy.yaml", bytes);
  return loadScenario(join(path, "my stüdy.yaml"));
}

describe("a file gives the same scenario", () => {
  test.each([
    ["with a byte-order mark", `\ufeff${PLAIN}`],
    ["in UTF-16", Buffer.from(`\ufeff${PLAIN}`, "utf16le")],
    ["in UTF-16 with the high byte first", Buffer.from(`\ufeff${PLAIN}`, "utf16le").swap16()],
    ["in UTF-16 without a mark", Buffer.from(PLAIN, "utf16le")],
    ["with CRLF", PLAIN.replaceAll("\n", "\r\n")],
    ["with CR", PLAIN.replaceAll("\n", "\r")],
    ["with hard spaces", PLAIN.replaceAll("  ", "\u00a0\u00a0").replaceAll(": ", ":\u00a0")],
  ])("%s", (_, bytes) => {
    const scenario = loaded(bytes);
    expect(recordScenario(scenario)).toEqual(EXPECTED);
    expect(scenario.warnings).toEqual([]);
  });

  test("in Windows-1252, with a warning", () => {
    const scenario = loaded(Buffer.from(PLAIN, "latin1"));
    expect(recordScenario(scenario)).toEqual(EXPECTED);
    expect(scenario.warnings).toEqual([expect.stringContaining("Windows-1252")]);
  });

  test.each([
    ["ETU", "etu"],
    ["ETU", "Etu"],
    ["ETU\n  dopplerHz: 70", "ETU70"],
    ["ETU", "etu-70"],
    ["channel:\n  model: ETU\n  dopplerHz: 70", "channel: ETU70"],
    ["link: pdsch", "link: PDSCH"],
    ["16QAM", "16-QAM"],
    ["16QAM", "16 qam"],
    ["100000", "1e5"],
    ["100000", '"1E+05"'],
    ["70", '"70"'],
    ["70", "“70”"],
    ["-4, -2", "−4, –2"],
    ["[-4, -2, 0, 2]", '"-4:2:2"'],
    ["[-4, -2, 0, 2]", "−4:2:2"],
    ["[-4, -2, 0, 2]", '["-4:2:0", 2]'],
    ["[-4, -2, 0, 2]", "[-4 -2 0 2]"],
    ["[-4, -2, 0, 2]", "[-4,-2,0,2]"],
    ["0.1, 0.01", "10%, 1 %"],
  ])("with %j typed as %j", (plain, typed) => {
    expect(recordScenario(scenarioFrom(PLAIN.replace(plain, typed)))).toEqual(EXPECTED);
  });
});

test("--set is read in the same way", () => {
  const set = ["channel.model=eva5", "snrDb=−1:1"];
  expect(recordScenario(scenarioFrom(PLAIN, { set }))).toMatchObject({
    channel: { model: "EVA", dopplerHz: 5 },
    snrDb: [-1, 0, 1],
  });
});

test("a mapping may be given by its method, and a variant's name may have a dot", () => {
  const { cases, compare } = scenarioFrom(
    "{ link: pdsch, pdsch: { mcs: 0, mapping: Spread }, variants: { 1: {}, 1.50: {} }, compare: { baseline: 1.50 } }",
    { set: ["variants.1.50.pdsch.mcs=3"] },
  );
  expect(compare.baseline).toBe("1.50");
  expect(cases[0].map(({ settings }) => settings.pdsch)).toMatchObject([
    { mcs: 0, mapping: { method: "spread" } },
    { mcs: 3 },
  ]);
});

test("names and descriptions are not respelt", () => {
  const data = { name: "1e5", description: "etu", link: "code", code: { infoBits: 40 } };
  const scenario = scenarioFrom({
    ...data,
    variants: { "16-QAM": {} },
    compare: { baseline: "16-QAM" },
  });
  expect(scenario).toMatchObject({
    name: "1e5",
    description: "etu",
    compare: { baseline: "16-QAM" },
  });
});

test.each([
  ["[-4, -2, 0, 2]", "[0,5, 1,5, 2,5]", /:9: snrDb: 0,5 looks like a decimal comma/],
  ["[0.1, 0.01]", "[0,1]", /:11: targets: 0,1 looks like a decimal comma/],
  ["dopplerHz: 70", "dopplerHz: 5,5", /:5: .*decimals with a point/],
  ["100000", "100,000", /:10: 100,000 has a decimal comma/],
  ["link: pdsch", "link: pdsch\nlink: pdsch", /:3: link: is given twice/],
  ["  model", "\tmodel", /:4: .*Tabs.*indent with spaces/],
  ["link: pdsch", "link: pdsch\nreceiver: {estimator:ls}", /:3: .*needs a space after its colon/],
  ["ETU", "ETU300", /:5: channel.dopplerHz: contradicts model ETU300/],
  ["[-4, -2, 0, 2]", '"4:1:-4"', /:9: .*no step that leads to its end/],
])("%j typed as %j is refused with its cause", (plain, typed, message) => {
  expect(problemsOf(PLAIN.replace(plain, typed))).toEqual([expect.stringMatching(message)]);
});
