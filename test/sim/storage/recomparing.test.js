import { copyFileSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { resultsComparedBy } from "../../../dist/sim/storage/recomparing.js";
import { fullCases, fullOnly } from "../../support/length.js";
import { RELEASED_STUDIES } from "../../support/released-studies.js";
import { fixedTrials } from "../../support/simulation.js";
import { storedRun, timeless } from "../../support/stored-runs.js";

const STUDY = {
  link: "code",
  code: { type: "none", infoBits: 10 },
  snrDb: [2, 6, 10],
  stop: fixedTrials(300),
  variants: { 20: { code: { infoBits: 20 } }, short: {} },
};
const assignmentsOf = (compare) =>
  Object.entries(compare).map(([key, value]) => `compare.${key}=${JSON.stringify(value)}`);
const pointsOf = ({ curves }) => curves.map(({ points }) => points);

test.each([
  [STUDY, { baseline: "short", targets: [0.3] }],
  [STUDY, { metric: "ber" }],
  [{ ...STUDY, stop: { ...STUDY.stop, metric: "ber" } }, { metric: "ber" }],
  ...fullCases([{ ...RELEASED_STUDIES.pusch, stop: fixedTrials(8) }, { metric: "throughput" }]),
])(
  "a list with a fixed number of trials gives a fresh run's results: %#",
  async (study, compare) => {
    const { file, checkpoint } = await storedRun(study);
    const { results } = await storedRun({ ...study, compare });
    for (const source of [file, checkpoint])
      expect(timeless(resultsComparedBy(source, assignmentsOf(compare)))).toEqual(results);
  },
);

fullOnly(test)("a search keeps the points that it reported, and stays complete", async () => {
  const study = { ...STUDY, snrDb: "auto", stop: { errors: 40, floor: 0.02 } };
  const { file, checkpoint, results } = await storedRun({ ...study, compare: { targets: [0.1] } });
  for (const source of [file, checkpoint]) {
    const swapped = resultsComparedBy(source, ["compare.baseline=short"]);
    const [{ gainDb, low, high }] = results.comparisons;
    expect(swapped.comparisons).toMatchObject([
      { variant: "20", gainDb: -gainDb, low: expect.closeTo(-high), high: expect.closeTo(-low) },
    ]);
    expect(swapped.warnings).toEqual(results.warnings);
    for (const compare of [{ targets: [0.3, 1e-5] }, { metric: "ber", targets: [0.02] }]) {
      const other = resultsComparedBy(source, assignmentsOf(compare));
      expect([other.complete, pointsOf(other)]).toEqual([true, pointsOf(results)]);
      expect(other.scenario.stop).toEqual(results.scenario.stop);
      expect(other.comparisons.map(({ target }) => target)).toEqual([compare.targets[0]]);
      expect(other.warnings.at(-1)).toContain("The run chose its SNRs for bler 0.1,");
    }
  }
});

test("an older run keeps its version, its numerics and the points that its own rules chose", async () => {
  const { file, checkpoint, results } = await storedRun(STUDY);
  const old = { version: "0.0.1", numerics: 1 };
  const curves = results.curves.map((curve) => ({ ...curve, points: curve.points.slice(1) }));
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file)), ...old, curves }));
  const content = JSON.parse(gunzipSync(readFileSync(checkpoint)));
  writeFileSync(checkpoint, gzipSync(JSON.stringify({ ...content, ...old })));
  for (const assignment of ["compare.baseline=short", "compare.metric=ber"]) {
    const other = resultsComparedBy(file, [assignment]);
    expect(other).toMatchObject({ ...old, complete: true });
    expect(other.curves[0].points.map(({ snrDb }) => snrDb)).toEqual([6, 10]);
  }
});

test("a bad assignment is refused at its --set, and results without their own checkpoint by name", async () => {
  const { file, checkpoint } = await storedRun(STUDY);
  for (const [assignment, message] of [
    ["compare.baseline=shrot", 'compare.baseline: no variant is called "shrot"'],
    ["compare.targets=[2]", "compare.targets[0]: "],
    ["compare.metric=delay", "compare.metric: "],
    ["compare.traget=0.1", "compare.traget: "],
    ["seed=2", "is no key of compare"],
    ["compare.baseline", "expected key.path=value"],
  ])
    expect(() => resultsComparedBy(file, [assignment])).toThrow(`--set ${assignment}: ${message}`);

  const recompare = () => resultsComparedBy(file, ["compare.baseline=short"]);
  copyFileSync((await storedRun({ ...STUDY, seed: 2 }, { batches: 1 })).checkpoint, checkpoint);
  expect(recompare).toThrow("the checkpoint beside it are of different scenarios");
  rmSync(checkpoint);
  expect(recompare).toThrow("has no checkpoint.json.gz beside it");
});
