import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";
import { renderSummary } from "../../reports/terminal.js";
import { ClusterAddress } from "../cluster/address.js";
import { Coordinator } from "../cluster/coordinator.js";
import type { TrialRows } from "../engine/tracer.js";
import { loadScenario } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import type { Scenario } from "../loading/scenario.js";
import { localWorkers, Simulation } from "../running/simulate.js";
import { CHECKPOINT_FILE, checkpointOf, resumeFrom } from "../storage/checkpoint.js";
import { fileTrouble } from "../storage/file-trouble.js";
import { type Files, resultFiles } from "../storage/files.js";
import { defaultFolder, holdsResults, OutputFolder } from "../storage/output-folder.js";
import { staleFigureWarnings } from "../storage/stale-figures.js";
import type { TraceFile } from "../storage/trace-file.js";
import { EXIT_CODES, interruptionSignal, tell, warn } from "./console.js";
import { clusterOption, examples, SCENARIO, seedOption, setOption, simulating } from "./options.js";
import { ProgressLine } from "./progress-line.js";
import { finishTrace, openTrace } from "./tracing.js";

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
  readonly trace?: string;
}

export function addRunCommand(program: Command): void {
  simulating(program.command("run"))
    .description("simulate a scenario, and write its results and report.html")
    .argument("<scenario>", SCENARIO)
    .option("--out <dir>", "the folder to write to (default: results/<name>)")
    .addOption(seedOption())
    .addOption(setOption())
    .addOption(
      new Option(
        "--resume",
        "go on from the folder's checkpoint, also to a tighter stop, or with other variants, SNRs or sweep values",
      ).conflicts("force"),
    )
    .option("--trace <file>", "also write a CSV row for each trial, variant and SNR")
    .addOption(clusterOption("hand the batches to the workers on").conflicts("workers"))
    .addHelpText(
      "after",
      examples(
        "run distributed-mapping",
        "run study.yaml --set channel.dopplerHz=300 --out results/fast",
        "run study.yaml --resume --set stop.errors=1000",
        "run study.yaml --trace trials.csv",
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
  let trace: TraceFile | undefined;
  try {
    const simulation = options.resume ? resumed(scenario, folder.path) : new Simulation(scenario);
    if (options.trace !== undefined)
      trace = await openTrace(options.trace, simulation, {
        ...options,
        reference,
        folder: folder.path,
      });
    scenario.warnings.forEach(warn);
    const failure = await advance(simulation, folder, address, trace, options).catch(
      (error: unknown) => error as Error,
    );
    const isComplete = conclude(simulation, folder, options, failure);
    if (trace) await finishTrace(trace, isComplete);
  } finally {
    folder.close();
    await trace?.close();
  }
}

/** An empty folder starts a run, so that a job script can say --resume every time. */
function resumed(scenario: Scenario, folder: string): Simulation {
  const file = join(folder, CHECKPOINT_FILE);
  if (existsSync(file)) {
    const simulation = resumeFrom(file, scenario);
    tell(simulation.account);
    return simulation;
  }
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
  trace: TraceFile | undefined,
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
  let isFirstStep = true;
  const take = async (parts: readonly TrialRows[]): Promise<void> => {
    // A resume knows its trace by the checkpoint, so there must be one before the first row.
    if (isFirstStep) {
      isFirstStep = false;
      dueMilliseconds = 0;
      checkpoint();
    }
    await trace?.take(parts);
  };
  await simulation
    .advance(workers, {
      signal,
      ...(trace && {
        prepare: (runner) => trace.catchUp(runner, signal),
        trace: { rowLength: trace.rowLength, take },
      }),
      onProgress(state) {
        progress?.update(state);
        checkpoint();
      },
    })
    .finally(() => progress?.clear());
}

/** Whatever ended the run, what it has counted is shown and saved. Returns whether that is all. */
function conclude(
  simulation: Simulation,
  folder: OutputFolder,
  { quiet, resume }: RunOptions,
  failure: Error | undefined,
): boolean {
  const results = simulation.results();
  const tellFailure = (): void => failure && tell(`linksim failed: ${failure.message}`);
  if (failure) process.exitCode = EXIT_CODES.failed;
  else if (!results.complete) process.exitCode = EXIT_CODES.interrupted;
  if (results.curves.every((curve) => curve.points.length === 0)) {
    tellFailure();
    tell(
      `${failure ? "It stopped" : "Interrupted"} before the first results; nothing was written.`,
    );
    return false;
  }
  const { warnings } = simulation.scenario;
  let report: string;
  const plotWarnings: string[] = [];
  // The files come first, as a pipe or terminal that nobody reads can hold up a write for ever.
  try {
    report = folder.save({
      ...checkpointFiles(simulation),
      ...resultFiles(results, (warning) => plotWarnings.push(warning)),
    });
  } finally {
    tellFailure();
    [...results.warnings.filter((warning) => !warnings.includes(warning)), ...plotWarnings].forEach(
      warn,
    );
    console.log(renderSummary(results));
  }
  staleFigureWarnings(folder.path, Date.now()).forEach(warn);
  if (!quiet)
    tell(
      `Simulated for ${results.timing.wallSeconds.toFixed(1)} s${resume ? " in all" : ""}. Report: ${report}`,
    );
  if (!results.complete) tell("To go on from here, run the same command with --resume.");
  return results.complete;
}
