// The command, run as a user runs it, in a folder that is removed after the test.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { runHere } from "./command-here.js";
import { quickOrFull } from "./length.js";

export const MAIN = fileURLToPath(new URL("../../dist/sim/cli/main.js", import.meta.url));

/** Waits for a condition. The test's own limit ends a wait that never does. */
export async function until(condition) {
  while (!(await condition())) await sleep(20);
}

/** What must not depend on how a run was carried out. */
export function digitsOf(resultsText) {
  const { complete, curves, comparisons, estimationErrors } = JSON.parse(resultsText);
  return { complete, curves, comparisons, estimationErrors };
}

/** An empty folder. A concurrent test passes its own `onTestFinished`. */
export function createScratch(whenFinished = onTestFinished) {
  const path = mkdtempSync(join(tmpdir(), "linksim-"));
  whenFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** `scenario` is saved as study.json. */
export function createFolder(scenario, variables = {}) {
  const path = mkdtempSync(join(tmpdir(), "linksim tést "));
  const children = [];
  onTestFinished(() => {
    for (const child of children) child.kill("SIGKILL");
    rmSync(path, { recursive: true, force: true, maxRetries: 3 });
  });
  // Node reads extra certificates at every start, and no test needs one.
  const env = {
    ...process.env,
    NODE_EXTRA_CA_CERTS: undefined,
    TMPDIR: path,
    LINKSIM_CLUSTER: "",
    ...variables,
  };
  const write = (file, content) => writeFileSync(join(path, file), content);
  if (scenario) write("study.json", JSON.stringify(scenario, undefined, 2));

  /** A promise of the outcome, which also has the running `child`, and `said()`: its stderr so far. */
  function start(program, args) {
    let child;
    let said = "";
    const outcome = new Promise((resolve) => {
      child = execFile(program, args, { cwd: path, env }, (error, stdout, stderr) =>
        resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
      );
    });
    child.stderr.on("data", (text) => (said += text));
    children.push(child);
    return Object.assign(outcome, { child, said: () => said });
  }

  const linksim = (...args) => start(process.execPath, [MAIN, ...args]);
  return {
    path,
    write,
    read: (file, encoding = "utf8") => readFileSync(join(path, file), encoding),
    has: (file) => existsSync(join(path, file)),
    linksim,
    /** For a command that is only waited for. The quick suite spares it a process of its own. */
    linksimHere: quickOrFull((...args) => runHere(path, variables, args), linksim),
    /** With Node's own options, or after a shell command such as `ulimit`. */
    linksimWith: ({ node = [], shell = ":" }, ...args) =>
      start("sh", ["-c", `${shell}; exec "$@"`, "sh", process.execPath, ...node, MAIN, ...args]),
  };
}
