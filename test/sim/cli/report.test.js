import { mkdirSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { renderReport } from "../../../dist/reports/html/report.js";
import { renderSummary } from "../../../dist/reports/terminal.js";
import { report } from "../../../dist/sim/cli/report.js";
import { Simulation } from "../../../dist/sim/simulate.js";
import { checkpointOf } from "../../../dist/sim/storage/checkpoint.js";
import { readResults, resultsFileAt } from "../../../dist/sim/storage/stored-results.js";
import { executablePath } from "../../support/browser.js";
import { createFolder } from "../../support/command.js";
import { storedFile } from "../../support/results.js";
import { fixedTrials, scenarioFrom, simulateHere, workersHere } from "../../support/simulation.js";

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

test("report overlays runs and reference points in a folder of its own", async () => {
  const { linksim, write, read } = createFolder();
  for (const name of ["old", "new"]) write(`${name}.json`, readFileSync(storedFile("pdsch")));
  write("lab.csv", "Title\nSNR;from the lab\n0;0,25");
  const { code, stdout } = await linksim("report", "old.json", "new.json", "lab.csv");
  expect([code, stdout.split("\n")[0]]).toEqual([0, "old and new"]);
  expect(read("results/overlay/report.html")).toContain('{"name":"from the lab","mode":"markers"');
});

test("without a browser, report says so and still writes the page", async () => {
  const { linksim, has } = createFolder(undefined, { LINKSIM_BROWSER: "no-such-browser" });
  expect(
    await linksim("report", storedFile("pdsch"), "--out", "out", "--figures", "svg"),
  ).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("there is no program no-such-browser"),
  });
  expect([has("out/report.html"), has("out/figures")]).toEqual([true, false]);
});

test.skipIf(!executablePath)(
  "figures are 88 mm wide in each format, and a name cannot steer them elsewhere",
  async () => {
    const { linksim, write, read, path } = createFolder();
    const sweep = { key: "description", values: ["/../../<b>up</b>"] };
    const results = await simulateHere({
      link: "code",
      code: { infoBits: 40 },
      snrDb: [-4, 0],
      stop: fixedTrials(50),
      variants: { "<b>&": {}, b: {} },
    });
    const atValue = (entry) => ({ ...entry, sweepValue: sweep.values[0] });
    const swept = {
      ...results,
      scenario: { ...results.scenario, sweep },
      comparisons: [],
      variants: results.variants.map(atValue),
      curves: results.curves.map(atValue),
    };
    write("run.json", JSON.stringify(swept));
    expect(
      (await linksim("report", "run.json", "--out", "out", "--figures", "svg,PNG,pdf")).code,
    ).toBe(0);
    expect(readdirSync(path).sort()).toEqual(["out", "run.json"]);
    const stem = "out/figures/bler-description-..-..-b-up-b";
    expect(read(`${stem}.svg`)).toMatch(/^<svg [^>]*width="88mm".*>&lt;b&gt;&amp;<\/text>/s);
    const png = read(`${stem}.png`, null);
    const [pixels, pixelsPerMetre] = [
      png.readUInt32BE(16),
      png.readUInt32BE(png.indexOf("pHYs") + 4),
    ];
    expect((1000 * pixels) / pixelsPerMetre).toBeCloseTo(88, 1);
    const pages = [...read(`${stem}.pdf`, "latin1").matchAll(/MediaBox \[0 0 ([\d.]+)/g)];
    expect(pages.map(([, points]) => Math.round((25.4 * points) / 72))).toEqual([88]);
  },
);

test.each([
  [["lab.csv"], {}, "name its folder"],
  [[storedFile("pdsch"), storedFile("pdsch")], {}, "is named twice"],
  [[storedFile("pdsch"), storedFile("pucch")], { trial: 0 }, "without an overlay"],
  [[storedFile("pdsch")], { snr: 0 }, "with --trial"],
])("report %# refuses what it could not honour", async (paths, options, message) => {
  await expect(report(paths, options)).rejects.toThrow(message);
});

test("a checkpoint keeps the counts of variants that are named by numbers apart", async () => {
  const simulation = new Simulation(
    scenarioFrom(`{ link: code, code: { type: none, infoBits: 60 }, snrDb: 10, stop: { maxTrials: 64 },
      variants: { 64: { code: { modulation: 64QAM } }, 4: {} } }`),
  );
  await simulation.advance(workersHere(simulation.scenario));
  const { write, path } = createFolder();
  write("checkpoint.json.gz", checkpointOf(simulation));
  expect(readResults(`${path}/checkpoint.json.gz`).curves).toEqual(simulation.results().curves);
});

test("results under another name do not replace their folder's report", async () => {
  const { write, path } = createFolder();
  write("other.json", readFileSync(storedFile("pdsch")));
  write("report.html", "earlier");
  await expect(report([`${path}/other.json`], {})).rejects.toThrow("--force");
});

test("figures that are older than the results are named, and stay", async () => {
  const { linksim, write, path, has } = createFolder();
  write("results.json", readFileSync(storedFile("pdsch")));
  mkdirSync(`${path}/figures`);
  for (const file of ["old.pdf", "new.pdf"]) write(`figures/${file}`, "");
  utimesSync(`${path}/figures/old.pdf`, 1, 1);
  expect((await linksim("report", ".")).stderr).toContain("of earlier results: old.pdf. Remove");
  expect(has("figures/old.pdf")).toBe(true);
});

test.each([
  ["lab.xlsx", "save it as CSV"],
  ["study.yaml", "is a scenario"],
  ["pdf", "separate formats by commas"],
])("%s in place of results is told what to do", async (path, remedy) => {
  await expect(report([path], {})).rejects.toThrow(remedy);
});
