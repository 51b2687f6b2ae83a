import { expect, test } from "vitest";
import { renderCsv } from "../../dist/reports/csv.js";
import { renderSummary } from "../../dist/reports/terminal.js";
import { headlines } from "../../dist/reports/headlines.js";
import { verdictOf } from "../../dist/reports/verdict.js";
import { AWKWARD_NAMES, sampleResults } from "../support/results.js";

const results = await sampleResults();
const awkward = await sampleResults(AWKWARD_NAMES, { name: "title\u001b[2J" });

test.each([
  [0.01, 0.5, "better"],
  [-0.5, -0.01, "worse"],
  [-0.01, 3, "not distinguishable"],
  [0, 0, "not distinguishable"],
])("a gain between %d and %d dB is %s", (low, high, verdict) => {
  expect(verdictOf({ low, high })).toBe(verdict);
});

test("the headline gives every variant's verdict", () => {
  expect(headlines(results, 0.1)[0].replace(/[1-9]\.\d\d|0\.[1-9]\d/g, "x")).toBe(
    "At 10% BLER, better (+x dB) is better than base; twin (0.00 dB) is not distinguishable from base; worse (-x dB) is worse than base.",
  );
});

test("a target that is not reached gets no verdict, and the reason", () => {
  expect(headlines(results, 1e-6)[0]).toMatch(
    /no verdict for the baseline base: (too few trials|not reached)/,
  );
});

test("a point without errors is shown as its upper bound, not as 0", () => {
  expect(renderSummary(results)).toContain("< 0.00613");
});

test("the CSV has each point's figures in full, and negative numbers stay numbers", () => {
  const { trials, errors, value, low, high } = results.curves[0].points[0];
  expect(renderCsv(results).split("\n").slice(0, 2)).toEqual([
    "variant,metric,snrDb,trials,errors,samples,value,low,high,stopped",
    `base,bler,-2,${trials},${errors},${trials},${value},${low},${high},errors`,
  ]);
});

test("names stay text in the CSV", () => {
  expect(renderCsv(awkward)).toContain("\n'=1+1,bler,-2,");
  expect(renderCsv(awkward)).toContain('\n"</script><b>a ""b"", & %{x}</b>",bler,-2,');
});

test("names stay text in the terminal", () => {
  expect(renderSummary(awkward)).toContain("red\\x1b[31m");
  expect(renderSummary(awkward)).not.toContain("\u001b");
});

test("a curve that surely does not reach a target loses by at least the SNR to spare", () => {
  const curveOf = (variant, rates, crossings = []) => ({
    variant,
    metric: "bler",
    points: rates.map((value, point) => ({
      snrDb: 10 * point,
      value,
      low: value / 2,
      high: 2 * value,
    })),
    crossings,
  });
  const curves = [
    curveOf("floor", [0.5, 0.3]),
    curveOf("good", [0.5, 0.01], [{ target: 0.1, snrDb: 4, low: 3, high: 5 }]),
    curveOf("near", [0.5, 0.15]),
  ];
  const headlineFor = (baseline) =>
    headlines(
      { curves, metrics: [], comparisons: [], scenario: { compare: { baseline, metric: "bler" } } },
      0.1,
    )[0];
  expect(headlineFor("floor")).toBe(
    "At 10% BLER, good (> +5.00 dB) is better than floor; near (not reached by 10 dB) is without a verdict.",
  );
  expect(headlineFor("good")).toContain("floor (< -5.00 dB) is worse than good");
});
