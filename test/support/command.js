// The command, run as a user runs it, in a folder that is removed after the test.
import { execFile } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const MAIN = fileURLToPath(new URL("../../dist/sim/cli/main.js", import.meta.url));

/** `scenario` is saved as study.json. */
export function createFolder(scenario) {
  const path = mkdtempSync(join(tmpdir(), "linksim tést "));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  const env = { ...process.env, TMPDIR: path };
  const write = (file, content) => writeFileSync(join(path, file), content);
  if (scenario) write("study.json", JSON.stringify(scenario, undefined, 2));
  return {
    path,
    write,
    read: (file) => readFileSync(join(path, file), "utf8"),
    /** A promise of the outcome, which also has the running `child`. */
    linksim(...args) {
      let child;
      const outcome = new Promise((resolve) => {
        child = execFile(
          process.execPath,
          [MAIN, ...args],
          { cwd: path, env },
          (error, stdout, stderr) =>
            resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
        );
      });
      return Object.assign(outcome, { child });
    },
  };
}
