import { readdirSync, readFileSync, utimesSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { renderReport } from "../../../dist/reports/html/report.js";
import { renderSummary } from "../../../dist/reports/terminal.js";
import { readResults, resultsFileAt } from "../../../dist/sim/storage/stored-results.js";
import { createFolder } from "../../support/command.js";
import { scenarioFrom } from "../../support/simulation.js";

const STORED = fileURLToPath(new URL("../../stored/", import.meta.url));

test.each(readdirSync(STORED))("%s, as a release stored it, opens and can be run again", (file) => {
  const results = readResults(STORED + file);
  const [{ variant, points }] = results.curves;
  expect(points[0].trials).toBeGreaterThan(0);
  for (const text of [renderReport(results), renderSummary(results)])
    expect(text).toContain(variant);
  expect(scenarioFrom(results.scenario).cases.flat()).toHaveLength(results.variants.length);
});

test("report draws a run's own report again, and replaces another's only when asked", async () => {
  const { linksim, write, read } = createFolder();
  write("results.json", readFileSync(`${STORED}results-1-pucch.json`));
  write("report.html", "outdated");
  expect(await linksim("report", ".")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("SNR needed"),
  });
  expect(read("report.html")).toContain("<h2>SNR needed</h2>");
  expect((await linksim("report", `${STORED}results-1-pdsch.json`, "--out", ".")).code).toBe(2);
});

test.each([
  ["{", "cannot be read as results"],
  ['{ "link": "code" }', "holds no linksim results: format is missing"],
  ['{ "format": 2, "version": "9.0.0" }', "use the newer linksim"],
])("%s is refused", (text, message) => {
  const { write, path } = createFolder();
  write("results.json", text);
  expect(() => readResults(`${path}/results.json`)).toThrow(message);
});

test("a killed run's checkpoint goes before the older results in its folder", () => {
  const { write, path } = createFolder();
  for (const file of ["results.json", "checkpoint.json.gz"]) write(file, "");
  utimesSync(`${path}/results.json`, 1, 1);
  expect(resultsFileAt(path)).toBe(`${path}/checkpoint.json.gz`);
  utimesSync(`${path}/checkpoint.json.gz`, 0, 0);
  expect(resultsFileAt(path)).toBe(`${path}/results.json`);
});
