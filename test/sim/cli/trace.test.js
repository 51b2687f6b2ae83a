import { appendFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createFolder, digitsOf, until } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";
import { LONG_STUDY, SLOWED, unbrokenDigits } from "../../support/long-study.js";
import { HAS_REDIS, startRedis } from "../../support/redis.js";
import { expectTraceOf, rowsOf } from "../../support/trace.js";

const NAME = '=a,"b"\nc';
const STUDY = {
  link: "code",
  code: { type: "none", infoBits: 10 },
  stop: { errors: 30 },
  compare: { targets: [0.1] },
  sweep: { key: "code.infoBits", values: [10, 20] },
  variants: { [NAME]: {} },
};
const PLAIN = ["run", "study.json", "--out", "out", "--quiet"];
const RUN = [...PLAIN, "--trace", "trace.csv"];
const ALONE = ["--workers", "1"];
const expectWhole = ({ read }) =>
  expectTraceOf(read("trace.csv"), JSON.parse(read("out/results.json")));
const refusal = (text) => ({ code: 2, stderr: expect.stringContaining(text) });

test("a trace replaces no file unasked, has no probes of auto, and keeps names as text", async () => {
  const folder = createFolder(STUDY);
  const { linksimHere, read, write, has } = folder;
  write("trace.csv", "mine\n");
  expect(await linksimHere(...RUN)).toMatchObject(refusal("trace.csv: exists already"));
  expect(await linksimHere(...RUN, "--resume")).toMatchObject(refusal("exists already"));
  for (const [path, text] of [
    ["no/trace.csv", "ENOENT: there is no such file or folder"],
    ["out", "a folder has the name of the file"],
    ["out/results.csv", "a file that the run needs"],
    ["study.json", "a file that the run needs"],
  ])
    expect(await linksimHere(...PLAIN, "--force", "--trace", path)).toMatchObject(refusal(text));
  expect([read("trace.csv"), has("out/results.json")]).toEqual(["mine\n", false]);

  expect((await linksimHere(...RUN, ...ALONE, "--force")).code).toBe(0);
  expectWhole(folder);
  expect(rowsOf(read("trace.csv"))[0].variant).toBe(`'${NAME}`);
});

fullOnly(test)(
  "a resume to a tighter stop goes on with its own trace, and with no other file",
  async () => {
    const folder = createFolder(STUDY);
    const { linksimHere, read, write } = folder;
    await linksimHere(...RUN, ...ALONE);
    const first = read("trace.csv");
    for (const other of [
      "mine\n",
      first.replace(",0,1,1,", ",0,0,1,"),
      first.replace(",1,1,1,", ",2,1,1,"),
    ]) {
      write("trace.csv", other);
      expect(await linksimHere(...RUN, "--resume")).toMatchObject(
        refusal("is not this run's trace"),
      );
      expect(read("trace.csv")).toBe(other);
    }
    write("trace.csv", first.slice(0, -25));
    expect((await linksimHere(...RUN, ...ALONE, "--resume", "--set", "stop.errors=90")).code).toBe(
      0,
    );
    expectWhole(folder);
  },
);

fullOnly(test)(
  "trials that were not traced are simulated again, and another seed's trace is left alone",
  async () => {
    const folder = createFolder({ ...STUDY, snrDb: [2, 5] });
    const { linksim, read } = folder;
    await linksim(...RUN, "--seed", "2");
    const other = read("trace.csv");
    const longer = ["--set", "stop.minTrials=999"];
    await linksim(...PLAIN, ...longer, "--force");
    expect((await linksim(...RUN, ...longer, "--resume")).stderr).toContain(
      "is not this run's trace",
    );
    expect(read("trace.csv")).toBe(other);
    folder.write("trace.csv", "");
    expect(await linksim(...RUN, ...longer, "--resume")).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/lacks \d+ rows of earlier trials/),
    });
    expectWhole(folder);
  },
);

async function unbrokenTrace() {
  const folder = createFolder(LONG_STUDY);
  await folder.linksim(...RUN, "--workers", "3");
  expectWhole(folder);
  return folder.read("trace.csv");
}

fullOnly(test.each(["SIGKILL", "SIGINT"]))(
  "after %s a resume ends with the file of an unbroken run",
  async (signal) => {
    const folder = createFolder(LONG_STUDY);
    const { linksim, linksimWith, read, write, has, path } = folder;
    write("slow", "");
    const outcome = linksimWith(SLOWED, ...RUN, ...ALONE);
    await until(() => has("trace.csv") && read("trace.csv").split("\n").length > 600);
    outcome.child.kill(signal);
    await outcome;
    if (signal === "SIGKILL") appendFileSync(join(path, "trace.csv"), "one,0,99");
    expect((await linksim(...RUN, "--resume", "--workers", "2")).code).toBe(0);
    expect(digitsOf(read("out/results.json"))).toEqual(await unbrokenDigits());
    expect(read("trace.csv") === (await unbrokenTrace())).toBe(true);
  },
);

fullOnly(test)(
  "a disk that fills stops the run, which keeps its counts and goes on with --resume",
  async () => {
    const folder = createFolder({
      ...STUDY,
      snrDb: [2],
      stop: { minTrials: 150_000, maxTrials: 150_000 },
    });
    // In blocks of 512 bytes: room for the report, and not for the trace.
    const full = await folder.linksimWith({ shell: "trap '' XFSZ; ulimit -f 14000" }, ...RUN);
    expect(full).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("could not write the trace to trace.csv (EFBIG"),
    });
    expect([
      JSON.parse(folder.read("out/results.json")).complete,
      folder.read("trace.csv").at(-1),
    ]).toEqual([false, "\n"]);
    expect((await folder.linksim(...RUN, "--resume")).code).toBe(0);
    expectWhole(folder);
  },
);

fullOnly(test)("a pipe takes the rows, and keeps the probes with a warning", async () => {
  const { linksimWith, read, path } = createFolder(STUDY);
  const shell = "mkfifo trace.csv; (cat trace.csv > copy; mv copy piped.csv) & :";
  expect(await linksimWith({ shell }, ...RUN)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("has kept"),
  });
  await until(() => existsSync(join(path, "piped.csv")));
  expect(rowsOf(read("piped.csv")).some(({ snrDb }) => snrDb === "-8")).toBe(true);
});

fullOnly(test.skipIf(!HAS_REDIS))("a cluster writes the same file", async () => {
  const redis = await startRedis();
  onTestFinished(redis.stop);
  const { linksim, read } = createFolder(LONG_STUDY, { LINKSIM_CLUSTER: redis.url });
  void linksim("worker", ...ALONE);
  expect((await linksim(...RUN, "--cluster")).code).toBe(0);
  expect(read("trace.csv") === (await unbrokenTrace())).toBe(true);
});

fullOnly(test)("a finished run leaves the longer trace of another alone", async () => {
  const { linksimHere, read } = createFolder({
    link: "code",
    code: { infoBits: 40 },
    snrDb: [-9, 0],
    stop: { errors: 10 },
  });
  const run = (...args) => linksimHere("run", "study.json", "--workers", 1, ...args);
  await run("--out", "long", "--trace", "long.csv", "--set", "stop.minTrials=2000");
  await run("--out", "short");
  const rows = read("long.csv");
  expect(await run("--out", "short", "--resume", "--trace", "long.csv")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("is not this run's trace"),
  });
  expect(read("long.csv")).toBe(rows);
});
