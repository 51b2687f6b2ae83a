// The tests of `npm test`, with all their trials and cases.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { LENGTH_VARIABLE } from "../support/length.js";

export function* fullLengthTests() {
  const folder = mkdtempSync(join(tmpdir(), "linksim-"));
  const file = join(folder, "tests.json");
  const reporters = ["--reporter=default", "--reporter=json", `--outputFile.json=${file}`];
  try {
    const { status } = spawnSync(
      process.execPath,
      ["node_modules/vitest/vitest.mjs", "run", ...reporters],
      {
        cwd: fileURLToPath(new URL("../..", import.meta.url)),
        env: { ...process.env, [LENGTH_VARIABLE]: "full" },
        // Only the tables go to stdout.
        stdio: ["ignore", 2, 2],
      },
    );
    const { numTotalTests, numPassedTests, numFailedTests } = JSON.parse(readFileSync(file));
    const skipped = numTotalTests - numPassedTests - numFailedTests;
    yield {
      cells: ["all files", numPassedTests, numFailedTests, skipped].map(String),
      met: status === 0 && skipped === 0,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
