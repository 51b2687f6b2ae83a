import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { createFolder, digitsOf, until } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";
import { LONG_STUDY, SLOWED, unbrokenDigits } from "../../support/long-study.js";

const RUN = ["run", "study.json", "--out", "out", "--quiet"];
const CHECKPOINT = "out/checkpoint.json.gz";
const SHORT = {
  link: "code",
  code: { type: "none", infoBits: 10 },
  snrDb: [0, 6, 9],
  stop: { errors: 50, maxTrials: 777 },
};

/** Returns once it has written a checkpoint. */
async function startSlowRun() {
  const folder = createFolder(LONG_STUDY);
  folder.write("slow", "");
  const outcome = folder.linksimWith(SLOWED, ...RUN, "--workers", "1");
  await until(() => folder.has(CHECKPOINT));
  return { ...folder, outcome };
}

async function expectResumeToFinish({ linksimHere, read, path }) {
  expect(await linksimHere(...RUN, "--resume", "--workers", "2")).toMatchObject({ code: 0 });
  expect(digitsOf(read("out/results.json"))).toEqual(await unbrokenDigits());
  expect(readdirSync(join(path, "out"))).toHaveLength(5);
}

async function finishedRun() {
  const folder = createFolder(SHORT);
  expect((await folder.linksimHere(...RUN, "--workers", "1")).code).toBe(0);
  const contents = () =>
    readdirSync(join(folder.path, "out")).map((file) => [
      file,
      folder.read(`out/${file}`, "latin1"),
    ]);
  return { ...folder, contents };
}

test("after kill -9 the checkpoint can be reported, and --resume ends with the digits of an unbroken run", async () => {
  const folder = await startSlowRun();
  const { linksimHere, outcome, has } = folder;
  expect(await linksimHere(...RUN, "--resume")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`out: is in use by another run (process ${outcome.child.pid})`),
  });
  outcome.child.kill("SIGKILL");
  expect([(await outcome).code, has("out/results.json")]).toEqual(["SIGKILL", false]);
  expect(await linksimHere(...RUN)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--resume"),
  });
  expect(await linksimHere("report", "out")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("incomplete"),
  });
  await expectResumeToFinish(folder);
});

fullOnly(test)("so does it after Ctrl-C", async () => {
  const folder = await startSlowRun();
  folder.outcome.child.kill("SIGINT");
  expect(await folder.outcome).toMatchObject({
    code: 130,
    stderr: expect.stringContaining("--resume"),
  });
  await expectResumeToFinish(folder);
});

fullOnly(test)("and after a worker thread has crashed", async () => {
  const folder = await startSlowRun();
  folder.write("crash", "");
  expect(await folder.outcome).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("a worker thread failed"),
  });
  expect(JSON.parse(folder.read("out/results.json")).complete).toBe(false);
  await expectResumeToFinish(folder);
});

fullOnly(test)("a finished run goes on to a tighter stop, and to no other scenario", async () => {
  const { linksimHere, read, contents } = await finishedRun();
  const before = contents();
  const changes = ["code.infoBits=11", "seed=2", "stop.errors=40"].flatMap((one) => ["--set", one]);
  expect(await linksimHere(...RUN, "--resume", ...changes)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(
      /seed: was 1, and is now 2;.*merge\n.*code.infoBits: was 10, and is now 11\n[^]*stop.errors: was 50, and is now 40/,
    ),
  });
  expect(contents()).toEqual(before);
  const stop = { errors: 300, maxTrials: 5000 };
  expect(
    (await linksimHere(...RUN, "--resume", "--set", `stop=${JSON.stringify(stop)}`)).code,
  ).toBe(0);
  expect(digitsOf(read("out/results.json"))).toEqual(await unbrokenDigits({ ...SHORT, stop }));
});

test("a finished run grows by a variant and an SNR, says so, and gives back what it set aside", async () => {
  const stop = { minTrials: 200, maxTrials: 200 };
  const [short, long] = [{}, { code: { infoBits: 20 } }];
  const first = { ...SHORT, stop, variants: { short } };
  const { linksimHere, read, write } = createFolder();
  const resume = async (study) => {
    write("study.json", JSON.stringify(study));
    const { code, stderr } = await linksimHere(...RUN, "--resume", "--workers", "1");
    expect(code).toBe(0);
    expect(digitsOf(read("out/results.json"))).toEqual(await unbrokenDigits(study));
    return stderr;
  };
  await resume(first);
  expect(await resume({ ...first, snrDb: [0, 3, 6], variants: { long, short } })).toContain(
    "Kept 2 points with 400 trials. New: variant long; SNR 3 dB. Set aside in the checkpoint: SNR 9 dB.\n",
  );
  expect(await resume(first)).toContain(
    "Kept 3 points with 600 trials. Set aside in the checkpoint: variant long; SNR 3 dB.\n",
  );
});

const edited = (change) => (bytes) =>
  gzipSync(JSON.stringify({ ...JSON.parse(gunzipSync(bytes)), ...change }));

test("a checkpoint that cannot be continued is refused with the reason, and nothing is touched", async () => {
  const { linksimHere, read, write, contents, path } = await finishedRun();
  const whole = read(CHECKPOINT, null);
  for (const [spoil, message] of [
    [(bytes) => bytes.subarray(0, -20), "is damaged"],
    [(bytes) => bytes.map((byte, at) => (at === 200 ? byte ^ 1 : byte)), "is damaged"],
    [edited({ format: 3, version: "9.0.0" }), "use the newer linksim"],
    [edited({ numerics: 0, version: "0.0.1" }), "than in 0.0.1, which wrote it"],
  ]) {
    write(CHECKPOINT, spoil(whole));
    const before = contents();
    expect(await linksimHere(...RUN, "--resume")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
    expect(contents()).toEqual(before);
  }
  expect((await linksimHere("report", CHECKPOINT, "--out", "drawn")).code).toBe(0);
  expect(read("drawn/report.html")).toContain("linksim 0.0.1");

  write(CHECKPOINT, edited({ version: "0.0.1" })(whole));
  expect((await linksimHere(...RUN, "--resume")).code).toBe(0);
  rmSync(join(path, CHECKPOINT));
  expect((await linksimHere(...RUN, "--resume")).stderr).toContain(
    "no checkpoint.json.gz to go on from",
  );
});

fullOnly(test)("a disk that is full leaves the earlier results as they were", async () => {
  const { linksimWith, contents } = await finishedRun();
  const before = contents();
  // No file may grow beyond 50 kB, which the report does.
  const outcome = await linksimWith(
    { shell: "ulimit -f 100" },
    ...RUN,
    "--resume",
    "--set",
    "stop.errors=99",
  );
  expect(outcome).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/could not write to out \(EFBIG.*as they were/),
  });
  expect(contents()).toEqual(before);
});

test("--resume on an empty folder starts the run", async () => {
  expect(await createFolder(SHORT).linksimHere(...RUN, "--resume")).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("nothing to resume"),
  });
});
