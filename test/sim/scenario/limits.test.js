import { expect, test } from "vitest";
import { loadScenario } from "../../../dist/sim/loading/load.js";
import { createFolder } from "../../support/command.js";
import { problemsOf } from "../../support/simulation.js";

const CODE = { link: "code", code: { infoBits: 40 } };
const PDSCH = { link: "pdsch", pdsch: { mcs: 0 } };
const many = (length, item) => Array.from({ length }, (_, index) => item(index));
const variants = (count) => Object.fromEntries(many(count, (index) => [`v${index}`, {}]));
const taps = (count) => ({
  model: "custom",
  taps: many(count, (delayNs) => ({ delayNs, powerDb: 0 })),
});
const DOUBLINGS = many(
  30,
  (level) => `k${level + 1}: &a${level + 1} [*a${level}, *a${level}]`,
).join("\n");

test.each([
  ["nesting", `a: ${"[".repeat(100_000)}`, "up to 32 levels"],
  ["indentation", many(200, (level) => `${" ".repeat(level)}a:`).join("\n"), "up to 32 levels"],
  ["a list", { ...CODE, snrDb: many(10_001, () => 0) }, "10000 entries"],
  ["a list in brackets", `a: [${"0,".repeat(10_001)}]`, "10000 entries"],
  ["a section", many(10_001, (key) => `k${key}: 0`).join("\n"), "10000 entries"],
  ["aliases", `a: &a 1\nb: [${"*a, ".repeat(1001)}]`, "too many aliases"],
  ["aliases of aliases", `k0: &a0 [1]\n${DOUBLINGS}`, "aliases repeat too much"],
  ["an alias in itself", "a: &a [*a]", "contains itself"],
  ["variants", { ...CODE, variants: variants(101) }, "100"],
  ["SNRs", { ...CODE, snrDb: many(501, (index) => index / 10) }, "500"],
  ["a range", { ...CODE, snrDb: "0:1e-9:50" }, "2 to 500 values"],
  ["values of a sweep", { ...CODE, sweep: { key: "code.infoBits", values: "40:91" } }, "50"],
  [
    "variants times values",
    { ...CODE, variants: variants(21), sweep: { key: "code.infoBits", values: "40:89" } },
    "50 values times 21 variants make 1050 cases; allowed: up to 1000",
  ],
  ["taps", { ...PDSCH, channel: taps(65) }, "64"],
  ["interferers", { ...PDSCH, interferers: many(19, (index) => ({ cellId: 1 + index })) }, "18"],
  ["users of a cell", { link: "cell", cell: { localized: 65 } }, "64"],
  ...["pucch", "phich", "pdcch"].map((link) => [
    `users of ${link}`,
    { link, [link]: { users: 1e9 } },
    "allowed",
  ]),
])("too much of %s is refused", (_, data, message) => {
  expect(problemsOf(data)).toEqual([expect.stringContaining(message)]);
});

test("the limits themselves are allowed", () => {
  expect(problemsOf({ ...CODE, variants: variants(100), snrDb: "0:0.1:49.9" })).toEqual([]);
  expect(problemsOf({ ...PDSCH, channel: taps(64) })).toEqual([]);
});

test.each([
  ["#".repeat(1_000_001), "is too large"],
  [Buffer.from([0x50, 0x4b, 3, 4, 0, 0]), "is no text file"],
])("a file that cannot be a scenario is refused", (content, message) => {
  const { write, path } = createFolder();
  write("study.yaml", content);
  expect(() => loadScenario(`${path}/study.yaml`)).toThrow(message);
});

test.each([
  "__proto__.polluted=1",
  "constructor.prototype.polluted=1",
  "code={__proto__: {polluted: 1}}",
  "variants.__proto__.polluted=1",
  "sweep={key: __proto__.polluted, values: [1]}",
])("--set %s is refused", (assignment) => {
  expect(problemsOf(CODE, { set: [assignment] })).not.toEqual([]);
  expect({}.polluted).toBeUndefined();
});
