import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { resumeFrom } from "../../../dist/sim/storage/checkpoint.js";
import { merged } from "../../../dist/sim/storage/merging.js";
import { resultsComparedBy } from "../../../dist/sim/storage/recomparing.js";
import { readResults } from "../../../dist/sim/storage/stored-results.js";
import { createScratch } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";
import { RELEASED_STUDIES } from "../../support/released-studies.js";
import { fixedTrials, scenarioFrom } from "../../support/simulation.js";
import { storedRun } from "../../support/stored-runs.js";

const STUDY = {
  link: "code",
  code: { type: "none", infoBits: 10 },
  snrDb: [4, 8, 10],
  stop: { errors: 30, maxTrials: 1000 },
  variants: { short: {}, long: { code: { infoBits: 20 } } },
};

async function runsOf(study, ...changes) {
  const runs = [];
  for (const [place, change] of changes.entries())
    runs.push(await storedRun({ ...study, seed: place + 1, ...change }));
  return runs;
}

function pool(...runs) {
  const { results, checkpoint, account } = merged(runs.map(({ folder }) => folder));
  const folder = createScratch();
  const file = join(folder, "checkpoint.json.gz");
  writeFileSync(file, checkpoint);
  return { folder, checkpoint: file, results, account };
}

/** A worst user's curve is left out, as the pool may have another worst. */
function expectSums({ results }, runs) {
  for (const [place, { metric, points }] of results.curves.entries()) {
    if (metric.startsWith("worst")) continue;
    const own = runs.flatMap((run) => run.results.curves[place].points);
    const snrsDb = [...new Set(own.map(({ snrDb }) => snrDb))];
    expect(points.map(({ snrDb }) => snrDb)).toEqual(snrsDb);
    for (const point of points)
      for (const key of ["trials", "errors", "samples"]) {
        const parts = own.filter(({ snrDb }) => snrDb === point.snrDb);
        expect(point[key]).toBeCloseTo(
          parts.reduce((total, part) => total + part[key], 0),
          10,
        );
      }
  }
}

test("a pool has the sums of its runs, whatever their stop and order, and can be merged again", async () => {
  const runs = await runsOf(STUDY, {}, { stop: fixedTrials(70), name: "other" }, {});
  const all = pool(...runs);
  expectSums(all, runs);
  expect(all.results).toMatchObject({ seeds: [1, 2, 3], complete: true });
  expect(all.results.warnings).toContainEqual(expect.stringContaining("differ in stop"));
  expect(readResults(all.checkpoint)).toEqual(all.results);
  expect(pool(runs[2], runs[1], runs[0]).results.comparisons).toEqual(all.results.comparisons);
  const width = ({ results }) => results.comparisons[0].high - results.comparisons[0].low;
  expect(width(all)).toBeLessThan(width(runs[0]));

  const nested = pool(runs[2], pool(runs[0], runs[1]));
  expectSums(nested, runs);
  expect(nested.results).toMatchObject({ seeds: [1, 2, 3], warnings: all.results.warnings });
});

fullOnly(test)("weights and estimation errors are pooled too", async () => {
  const variants = { rare: {}, plain: { sampling: "plain" } };
  const runs = await runsOf({ ...RELEASED_STUDIES.phich, stop: fixedTrials(24), variants }, {}, {});
  const both = pool(...runs);
  expectSums(both, runs);
  const [one, two, pooled] = [...runs, both].map(({ results }) => ({
    ...results.curves[0].points[0],
    estimation: results.estimationErrors[0].points[0].value,
  }));
  expect(pooled.estimation).toBeCloseTo((one.estimation + two.estimation) / 2, 12);
  const squares = ({ errors, effectiveErrors }) => errors ** 2 / effectiveErrors;
  expect(squares(pooled)).toBeCloseTo(squares(one) + squares(two), 10);
});

fullOnly(test)(
  "searches are pooled at the SNRs that most of them tried, and can be compared anew",
  async () => {
    const auto = { ...STUDY, snrDb: "auto", stop: { errors: 30 }, compare: { targets: [0.1] } };
    const runs = await runsOf(auto, {}, { compare: { targets: [0.9, 0.1] } }, {});
    const { results, checkpoint, account } = pool(...runs);
    const { points } = results.curves[0];
    const ownAt = (snrDb) =>
      runs.flatMap(({ ledger }) => ledger.simulated(0).filter((point) => point.snrDb === snrDb));
    for (const { snrDb, trials } of points)
      expect(trials).toBe(ownAt(snrDb).reduce((total, { tally }) => total + tally.trials, 0));
    const shown = (run) => run.curves[0].points.map(({ snrDb }) => snrDb);
    const leftOut = runs
      .flatMap((run) => shown(run.results))
      .filter((snrDb) => !shown(results).includes(snrDb));
    expect(new Set(leftOut.map((snrDb) => ownAt(snrDb).length))).toEqual(new Set([1]));
    expect(account).toContain("are in the checkpoint only");
    expect(shown(pool(pool(runs[0], runs[2]), runs[1]).results)).toEqual(shown(results));
    expect(results.warnings).toContainEqual(expect.stringContaining("differ in compare"));
    expect(resultsComparedBy(checkpoint, ["compare.baseline=long"])).toMatchObject({
      complete: true,
      seeds: [1, 2, 3],
      curves: results.curves,
      comparisons: [{ variant: "short", gainDb: -results.comparisons[0].gainDb }],
    });
  },
);

test("a pool with an interrupted run is incomplete, and says which", async () => {
  const broken = await storedRun({ ...STUDY, seed: 7 }, { batches: 1 });
  const { results } = pool(await storedRun(STUDY), broken);
  expect(results.complete).toBe(false);
  expect(results.warnings).toContainEqual(expect.stringContaining("seed 7 was interrupted"));
});

test("a pool is never resumed, and is of no format that linksim 0.1.0 takes", async () => {
  const { checkpoint } = pool(...(await runsOf(STUDY, {}, {})));
  expect(() => resumeFrom(checkpoint, scenarioFrom(STUDY))).toThrow("it pools the runs of 2 seeds");
  expect(JSON.parse(gunzipSync(readFileSync(checkpoint))).format).toBe(2);
});

test("one seed twice, another scenario, other numerics and missing counts are refused by name", async () => {
  const [one, two, coded, finer] = await runsOf(
    { ...STUDY, stop: fixedTrials(2) },
    {},
    {},
    { code: { type: "convolutional", infoBits: 10 } },
    { snrDb: [4] },
  );
  const both = pool(one, two);
  for (const [runs, message] of [
    [[one], "name two or more"],
    [[one, two, one], `seed: 1 is in ${one.folder} too`],
    [[both, two], `seed: 2 is in ${both.folder} too`],
    [[two, both], `seed: 2 is in ${two.folder} too`],
    [[one, coded], `code.type: is "convolutional" in it, and "none" in ${one.folder}`],
    [[one, finer], "snrDb: is [4] in it, and [4,8,10] in"],
  ])
    expect(() => pool(...runs)).toThrow(message);
  const content = JSON.parse(gunzipSync(readFileSync(two.checkpoint)));
  writeFileSync(two.checkpoint, gzipSync(JSON.stringify({ ...content, numerics: 1 })));
  expect(() => pool(one, two)).toThrow("link code gave other numbers");
  rmSync(two.checkpoint);
  expect(() => pool(one, two)).toThrow("has no checkpoint.json.gz beside it");
});
