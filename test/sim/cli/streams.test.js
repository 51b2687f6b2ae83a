import { spawn, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { createFolder, MAIN, until } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";

const TINY = { link: "code", code: { type: "none", infoBits: 10 }, snrDb: 0, stop: { errors: 5 } };
const RUN = ["run", "study.json", "--out", "out", "--workers", "1"];
const HAS_FULL_DEVICE = existsSync("/dev/full");
const HAS_SCRIPT = spawnSync("script", ["-qc", "true", "/dev/null"]).status === 0;
const isComplete = ({ read }) => JSON.parse(read("out/results.json")).complete;

test.skipIf(!HAS_FULL_DEVICE).each([[RUN], [["--help"]]])(
  "%j with a full stdout says so in a line, and fails",
  async (args) => {
    const folder = createFolder(TINY);
    const { code, stderr } = await folder.linksimWith({ shell: "exec >/dev/full" }, ...args);
    expect(code).toBe(1);
    expect(stderr.match(/to stdout \(ENOSPC: the disk is full\)/g)).toHaveLength(1);
    expect(stderr).not.toMatch(/^\s+at /m);
    if (args === RUN) expect(isComplete(folder)).toBe(true);
  },
);

test("output that is cut short does not pass for whole", async () => {
  const { linksimWith } = createFolder();
  expect(await linksimWith({ shell: "ulimit -f 1; exec >list.txt" }, "list")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("to stdout (EFBIG"),
  });
});

test("a run whose stdout and stderr have lost their reader saves, and is done", async () => {
  const folder = createFolder(TINY);
  const outcome = folder.linksim(...RUN, "--resume");
  outcome.child.stdout.destroy();
  outcome.child.stderr.destroy();
  expect([(await outcome).code, isComplete(folder)]).toEqual([0, true]);
});

fullOnly(test.skipIf(!HAS_SCRIPT))(
  "a forced run whose terminal hangs up saves, and exits with 130",
  async () => {
    const folder = createFolder({ ...TINY, snrDb: [0, 50], stop: { maxTrials: 1e12 } });
    // The shell passes the hangup on as a login shell does, and stays to note the exit code.
    folder.write(
      "login.sh",
      `mkdir out; : >out/conformance.json
    "$NODE" "$MAIN" ${RUN.join(" ")} --force & trap 'kill -HUP $!' HUP; wait; wait $!; echo $? >code`,
    );
    const terminal = spawn("script", ["-qc", "exec bash login.sh", "/dev/null"], {
      cwd: folder.path,
      env: { ...process.env, NODE: process.execPath, MAIN },
    });
    onTestFinished(() => void terminal.kill("SIGKILL"));
    let shown = "";
    terminal.stdout.on("data", (text) => (shown += text));
    await until(() => shown.includes("points done"));
    terminal.kill("SIGKILL");
    await until(() => folder.has("code") && folder.read("code"));
    expect([folder.read("code"), isComplete(folder)]).toEqual(["130\n", false]);
    expect(folder.has("out/conformance.json")).toBe(false);
  },
);
