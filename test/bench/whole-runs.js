// Start-up, scaling and memory, each in a process of its own.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { fixedTrials } from "../support/simulation.js";
import { median, verdict } from "./verdict.js";
import { W2 } from "./workloads.js";

const MAIN = fileURLToPath(new URL("../../dist/sim/cli/main.js", import.meta.url));
const SCRIPT = fileURLToPath(new URL("timed-run.js", import.meta.url));

function timedRun(scenario, trials, workers) {
  const text = JSON.stringify({ ...scenario, stop: fixedTrials(trials) });
  return JSON.parse(execFileSync(process.execPath, [SCRIPT, text, String(workers)]));
}

/** The command prints its summary after the first batch, if that is the only one. */
async function secondsToFirstBatch() {
  const folder = mkdtempSync(join(tmpdir(), "linksim-"));
  writeFileSync(join(folder, "study.json"), JSON.stringify({ ...W2, stop: fixedTrials(1) }));
  const start = performance.now();
  const command = spawn(process.execPath, [MAIN, "run", "study.json"], { cwd: folder });
  const exit = once(command, "exit");
  await Promise.race([once(command.stdout, "data"), exit]);
  const seconds = (performance.now() - start) / 1000;
  const [code] = await exit;
  rmSync(folder, { recursive: true });
  return code === 0 ? seconds : NaN;
}

export async function measureWholeRuns() {
  const starts = [];
  while (starts.length < 5) starts.push(await secondsToFirstBatch());
  const startSeconds = median(starts);
  console.log(
    `From the command to the first finished trial: ${startSeconds.toFixed(2)} s; limit 1, ${verdict(startSeconds < 1)}`,
  );
  const [one, two] = [1, 2].map((workers) => timedRun(W2, 120_000, workers).wallSeconds);
  console.log(
    `Two workers against one, on W2: ${(one / two).toFixed(2)}×; target 1.8, ${verdict(one / two >= 1.8)}`,
  );
  const wide = { ...W2, carrier: { resourceBlocks: 100 }, pdsch: { mcs: 28 }, snrDb: [18, 20, 22] };
  for (const trials of [200, 2000]) {
    const { peakMegabytes } = timedRun(wide, trials, 2);
    console.log(
      `Peak memory, two workers, 100 RB, ${trials} trials: ${peakMegabytes.toFixed(0)} MB; limit 400, ${verdict(peakMegabytes < 400)}`,
    );
  }
}
