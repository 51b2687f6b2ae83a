import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { renderSummary } from "../../reports/terminal.js";
import { ClusterAddress } from "../cluster/address.js";
import { Coordinator } from "../cluster/coordinator.js";
import { loadScenario } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import type { Scenario } from "../loading/scenario.js";
import { localWorkers, Simulation } from "../running/simulate.js";
import { CHECKPOINT_FILE, checkpointOf, resumeFrom } from "../storage/checkpoint.js";
import { fileTrouble } from "../storage/file-trouble.js";
import { type Files, resultFiles } from "../storage/files.js";
import { defaultFolder, holdsResults, OutputFolder } from "../storage/output-folder.js";
import { staleFigureWarnings } from "../storage/stale-figures.js";
import { EXIT_CODES, interruptionSignal, tell, warn } from "./console.js";
import { clusterOption, examples, SCENARIO, seedOption, setOption, simulating } from "./options.js";
import { ProgressLine } from "./progress-line.js";

const CHECKPOINT_SECONDS = 2;
/** A large checkpoint is written less often, so that it takes no more than this share of the time. */
const CHECKPOINT_SHARE = 0.05;

interface RunOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly resume?: boolean;
  readonly workers?: number;
  readonly cluster?: string | true;
  readonly seed?: string;
  readonly set?: readonly string[];
  readonly quiet?: boolean;
}

export function addRunCommand(program: Command): void {
  simulating(program.command("run"))
    .description("simulate a scenario, and write results.json, results.csv and report.html")
    .argument("<scenario>", SCENARIO)
    .option("--out <dir>", "the folder to write to (default: results/<name>)")
    .addOption(seedOption())
    .addOption(setOption())
    .addOption(
      new Option(
        "--resume",
        "go on from the folder's checkpoint, also to a tighter stop",
      ).conflicts("force"),
    )
    .addOption(clusterOption("hand the batches to the workers on").conflicts("workers"))
    .addHelpText(
      "after",
      examples(
        "run distributed-mapping",
        "run study.yaml --set channel.dopplerHz=300 --out results/fast",
        "run study.yaml --resume --set stop.errors=1000",
      ),
    )
    .action(run);
}

/** `linksim run`. `reference` is a scenario's file, or the name of a shipped one. */
export async function run(reference: string, options: RunOptions): Promise<void> {
  const address = options.cluster === undefined ? undefined : new ClusterAddress(options.cluster);
  const scenario = loadScenario(reference, options);
  const folder = new OutputFolder(
    options.out ?? defaultFolder(scenario.name),
    options.force ?? options.resume ?? false,
  );
  if (options.force) folder.replaceStudy();
  try {
    const simulation = options.resume ? resumed(scenario, folder.path) : new Simulation(scenario);
    scenario.warnings.forEach(warn);
    const failure = await advance(simulation, folder, address, options).catch(
      (error: unknown) => error as Error,
    );
    conclude(simulation, folder, options, failure);
  } finally {
    folder.close();
  }
}

/** An empty folder starts a run, so that a job script can say --resume every time. */
function resumed(scenario: Scenario, folder: string): Simulation {
  const file = join(folder, CHECKPOINT_FILE);
  if (existsSync(file)) return resumeFrom(file, scenario);
  if (holdsResults(folder)) {
    const message = `holds results but no ${CHECKPOINT_FILE} to go on from; choose another folder with --out, or replace them with --force`;
    throw ScenarioError.at(folder, message);
  }
  tell(`There is nothing to resume in ${folder}, so the run starts from the beginning.`);
  return new Simulation(scenario);
}

function checkpointFiles(simulation: Simulation): Files {
  return { [CHECKPOINT_FILE]: () => checkpointOf(simulation) };
}

/** Runs the trials, with a progress line and checkpoints. */
async function advance(
  simulation: Simulation,
  folder: OutputFolder,
  address: ClusterAddress | undefined,
  { workers: threads, quiet }: RunOptions,
): Promise<undefined> {
  const { scenario } = simulation;
  const signal = interruptionSignal();
  const progress = quiet ? undefined : new ProgressLine(process.stderr);
  const say = (line: string): void => {
    progress?.clear();
    tell(line);
  };
  const workers = address
    ? await Coordinator.start(address, simulation, say)
    : localWorkers(scenario, threads);
  let dueMilliseconds = performance.now() + 1000 * CHECKPOINT_SECONDS;
  const checkpoint = (): void => {
    const startMilliseconds = performance.now();
    if (startMilliseconds < dueMilliseconds) return;
    try {
      folder.write(checkpointFiles(simulation));
    } catch (cause) {
      throw new Error(
        `could not write a checkpoint to ${folder.path} (${fileTrouble(cause)}); mend that, or choose another folder with --out`,
        { cause },
      );
    }
    const pauseMilliseconds = (performance.now() - startMilliseconds) / CHECKPOINT_SHARE;
    dueMilliseconds = startMilliseconds + Math.max(1000 * CHECKPOINT_SECONDS, pauseMilliseconds);
  };
  await simulation
    .advance(workers, {
      signal,
      onProgress(state) {
        progress?.update(state);
        checkpoint();
      },
    })
    .finally(() => progress?.clear());
}

/** Whatever ended the run, what it has counted is shown and saved. */
function conclude(
  simulation: Simulation,
  folder: OutputFolder,
  { quiet }: RunOptions,
  failure: Error | undefined,
): void {
  const results = simulation.results();
  const tellFailure = (): void => failure && tell(`linksim failed: ${failure.message}`);
  if (failure) process.exitCode = EXIT_CODES.failed;
  else if (!results.complete) process.exitCode = EXIT_CODES.interrupted;
  if (results.curves.every((curve) => curve.points.length === 0)) {
    tellFailure();
    tell(
      `${failure ? "It stopped" : "Interrupted"} before the first results; nothing was written.`,
    );
    return;
  }
  const { warnings } = simulation.scenario;
  let report: string;
  // The files come first, as a pipe or terminal that nobody reads can hold up a write for ever.
  try {
    report = folder.save({ ...checkpointFiles(simulation), ...resultFiles(results) });
  } finally {
    tellFailure();
    results.warnings.filter((warning) => !warnings.includes(warning)).forEach(warn);
    console.log(renderSummary(results));
  }
  staleFigureWarnings(folder.path, Date.now()).forEach(warn);
  if (!quiet) tell(`Simulated for ${results.timing.wallSeconds.toFixed(1)} s. Report: ${report}`);
  if (!results.complete) tell("To go on from here, run the same command with --resume.");
}
