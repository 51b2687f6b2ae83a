import { expect, test } from "vitest";
import { styleOf } from "../../dist/reports/figures/variant-style.js";
import { overlayPage } from "../../dist/reports/html/overlay-report.js";
import { overlaid } from "../../dist/reports/overlay.js";
import { settingsDifferenceTable } from "../../dist/reports/settings-difference.js";
import { headlines } from "../../dist/reports/headlines.js";
import { storedResults } from "../support/results.js";
import { fixedTrials, simulateHere } from "../support/simulation.js";

async function runOf(label, settings) {
  const code = { type: "none", infoBits: 100, modulation: "BPSK" };
  const compare = { metric: "ber", targets: [0.01] };
  const results = await simulateHere({
    link: "code",
    code,
    snrDb: "2:9",
    stop: fixedTrials(500),
    compare,
    ...settings,
  });
  return { label, results };
}
const QPSK = { code: { type: "none", infoBits: 100, modulation: "QPSK" } };

test("the gain between two runs holds the 3 dB between BPSK and QPSK", async () => {
  const runs = [await runOf("qpsk", QPSK), await runOf("bpsk", { seed: 2 })];
  const { comparisons, curves, warnings } = overlaid(runs);
  const [{ gainDb, low, high, ...names }] = comparisons;
  expect(names).toMatchObject({ variant: "bpsk", baseline: "qpsk", target: 0.01 });
  expect(low).toBeLessThan(3.01);
  expect(high).toBeGreaterThan(3.01);
  const [first, second] = curves
    .filter(({ metric }) => metric === "ber")
    .map(({ crossings }) => crossings[0]);
  expect(gainDb).toBe(first.snrDb - second.snrDb);
  expect(high - low).toBeCloseTo(Math.hypot(first.high - first.low, second.high - second.low), 2);
  expect(warnings).toEqual([expect.stringContaining("not at equal data rate")]);
  expect(settingsDifferenceTable(runs).rows).toEqual([
    ["seed", "1", "2"],
    ["code.modulation", "QPSK", "BPSK"],
  ]);
});

test("a variant keeps its colour from run to run, and a run has one dash", async () => {
  const variants = { a: {}, b: QPSK };
  const results = overlaid([
    await runOf("x", { variants }),
    await runOf("y", { variants: { b: QPSK, a: {} } }),
  ]);
  const [xa, xb, ya, yb] = ["x/a", "x/b", "y/a", "y/b"].map((name) => styleOf(results, name));
  expect([ya.colour, yb.colour, xb.dash, yb.dash]).toEqual([
    xa.colour,
    xb.colour,
    xa.dash,
    ya.dash,
  ]);
  expect(xa.colour).not.toBe(xb.colour);
  expect(xa.dash).not.toBe(ya.dash);
});

test("runs are not compared at a target that one of them lacks", async () => {
  const { comparisons, warnings } = overlaid([
    await runOf("x"),
    await runOf("y", { compare: { metric: "ber", targets: [0.02] } }),
  ]);
  expect(comparisons).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining("Not all runs have the target 0.01")]);
});

test("a run that compared another metric has that for its reason", async () => {
  const results = overlaid([
    await runOf("x"),
    await runOf("y", { compare: { metric: "bler", targets: [0.5] } }),
  ]);
  expect(headlines(results, 0.01)).toEqual([
    expect.stringContaining("y (its run compared another metric)"),
  ]);
});

test("runs of different links and sweeps have all their curves drawn, with a warning", () => {
  const runs = ["pdsch", "pucch", "phich"].map((label) => ({
    label,
    results: storedResults(label),
  }));
  const { html, figures } = overlayPage(runs, []);
  expect(figures.map(({ name }) => name)).toEqual(
    expect.arrayContaining(["bler", "ackMissed", "ackToNack"]),
  );
  expect(html).toContain("pucch: Its link is pucch");
});
