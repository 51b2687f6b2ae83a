import { expect, test } from "vitest";
import { createFolder } from "../../support/command.js";
import { fixedTrials } from "../../support/simulation.js";
import { storedRun } from "../../support/stored-runs.js";

const STUDY = {
  link: "code",
  code: { type: "none", infoBits: 10 },
  snrDb: [4, 8],
  stop: fixedTrials(100),
};

test("merge writes a run's files and prints the summary, and replaces results only when forced", async () => {
  const { linksimHere, read, has } = createFolder(STUDY);
  const folderOf = async (seed) => (await storedRun({ ...STUDY, seed })).folder;
  const [one, two, three] = [await folderOf(5), await folderOf(3), await folderOf(4)];
  expect(await linksimHere("merge", one, one, "--out", "out")).toMatchObject({ code: 2 });
  expect(has("out")).toBe(false);

  expect(await linksimHere("merge", one, two, "--out", "out")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("BLER"),
    stderr: expect.stringContaining("Pooled the runs of seeds 3, 5."),
  });
  expect([has("out/results.csv"), has("out/report.html")]).toEqual([true, true]);
  const again = ["merge", "out", three, "--out", "out"];
  for (const [args, message] of [
    [again, "already holds results"],
    [["merge", one, two, "--out", two, "--force"], "holds one of the runs"],
    [["run", "study.json", "--seed", "5", "--out", "out", "--resume"], "it pools the runs"],
  ])
    expect(await linksimHere(...args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  expect((await linksimHere(...again, "--force")).code).toBe(0);
  const { seeds, curves } = JSON.parse(read("out/results.json"));
  expect([seeds, curves[0].points[0].trials]).toEqual([[3, 4, 5], 300]);
});
