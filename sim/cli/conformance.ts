import {
  type Conformance,
  conformanceConditions,
  type ConformanceEstimator,
  CONFORMANCE_FORMAT,
  type ConformanceRow,
  conformanceTable,
  conformanceVerdict,
} from "../../reports/conformance.js";
import { renderTable } from "../../reports/terminal-table.js";
import { measure } from "../conformance/measure.js";
import { type Requirement, requirementsMatching } from "../conformance/requirements.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { conformanceFiles } from "../storage/files.js";
import { freshFolder, OutputFolder } from "../storage/output-folder.js";
import { VERSION } from "../version.js";
import { EXIT_CODES, interruptionSignal, tell } from "./console.js";

interface ConformanceOptions {
  readonly only?: string;
  readonly estimator?: ConformanceEstimator;
  readonly out?: string;
  readonly force?: boolean;
  readonly workers?: number;
  readonly quiet?: boolean;
}

export async function conformance(options: ConformanceOptions): Promise<void> {
  const requirements = requirementsMatching(options.only ?? "");
  if (requirements.length === 0) {
    const message =
      'matches no requirement; allowed: part of a clause or name, such as 8.2.1.2, PUSCH, HST or "R.2, 1x2, ETU"';
    throw ScenarioError.at(`--only ${options.only}`, message);
  }
  await checkRequirements(requirements, options);
}

export async function checkRequirements(
  requirements: readonly Requirement[],
  options: ConformanceOptions,
): Promise<void> {
  const folder = new OutputFolder(
    options.out ?? freshFolder("conformance"),
    options.force ?? false,
  );
  if (options.force) folder.replaceStudy();
  await checkInto(folder, requirements, options).finally(() => folder.close());
}

async function checkInto(
  folder: OutputFolder,
  requirements: readonly Requirement[],
  { workers, quiet, estimator = "lmmse" }: ConformanceOptions,
): Promise<void> {
  const startMilliseconds = performance.now();
  const signal = interruptionSignal();
  const rows: ConformanceRow[] = [];
  try {
    for (const requirement of requirements) {
      if (!quiet) tell(`${rows.length + 1} of ${requirements.length}: ${requirement.name}`);
      const row = await measure(requirement, { workers, signal, estimator });
      if (signal.aborted) break;
      rows.push(row);
    }
  } catch (error) {
    if (rows.length === 0) throw error;
    // The rows before it are saved all the same.
    tell(`linksim failed: ${(error as Error).message}`);
    process.exitCode = EXIT_CODES.failed;
  }
  const outcome: Conformance = {
    format: CONFORMANCE_FORMAT,
    version: VERSION,
    estimator,
    complete: rows.length === requirements.length,
    rows,
    wallSeconds: Math.round(performance.now() - startMilliseconds) / 1000,
  };
  if (signal.aborted) process.exitCode = EXIT_CODES.interrupted;
  else if (rows.some(({ met }) => !met)) process.exitCode = EXIT_CODES.failed;
  if (rows.length === 0) return tell("Interrupted before the first row; nothing was written.");
  let report: string;
  // The files come first, as in a run.
  try {
    report = folder.save(conformanceFiles(outcome));
  } finally {
    const table = renderTable(conformanceTable(rows));
    console.log([table, conformanceConditions(outcome), conformanceVerdict(outcome)].join("\n\n"));
  }
  if (!quiet) tell(`Report: ${report}`);
}
