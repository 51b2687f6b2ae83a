// Start-up, scaling and memory, each in a process of its own.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { fixedTrials } from "../support/simulation.js";
import { median, verdict } from "./verdict.js";
import { W2 } from "./workloads.js";

const SCRIPT = fileURLToPath(new URL("timed-run.js", import.meta.url));

function timedRun(scenario, trials, workers) {
  const text = JSON.stringify({ ...scenario, stop: fixedTrials(trials) });
  return JSON.parse(execFileSync(process.execPath, [SCRIPT, text, String(workers)]));
}

export function measureWholeRuns() {
  const startSeconds = median([1, 2, 3].map(() => timedRun(W2, 1000, 2).firstBatchSeconds));
  console.log(
    `Start to the first finished batch: ${startSeconds.toFixed(2)} s; limit 1, ${verdict(startSeconds < 1)}`,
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
