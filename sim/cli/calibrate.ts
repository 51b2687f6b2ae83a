import { availableParallelism } from "node:os";
import type { Command } from "commander";
import {
  awgnCsv,
  type Calibration,
  calibrationCsv,
  renderCalibration,
} from "../../reports/calibration.js";
import { renderCalibrationReport } from "../../reports/html/calibration-report.js";
import { sweepTitle } from "../../reports/wording.js";
import { CALIBRATION_TRIALS, Calibrator } from "../calibration/calibrator.js";
import { loadScenario } from "../loading/load.js";
import { WorkerPool } from "../running/worker-pool.js";
import { asJson, type Files, REPORT_FILE } from "../storage/files.js";
import { defaultFolder, OutputFolder } from "../storage/output-folder.js";
import { EXIT_CODES, interruptionSignal, tell, warn } from "./console.js";
import { examples, SCENARIO, seedOption, setOption, simulating, wholeNumber } from "./options.js";

interface CalibrateOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly workers?: number;
  readonly trials?: number;
  readonly seed?: string;
  readonly set?: readonly string[];
  readonly quiet?: boolean;
}

export function addCalibrateCommand(program: Command): void {
  const { least, usual, most } = CALIBRATION_TRIALS;
  simulating(program.command("calibrate"))
    .description("fit effective-SINR mappings (EESM and MIESM) for a system-level simulator")
    .argument("<scenario>", `${SCENARIO}, of pdsch or pusch on fading`)
    .option("--out <dir>", "the folder to write to (default: results/<name>-calibration)")
    .option("--trials <n>", "the trials at each SNR", wholeNumber(least, most), usual)
    .addOption(seedOption())
    .addOption(setOption())
    .addHelpText(
      "after",
      examples(
        "calibrate channel-estimation",
        "calibrate study.yaml --set 'sweep={ key: pdsch.mcs, values: [5, 16, 25] }'",
      ),
    )
    .action(calibrate);
}

function calibrationFiles(calibration: Calibration): Files {
  return {
    "calibration.json": () => asJson(calibration),
    "calibration.csv": () => calibrationCsv(calibration),
    "awgn.csv": () => awgnCsv(calibration),
    [REPORT_FILE]: () => renderCalibrationReport(calibration),
  };
}

export async function calibrate(reference: string, options: CalibrateOptions): Promise<void> {
  const scenario = loadScenario(reference, options);
  const calibrator = new Calibrator(scenario, reference, options.trials);
  const folder = new OutputFolder(
    options.out ?? `${defaultFolder(scenario.name)}-calibration`,
    options.force ?? false,
  );
  if (options.force) folder.replaceStudy();
  try {
    calibrator.warnings.forEach(warn);
    await advance(calibrator, options);
    conclude(calibrator, folder, options);
  } finally {
    folder.close();
  }
}

async function advance(
  calibrator: Calibrator,
  { workers, quiet }: CalibrateOptions,
): Promise<void> {
  const { cases, sweep } = calibrator.scenario;
  const all = cases.flat();
  const signal = interruptionSignal();
  const onCase = (index: number): void => {
    const { name, sweepValue } = all[index].summary;
    const names = [
      ...(sweep ? [sweepTitle(sweep.key, sweepValue)] : []),
      ...(sweep && cases[0].length === 1 ? [] : [name]),
    ];
    if (!quiet) tell(`${index + 1} of ${all.length}: ${names.join(", ")}`);
  };
  const pool = new WorkerPool(calibrator.job, workers ?? availableParallelism());
  try {
    await calibrator.advance(pool, { signal, onCase });
  } catch (error) {
    // The cases before it are saved all the same.
    tell(`linksim failed: ${(error as Error).message}`);
    process.exitCode = EXIT_CODES.failed;
  } finally {
    await pool.close();
  }
}

function conclude(calibrator: Calibrator, folder: OutputFolder, { quiet }: CalibrateOptions): void {
  const calibration = calibrator.results();
  if (!calibration.complete) process.exitCode ??= EXIT_CODES.interrupted;
  if (calibration.cases.length === 0)
    return tell("It stopped before the first fit; nothing was written.");
  let report: string;
  // The files come first, as in a run.
  try {
    report = folder.save(calibrationFiles(calibration));
  } finally {
    calibration.warnings.slice(calibrator.warnings.length).forEach(warn);
    console.log(renderCalibration(calibration));
  }
  if (!quiet) tell(`Simulated for ${calibration.wallSeconds.toFixed(1)} s. Report: ${report}`);
}
