import { chmodSync, mkdirSync, readdirSync, readFileSync, utimesSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { withBrowser } from "../../../dist/reports/export/browser-session.js";
import { renderSummary } from "../../../dist/reports/terminal.js";
import { report } from "../../../dist/sim/cli/report.js";
import { renderReport } from "../../../dist/sim/library.js";
import { Simulation } from "../../../dist/sim/running/simulate.js";
import { checkpointOf } from "../../../dist/sim/storage/checkpoint.js";
import { readResults, resultsFileAt } from "../../../dist/sim/storage/stored-results.js";
import { executablePath } from "../../support/browser.js";
import { createFolder, until } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";
import { storedFile } from "../../support/results.js";
import { fixedTrials, scenarioFrom, simulateHere, workersHere } from "../../support/simulation.js";

const STORED = fileURLToPath(new URL("../../stored/", import.meta.url));

test.each(readdirSync(STORED))("%s, as a release stored it, opens and can be run again", (file) => {
  const results = readResults(STORED + file);
  const [{ variant, points, crossings }] = results.curves;
  expect(points[0].trials).toBeGreaterThan(0);
  const [summary, page] = [renderSummary(results), renderReport(results)];
  expect(page).toContain(variant);
  // A sweep's table does not name its only variant.
  if (variant !== "default" || !results.scenario.sweep) expect(summary).toContain(variant);
  for (const { snrDb } of crossings) expect(summary).toContain(snrDb.toFixed(2));
  expect(scenarioFrom(results.scenario).cases.flat()).toHaveLength(results.variants.length);
});

test("report draws a run's own report again, and replaces another's only when asked", async () => {
  const { linksimHere, write, read } = createFolder();
  write("results.json", readFileSync(`${STORED}results-1-pucch.json`));
  write("report.html", "outdated");
  expect(await linksimHere("report", ".")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("SNR needed"),
  });
  expect(read("report.html")).toContain("<h2>SNR needed</h2>");
  expect((await linksimHere("report", `${STORED}results-1-pdsch.json`, "--out", ".")).code).toBe(2);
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
  const { linksimHere, write, read } = createFolder();
  for (const name of ["old", "new"]) write(`${name}.json`, readFileSync(storedFile("pdsch")));
  write("lab.csv", "Title\nSNR;from the lab\n0;0,25");
  const { code, stdout } = await linksimHere("report", "old.json", "new.json", "lab.csv");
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

fullOnly(test.skipIf(!executablePath))(
  "figures are 88 mm wide in each format, and a name cannot steer them elsewhere",
  async () => {
    const { linksimHere, write, read, path } = createFolder();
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
      (
        await linksimHere(
          "report",
          "run.json",
          "--out",
          "out",
          "--figures",
          "svg,PNG,pdf",
          "--only",
          "bler-description",
        )
      ).code,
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
  const { linksimHere, write, path, has } = createFolder();
  write("results.json", readFileSync(storedFile("pdsch")));
  mkdirSync(`${path}/figures`);
  for (const file of ["old.pdf", "new.pdf"]) write(`figures/${file}`, "");
  utimesSync(`${path}/figures/old.pdf`, 1, 1);
  expect((await linksimHere("report", ".")).stderr).toContain(
    "of earlier results: old.pdf. Remove",
  );
  expect(has("figures/old.pdf")).toBe(true);
});

test.each([
  ["lab.xlsx", "save it as CSV"],
  ["study.yaml", "is a scenario"],
  ["pdf", "separate formats by commas"],
])("%s in place of results is told what to do", async (path, remedy) => {
  await expect(report([path], {})).rejects.toThrow(remedy);
});

/** A program that notes its process and its arguments, and then does what `script` says. */
function standInBrowser({ write, path }, script) {
  write("browser", `#!/bin/sh\necho "$$ $*" >> "${path}/started"\n${script}\n`);
  chmodSync(`${path}/browser`, 0o755);
  return `${path}/browser`;
}

fullOnly(test.skipIf(!executablePath))(
  "a signal while figures are drawn is an interruption",
  async () => {
    const folder = createFolder();
    const browser = standInBrowser(folder, `exec "${executablePath}" "$@"`);
    const options = ["--out", "out", "--figures", "png", "--browser", browser];
    const running = folder.linksim("report", storedFile("pdsch"), ...options);
    await until(() => folder.has("started") && folder.read("started").endsWith("\n"));
    running.child.kill("SIGTERM");
    const { code, stderr } = await running;
    expect([code, stderr.trim().split("\n").at(-1)]).toEqual([
      130,
      "Interrupted while the figures were drawn; no figure file was written.",
    ]);
    expect(readdirSync(`${folder.path}/out`)).toEqual(["report.html"]);
    expect(() => process.kill(parseInt(folder.read("started")), 0)).toThrow("ESRCH");
  },
);

test.each([
  [1000, [false, true]],
  [0, [true]],
])(
  "user %i gives up the sandbox only if it must, and a failure is in our words",
  async (user, unsandboxed) => {
    const folder = createFolder();
    const getuid = vi.spyOn(process, "getuid").mockReturnValue(user);
    onTestFinished(() => getuid.mockRestore());
    await expect(
      withBrowser({ executablePath: standInBrowser(folder, "exit 1") }, () => undefined),
    ).rejects.toThrow(/^did not start as a Chrome or Chromium does$/);
    const starts = folder.read("started").trim().split("\n");
    expect(starts.map((line) => line.includes("--no-sandbox"))).toEqual(unsandboxed);
  },
);
