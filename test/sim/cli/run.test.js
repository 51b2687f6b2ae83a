import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createFolder } from "../../support/command.js";
import { fullCases, fullOnly, quickOrFull } from "../../support/length.js";

const STUDY = {
  link: "pdsch",
  carrier: { resourceBlocks: 12 },
  channel: { model: "ETU", dopplerHz: 70 },
  pdsch: { mcs: 5, allocation: { count: 2 }, redundancyVersions: [0, 2] },
  snrDb: [0, 4, 8, 12],
  stop: { errors: 60, maxTrials: 1000 },
  compare: { targets: [0.1] },
  variants: { localized: {}, staggered: { pdsch: { mapping: { method: "staggered" } } } },
};
/** For tests that start many threads, each of which has to warm up to its link. */
const REPEATED_STUDY = quickOrFull(
  {
    link: "code",
    code: { infoBits: 40 },
    snrDb: [-4, -2, 0],
    stop: { errors: 60, maxTrials: 2000 },
    variants: { a: {}, b: { receiver: { turboIterations: 1 } } },
  },
  STUDY,
);
const ONE_THREAD = quickOrFull(["--workers", "1"], []);
const TINY = { link: "code", code: { type: "none", infoBits: 10 }, snrDb: 0, stop: { errors: 5 } };

async function findingsOf({ linksimHere, read }, file, out, ...options) {
  expect((await linksimHere("run", file, "--out", out, ...options)).code).toBe(0);
  const { curves, comparisons } = JSON.parse(read(`${out}/results.json`));
  return { curves, comparisons };
}

test("run leads with the verdict, and writes its files", async () => {
  const { linksim, read, path } = createFolder(STUDY);
  const { code, stdout, stderr } = await linksim("run", "study.json");
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /^study\n\nAt 10% BLER, staggered \(\+\d\.\d\d dB\) is better than localized\.\n/,
  );
  expect(stderr).toContain(join("results", "study", "report.html"));
  expect(readdirSync(join(path, "results/study"))).toEqual([
    "checkpoint.json.gz",
    "report.html",
    "results.csv",
    "results.json",
    "summary.csv",
  ]);

  const results = JSON.parse(read("results/study/results.json"));
  const number = expect.any(Number);
  const interval = { low: number, high: number };
  expect(results).toMatchObject({
    format: 1,
    complete: true,
    timing: { wallSeconds: number, cpuSeconds: number },
  });
  expect(results.curves[0]).toMatchObject({
    variant: "localized",
    metric: "bler",
    crossings: [{ target: 0.1, snrDb: number, ...interval }],
  });
  expect(results.curves[0].points[0]).toEqual({
    snrDb: 0,
    trials: number,
    errors: number,
    samples: number,
    value: number,
    ...interval,
    stopped: "errors",
  });
  expect(results.comparisons).toEqual([
    {
      variant: "staggered",
      baseline: "localized",
      metric: "bler",
      target: 0.1,
      gainDb: number,
      ...interval,
    },
  ]);
  expect(read("results/study/results.csv").trim().split("\n")).toHaveLength(1 + 2 * 5 * 4);
});

test("curves are identical with 1, 2 and 3 workers, and differ with the seed", async () => {
  const folder = createFolder(REPEATED_STUDY);
  const one = await findingsOf(folder, "study.json", "1", "--workers", "1");
  for (const workers of ["2", "3"]) {
    expect(await findingsOf(folder, "study.json", workers, "--workers", workers)).toEqual(one);
  }
  expect(await findingsOf(folder, "study.json", "other", "--seed", "2", ...ONE_THREAD)).not.toEqual(
    one,
  );
});

test("the scenario in results.json runs again to the same digits", async () => {
  const folder = createFolder(REPEATED_STUDY);
  const first = await findingsOf(
    folder,
    "study.json",
    "first",
    "--set",
    quickOrFull("code.infoBits=48", "antennas.rx=2"),
    "--seed",
    "7",
    ...ONE_THREAD,
  );
  folder.write(
    "again.json",
    JSON.stringify(JSON.parse(folder.read("first/results.json")).scenario),
  );
  expect(await findingsOf(folder, "again.json", "again", ...ONE_THREAD)).toEqual(first);
});

test("earlier results are replaced only with --force", async () => {
  const { linksimHere, read } = createFolder(TINY);
  expect(await linksimHere("run", "study.json", "--quiet", ...ONE_THREAD)).toMatchObject({
    code: 0,
    stderr: "",
  });
  const first = read("results/study/results.json");
  expect(await linksimHere("run", "study.json", "--seed", "2")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--force"),
  });
  expect(read("results/study/results.json")).toBe(first);
  await linksimHere("run", "study.json", "--seed", "2", "--force", ...ONE_THREAD);
  expect(JSON.parse(read("results/study/results.json")).scenario.seed).toBe(2);
});

test("a name cannot steer the results out of their folder", async () => {
  const { linksimHere, path } = createFolder({ ...TINY, name: "../../a/b" });
  await linksimHere("run", "study.json", ...ONE_THREAD);
  expect(readdirSync(join(path, "results"))).toEqual(["a-b"]);
});

test.each([
  [
    ["study.json", "--set", "code.infoBits=0"],
    "--set code.infoBits=0: code.infoBits: 0 is not allowed",
  ],
  [["study.json", "--workers", "0"], "a whole number from 1 to"],
  ...fullCases(
    [["study.json", "--out", "study.json/inside"], "cannot be written to"],
    [["study.json", "--wokers", "2"], "Did you mean --workers?"],
    [["distributed-maping"], "(did you mean distributed-mapping?)"],
  ),
])("run %j exits with 2, without a stack trace or a file", async (args, message) => {
  const { linksim, path } = createFolder(TINY);
  const { code, stdout, stderr } = await linksim("run", ...args);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(path)).toEqual(["study.json"]);
});

/** Starts a run without end, and waits for its first line of progress. */
async function startEndlessRun() {
  const folder = createFolder({ ...TINY, snrDb: [0, 50], stop: { maxTrials: 1e12 } });
  const outcome = folder.linksim("run", "study.json", "--out", "out", ...ONE_THREAD);
  const [progress] = await once(outcome.child.stderr, "data");
  return { ...folder, outcome, progress };
}

test.each(["SIGINT", ...fullCases("SIGTERM", "SIGHUP")])(
  "%s keeps the results so far, marked incomplete",
  async (signal) => {
    const { outcome, progress, read } = await startEndlessRun();
    outcome.child.kill(signal);
    expect(await outcome).toMatchObject({
      code: 130,
      stdout: expect.stringContaining("incomplete"),
    });
    expect(progress).toMatch(/of 2 points done, \d+ trials, about .* left/);
    const { complete, curves } = JSON.parse(read("out/results.json"));
    expect(complete).toBe(false);
    expect(curves[0].points[1]).toMatchObject({ value: 0, stopped: "interrupted" });
    expect(read("out/report.html")).toContain("The run was interrupted");
  },
);

fullOnly(test)(
  "if another run takes the folder meanwhile, both runs' results are kept",
  async () => {
    const { outcome, write, read } = await startEndlessRun();
    write("out/results.json", "the other run's");
    outcome.child.kill("SIGINT");
    const { code, stderr } = await outcome;
    expect([code, read("out/results.json")]).toEqual([1, "the other run's"]);
    const [, refuge] = /the results are in (.*)/.exec(stderr);
    expect(readdirSync(refuge)).toEqual([
      "checkpoint.json.gz",
      "report.html",
      "results.csv",
      "results.json",
      "summary.csv",
    ]);
  },
);
