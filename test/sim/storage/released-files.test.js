import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { renderCsv } from "../../../dist/reports/csv.js";
import { renderReport } from "../../../dist/sim/library.js";
import { simulationOf } from "../../../dist/sim/links/simulations.js";
import { resumeFrom } from "../../../dist/sim/storage/checkpoint.js";
import { readResults } from "../../../dist/sim/storage/stored-results.js";
import { VERSION } from "../../../dist/sim/version.js";
import { createScratch, digitsOf } from "../../support/command.js";
import { unbrokenDigits } from "../../support/long-study.js";
import { RELEASED_STUDIES } from "../../support/released-studies.js";
import { scenarioFrom, workersHere } from "../../support/simulation.js";
import { storedRun } from "../../support/stored-runs.js";

const stored = (kind, link) =>
  fileURLToPath(new URL(`../../stored/${kind}-1-${link}-0.1.0.json.gz`, import.meta.url));
const contentOf = (file) => JSON.parse(gunzipSync(readFileSync(file)));

describe.each(Object.entries(RELEASED_STUDIES))("of link %s", (link, study) => {
  test("released results open whole, and make a report", () => {
    const file = join(createScratch(), "results.json");
    writeFileSync(file, gunzipSync(readFileSync(stored("results", link))));
    const results = readResults(file);
    expect(results).toEqual(contentOf(stored("results", link)));
    expect(readResults(stored("results", link))).toEqual(results);
    const report = renderReport(results);
    for (const { name } of results.variants) expect(report).toContain(name);
    const points = results.curves.flatMap((curve) => curve.points);
    expect(renderCsv(results).trim().split("\n")).toHaveLength(1 + points.length);
  });

  test("a released checkpoint opens, and goes on unless its numerics have changed", async () => {
    const file = stored("checkpoint", link);
    const { numerics, points } = contentOf(file);
    const { complete, curves, scenario: recorded } = readResults(file);
    const compared = curves.filter(({ metric }) => metric === recorded.compare.metric);
    expect(complete).toBe(false);
    expect(compared.flatMap((curve) => curve.points.map(({ trials }) => trials))).toEqual(
      points.map(({ trials }) => trials),
    );

    const scenario = scenarioFrom(study);
    if (numerics !== simulationOf(link).numerics) {
      expect(() => resumeFrom(file, scenario)).toThrow(`link ${link} gives other numbers`);
      // Nothing else stands in its way.
      const renumbered = copyWith(file, { numerics: simulationOf(link).numerics });
      expect(resumeFrom(renumbered, scenario).results().complete).toBe(false);
      return;
    }
    const simulation = resumeFrom(file, scenario);
    await simulation.advance(workersHere(scenario));
    expect(digitsOf(JSON.stringify(simulation.results()))).toEqual(await unbrokenDigits(study));
  });
});

test("a released checkpoint grows by a variant and an SNR", async () => {
  const { pucch } = RELEASED_STUDIES;
  const variants = { more: { pucch: { users: 3 } }, ...pucch.variants };
  const study = { ...pucch, snrDb: [-12, -8, -4], variants };
  const checkpoint = stored("checkpoint", "pucch");
  const { account, results } = await storedRun(study, { from: { checkpoint } });
  expect(account).toBe("Kept 4 points with 128 trials. New: variant more; SNR -8 dB.");
  expect(digitsOf(JSON.stringify(results))).toEqual(await unbrokenDigits(study));
});

function copyWith(file, change) {
  const copy = join(createScratch(), "checkpoint.json.gz");
  writeFileSync(copy, gzipSync(JSON.stringify({ ...contentOf(file), ...change })));
  return copy;
}

test("other numerics under this version's number are told as another build, before any other obstacle", () => {
  const file = copyWith(stored("checkpoint", "code"), { numerics: 0, version: VERSION });
  const change = `link code gives other numbers in this build of linksim ${VERSION} than in the earlier one, which wrote it (numerics ${simulationOf("code").numerics} here, 0 there)`;
  expect(() => resumeFrom(file, scenarioFrom({ ...RELEASED_STUDIES.code, seed: 9 }))).toThrow(
    `cannot be continued: ${change}. It was left as it is`,
  );
  expect(readResults(file).warnings).toContain(`These are a checkpoint's counts, and ${change}.`);
});
