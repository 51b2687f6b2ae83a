// What `run --trace` does before and after the trials.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Simulation } from "../running/simulate.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { STUDY_FILES } from "../storage/output-folder.js";
import { TraceFile } from "../storage/trace-file.js";
import { EXIT_CODES, tell, warn } from "./console.js";

interface TraceOptions {
  /** The scenario's file or name, and the folder of the results. */
  readonly reference: string;
  readonly folder: string;
  readonly force?: boolean;
  readonly resume?: boolean;
}

/** Without symbolic links, as far as the path exists. */
function truePath(path: string): string {
  const whole = resolve(path);
  return existsSync(whole) ? realpathSync(whole) : join(truePath(dirname(whole)), basename(whole));
}

export async function openTrace(
  path: string,
  simulation: Simulation,
  options: TraceOptions,
): Promise<TraceFile> {
  if (path === "")
    throw ScenarioError.at("--trace", "is empty; allowed: a file, such as trials.csv");
  const needed = [options.reference, ...STUDY_FILES.map((file) => join(options.folder, file))];
  if (needed.map(truePath).includes(truePath(path)))
    throw ScenarioError.at(path, "is a file that the run needs; name another with --trace");
  const trace = await TraceFile.open(path, simulation, options);
  const { missingRows, hadSurplus } = trace;
  if (hadSurplus) tell(`${path} had rows of trials after the checkpoint, which were dropped.`);
  if (missingRows > 0)
    tell(`${path} lacks ${missingRows} rows of earlier trials, which are simulated again for it.`);
  return trace;
}

/** The results are saved by now. */
export async function finishTrace(trace: TraceFile, isComplete: boolean): Promise<void> {
  await trace.flush();
  const { path, missingRows } = trace;
  if (missingRows > 0) {
    process.exitCode ??= EXIT_CODES.interrupted;
    return tell(`${path} lacks trials that the results count. --resume with --trace adds them.`);
  }
  // An unfinished run may yet come back to any of its SNRs.
  if (!isComplete || process.exitCode) return;
  const surplus = await trace.dropUnreported();
  if (surplus > 0)
    warn(
      `${path} is no file, so it has kept ${surplus} rows at SNRs that were tried, and that the results leave out.`,
    );
}
