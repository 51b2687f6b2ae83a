import { renderSummary } from "../../reports/terminal.js";
import { loadScenario } from "../scenario/load.js";
import { simulate } from "../simulate.js";
import { EXIT_CODES, interruptionSignal, tell, warn } from "./console.js";
import { defaultFolder, prepareFolder, resultFiles, saveFiles } from "./output-folder.js";
import { ProgressLine } from "./progress-line.js";

interface RunOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly workers?: number;
  readonly seed?: string;
  readonly set?: readonly string[];
  readonly quiet?: boolean;
}

export async function run(reference: string, options: RunOptions): Promise<void> {
  const scenario = loadScenario(reference, options);
  const folder = options.out ?? defaultFolder(scenario.name);
  const force = options.force ?? false;
  prepareFolder(folder, force);
  scenario.warnings.forEach(warn);

  const progress = options.quiet ? undefined : new ProgressLine(process.stderr);
  const results = await simulate(scenario, {
    workers: options.workers,
    signal: interruptionSignal(),
    onProgress: (state) => progress?.update(state),
  }).finally(() => progress?.clear());

  if (!results.complete) process.exitCode = EXIT_CODES.interrupted;
  if (results.curves.every((curve) => curve.points.length === 0)) {
    tell("Interrupted before the first results; nothing was written.");
    return;
  }
  results.warnings.filter((warning) => !scenario.warnings.includes(warning)).forEach(warn);
  console.log(renderSummary(results));
  const report = saveFiles(resultFiles(results), folder, force);
  if (!options.quiet)
    tell(`Simulated for ${results.timing.wallSeconds.toFixed(1)} s. Report: ${report}`);
}
