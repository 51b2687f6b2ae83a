import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../dist/sim/scenario/shipped.js";
import { exactFinding, measuredFinding } from "../../scripts/claims/findings.js";
import { CLAIMS, claimsCalled } from "../../scripts/claims/list.js";
import { scenarioFor, studyOf } from "../../scripts/claims/scenarios.js";
import { claimsTable, withTable } from "../../scripts/claims/table.js";
import { scenarioFrom } from "../support/simulation.js";

test.each(CLAIMS)("claim $id is a part of its study", (claim) => {
  const { variants, sweep } = studyOf(claim);
  const names = [...new Set([claim.baseline ?? claim.variant, claim.variant])];
  expect(Object.keys(variants)).toEqual(expect.arrayContaining(names));
  expect(sweep?.values ?? [undefined]).toContainEqual(claim.at);
  expect([claim.target, claim.mean, claim.exact].filter(Boolean)).toHaveLength(1);
  const { data, set } = scenarioFor(claim, "ls");
  const [cases, ...others] = scenarioFrom(data, { set }).cases;
  expect(others).toEqual([]);
  expect(cases.map(({ summary, settings }) => [summary.name, settings.receiver.estimator])).toEqual(
    names.map((name) => [name, "ls"]),
  );
});

test("claims are chosen by their name or their family's", () => {
  expect(new Set(CLAIMS.map(({ id }) => id)).size).toBe(CLAIMS.length);
  expect(claimsCalled(["uplink-ack", "data/spread"]).map(({ id }) => id)).toEqual([
    "data/spread",
    ...["staggered", "spacing", "spacing-apart", "paired", "balanced"].map(
      (name) => `uplink-ack/${name}`,
    ),
  ]);
  expect(() => claimsCalled(["data/spr"])).toThrow('no claim is called "data/spr"');
});

describe("a verdict follows from the interval", () => {
  const [target, variant] = [0.1, "new"];
  const crossings = [{ target, snrDb: 3, low: 2.9, high: 3.1 }];
  const curve = (name, rest) => ({ variant: name, metric: "bler", points: [], crossings, ...rest });
  const resultsWith = (rest) => ({
    scenario: { compare: { baseline: "old", metric: "bler" } },
    metrics: [{ name: "bler", label: "Rate", kind: "errorRate", unit: "Mb/s" }],
    curves: [curve("old"), curve(variant)],
    comparisons: [],
    ...rest,
  });

  test.each([
    [0.5, 0.001, 0.9, "+0.50 [+0.001, +0.90]", "holds"],
    [0.5, 0, 0.9, "+0.50 [+0.00, +0.90]", "not shown"],
    [-0.2, -0.5, 0.1, "−0.20 [−0.50, +0.10]", "not shown"],
    [-0.2, -0.3, -0.1, "−0.20 [−0.30, −0.10]", "fails"],
  ])("%d [%d, %d]", (value, low, high, text, verdict) => {
    const comparisons = [{ variant, target, gainDb: value, low, high }];
    expect(measuredFinding({ variant, target }, resultsWith({ comparisons }))).toEqual({
      measure: "dB at 10% BLER",
      text,
      verdict,
    });
    const differences = [{ variant, difference: value, low, high }];
    expect(measuredFinding({ variant, mean: "bler" }, resultsWith({ differences }))).toEqual({
      measure: "rate, Mb/s",
      text,
      verdict,
    });
  });

  test("or from a bound, where a curve never reaches the target", () => {
    const floor = { crossings: [], points: [{ snrDb: 20, value: 0.3, low: 0.25, high: 0.35 }] };
    const findingWith = (...curves) =>
      measuredFinding({ variant, target }, resultsWith({ curves }));
    expect(findingWith(curve("old", floor), curve(variant))).toMatchObject({
      text: "> +16.90; `old`: not reached by 20 dB",
      verdict: "holds",
    });
    expect(findingWith(curve("old"), curve(variant, floor)).verdict).toBe("fails");
    expect(findingWith(curve("old", floor), curve(variant, floor)).verdict).toBe("not measured");
  });
});

test("an exact figure gives its verdict both ways", () => {
  const [wasted, run] = claimsCalled(["data/adjacent", "data/edges-run"]);
  // Four channels of conventional half-fill eight RBs.
  expect(exactFinding(wasted)).toMatchObject({ text: "0 against 8", verdict: "holds" });
  const reversed = { ...wasted, variant: wasted.baseline, baseline: wasted.variant };
  expect(exactFinding(reversed).verdict).toBe("fails");
  expect(exactFinding(run).verdict).toBe("holds");
  expect(exactFinding({ ...run, variant: "spread" }).verdict).toBe("fails");
});

test("the table names the estimators where they disagree, and replaces the manual's", () => {
  const row = (...verdicts) => ({
    claim: CLAIMS[0],
    findings: verdicts.map((verdict) => ({ measure: "dB", text: "$1", verdict })),
  });
  const table = claimsTable([row("holds", "holds"), row("holds", "fails")], ["a", "b"]);
  expect(table.trim().split("\n").slice(2)).toEqual([
    expect.stringMatching(/\| \*\*holds\*\* \|$/),
    expect.stringMatching(/\| \*\*holds\*\* with `a`, \*\*fails\*\* with `b` \|$/),
  ]);
  const page = readFileSync(packagePath("docs/claims.md"), "utf8");
  for (const { id } of CLAIMS) expect(page).toContain(`| \`${id}\` |`);
  expect(withTable(page, table)).toContain(table);
  expect(withTable(withTable(page, "other"), table)).toBe(withTable(page, table));
  expect(() => withTable("# Claims", table)).toThrow("lost the two comments");
});
