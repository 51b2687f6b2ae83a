import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { reportPage } from "../../dist/reports/html/report.js";
import { viewTrial } from "../../dist/sim/signals/trial-view.js";
import { executablePath } from "../support/browser.js";
import { fullOnly, quickOrFull } from "../support/length.js";
import { AWKWARD_NAMES, sampleResults } from "../support/results.js";
import { fixedTrials, scenarioFrom, simulateHere } from "../support/simulation.js";

describe.skipIf(!executablePath)("the report in Chromium", () => {
  let browser;
  let folder;
  let page;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "linksim-report-"));
    browser = await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-software-rasterizer"],
    });
    // A new tab costs more than a report does, and would compile Plotly anew.
    page = await browser.newPage({ offline: true });
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  /** `problems` collects console errors, and requests for anything but the page. */
  async function open(results, extras, viewport = { width: 1100, height: 800 }) {
    const file = join(folder, "report.html");
    const address = pathToFileURL(file).href;
    writeFileSync(file, reportPage(results, extras).html);
    await page.setViewportSize(viewport);
    const problems = [];
    onTestFinished(() => void page.removeAllListeners());
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("request", (request) => request.url() !== address && problems.push(request.url()));
    await page.goto(address);
    await page
      .locator(".plot:visible")
      .last()
      .locator(".trace")
      .first()
      .waitFor({ state: "attached" });
    return { page, problems, mainPlot: page.locator(".plot").first() };
  }

  test("draws the results offline, without errors", async () => {
    const results = await sampleResults();
    const { page, problems, mainPlot } = await open(results);
    expect(await page.locator(".verdict").first().textContent()).toContain("is better than base");
    expect(await mainPlot.locator(".legendtext").allTextContents()).toEqual([
      "base",
      "better",
      "worse",
      "twin",
      "upper bound",
    ]);
    expect(await mainPlot.locator(".scatterlayer .point").count()).toBe(4 * 4);
    expect(await mainPlot.locator(".errorbar .yerror").count()).toBeGreaterThan(8);
    const drawn = await mainPlot.evaluate(({ data, layout }) => [layout.yaxis.type, data[0].y[0]]);
    expect(drawn).toEqual(["log", results.curves[0].points[0].value]);
    expect(await page.locator("svg.mapping.wide").nth(1).getAttribute("aria-label")).toContain(
      "0, 3, 6, 9",
    );
    expect(await page.locator(".note").first().textContent()).toContain("base and twin coincide");
    expect(await page.locator("pre").textContent()).toContain("model: ETU");
    expect(problems).toEqual([]);
  });

  fullOnly(test)("shows names and descriptions as text", async () => {
    const [, markup] = AWKWARD_NAMES;
    const results = await sampleResults(AWKWARD_NAMES, {
      name: markup,
      description: markup,
      ...quickOrFull({ stop: fixedTrials(50) }, {}),
    });
    const { page, problems, mainPlot } = await open(results);
    expect(await page.title()).toBe(markup);
    expect(await page.locator("h1, .question").allTextContents()).toEqual([markup, markup]);
    expect((await mainPlot.locator(".legendtext").allTextContents()).slice(0, 2)).toEqual(
      AWKWARD_NAMES.slice(0, 2),
    );
    expect(problems).toEqual([]);
  });

  const answerResults = (data) =>
    simulateHere({
      channel: { model: "EVA" },
      stop: fixedTrials(200),
      compare: { targets: [0.1] },
      ...data,
    });

  fullOnly(test)(
    "draws a sweep, and each value's codes and leakage once its section is open",
    async () => {
      const results = await answerResults({
        link: "pucch",
        pucch: { mapping: { method: "aligned", spacing: 6 } },
        sweep: { key: "channel.dopplerHz", values: [300, 5] },
        snrDb: [-12, -6, 0],
        variants: { aligned: {}, staggered: { pucch: { mapping: { method: "staggered" } } } },
      });
      const { page, problems, mainPlot } = await open(results);
      const neededDb = (value) =>
        results.curves.find(({ sweepValue }) => sweepValue === value).crossings[0].snrDb;
      expect(await mainPlot.locator(".legendtext").allTextContents()).toEqual(
        expect.arrayContaining(["aligned", "staggered", "300 Hz", "5 Hz"]),
      );
      expect(
        await page
          .locator(".plot")
          .nth(1)
          .evaluate(({ data }) => [data[0].x, data[0].y]),
      ).toEqual([
        [5, 300],
        [neededDb(5), neededDb(300)],
      ]);
      expect(await page.locator(".plot").nth(2).textContent()).toContain("Gain over aligned");
      expect(await page.locator("h2").allTextContents()).toContain("Missed ACK rate, worst user");
      expect(await page.locator(".heatmaplayer image").count()).toBe(0);
      await page.locator("summary", { hasText: "300 Hz" }).click();
      await page.locator(".heatmaplayer image").nth(1).waitFor();
      const drawn = await page
        .locator(".plot:has(.heatmaplayer image)")
        .first()
        .evaluate(({ data }) => data[0].z);
      expect(drawn).toEqual(results.variants[0].codes.leakageDb);
      expect(problems).toEqual([]);
    },
  );

  fullOnly(test)("draws the power of each band", async () => {
    const phich = { mapping: { method: "localized" }, users: 6 };
    const { page, problems } = await open(
      await answerResults({ link: "phich", phich, snrDb: [-10, 0] }),
    );
    expect(await page.locator(".plot:has(.barlayer)").evaluate(({ data }) => data[0].y)).toEqual([
      4, 2, 4, 2,
    ]);
    expect(problems).toEqual([]);
  });

  fullOnly(test)(
    "draws each port's grid, the power by symbol and the overlap with a neighbour",
    async () => {
      const results = await answerResults({
        link: "pdcch",
        carrier: { resourceBlocks: 6 },
        antennas: { tx: 2 },
        pilots: { boostDb: 4.77 },
        pdcch: { mapping: { method: "common" }, users: [{}, {}] },
        interferers: [{ cellId: 3, powerDb: -10 }],
        snrDb: [0, 10],
      });
      const { page, problems } = await open(results);
      const dataOf = (text) =>
        page.locator(".plot", { hasText: text }).evaluate(({ data }) => data);
      const [first, second] = await dataOf("Symbol, port 1");
      const [pilot, silent] = [0, 1];
      expect([first.z[0][0], first.z[0][3], second.z[0][0], second.z[0][3]]).toEqual([
        pilot,
        silent,
        silent,
        pilot,
      ]);
      expect((await dataOf("Power over the budget"))[0].y[4]).toBeCloseTo(
        10 * Math.log10(14 / 12),
        3,
      );
      expect((await dataOf("Mean squared error"))[0].x).toEqual([0, 10]);
      const [{ z: overlaps }] = await dataOf("Grant of cell 3");
      expect(overlaps.map((row) => row[0] + row[1])).toEqual([100, 100]);
      expect(problems).toEqual([]);
    },
  );

  fullOnly(test)(
    "draws a cell's throughput against a sweep, and says how the variants differ",
    async () => {
      const results = await answerResults({
        link: "cell",
        carrier: { resourceBlocks: 6 },
        cell: { subframes: 4, warmUpSubframes: 0, scheduler: "max-sir" },
        sweep: { key: "channel.dopplerHz", values: [5, 50] },
        variants: { one: { cell: { localized: 1 } }, small: { cell: { distributed: 1 } } },
        snrDb: 10,
        stop: fixedTrials(16),
      });
      const { page, problems, mainPlot } = await open(results);
      const curves = results.curves.filter(
        ({ metric, variant }) => metric === "cellThroughput" && variant === "one",
      );
      expect(await mainPlot.evaluate(({ data }) => data[0].y)).toEqual(
        curves.map(({ points }) => points[0].value),
      );
      expect(await page.locator(".verdict").textContent()).toMatch(
        /with one is .* Mb\/s .*small is lower than one throughout/s,
      );
      expect(problems).toEqual([]);
    },
  );

  fullOnly(test)("draws reference points, and the pictures of a trial", async () => {
    const results = await answerResults({
      link: "pusch",
      pusch: { mcs: 0, allocation: { count: 1 } },
      snrDb: [-10, 30],
    });
    const references = [
      { name: AWKWARD_NAMES[1], metric: "bler", points: [{ snrDb: 3, value: 2e-6 }] },
    ];
    const trial = viewTrial(scenarioFrom(results.scenario), 0, 20);
    const { page, problems, mainPlot } = await open(results, { references, trial });
    expect(await mainPlot.locator(".legendtext").allTextContents()).toEqual([
      "simulated",
      AWKWARD_NAMES[1],
      "upper bound",
    ]);
    expect(await mainPlot.evaluate(({ layout }) => layout.yaxis.range[0])).toBe(-6);
    expect(await page.locator(".plot", { hasText: "Quadrature" }).locator(".point").count()).toBe(
      12 * 12,
    );
    expect(problems).toEqual([]);
  });

  fullOnly(test)(
    "fits a phone and a sheet of paper, with a long legend above the data",
    async () => {
      const names = Array.from(
        { length: 20 },
        (_, index) => `variant ${index} has a name that is far too long for a line`,
      );
      const variants = Object.fromEntries(names.map((name) => [name, {}]));
      const results = await simulateHere({
        link: "code",
        code: { infoBits: 40 },
        snrDb: [-4, 0],
        stop: fixedTrials(50),
        variants,
      });
      const { page, problems, mainPlot } = await open(results, {}, { width: 390, height: 800 });
      const boxes = await Promise.all(
        [mainPlot, ...[".legend .bg", ".nsewdrag"].map((part) => mainPlot.locator(part))].map(
          (one) => one.boundingBox(),
        ),
      );
      const [whole, legend, data] = boxes;
      expect(await page.locator("html").evaluate((root) => root.scrollWidth)).toBe(390);
      expect(legend.y).toBeGreaterThanOrEqual(whole.y);
      expect(legend.y + legend.height).toBeLessThanOrEqual(data.y + 1);
      expect(legend.x + legend.width).toBeLessThanOrEqual(whole.x + whole.width);
      const toolBar = await mainPlot.locator(".modebar").boundingBox();
      expect(toolBar.y).toBeGreaterThanOrEqual(whole.y);
      expect(toolBar.y + toolBar.height).toBeLessThanOrEqual(legend.y);
      expect(data.height).toBeGreaterThan(230);
      expect(await mainPlot.locator(".scrollbar").getAttribute("height")).toBe("0");
      await page.evaluate(() => globalThis.dispatchEvent(new Event("beforeprint")));
      expect(await mainPlot.evaluate(({ layout }) => layout.width)).toBe(680);
      expect(problems).toEqual([]);
    },
  );
});
