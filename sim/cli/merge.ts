import { dirname, resolve } from "node:path";
import type { Command } from "commander";
import { renderSummary } from "../../reports/terminal.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { CHECKPOINT_FILE } from "../storage/checkpoint.js";
import { resultFiles } from "../storage/files.js";
import { merged } from "../storage/merging.js";
import { OutputFolder } from "../storage/output-folder.js";
import { staleFigureWarnings } from "../storage/stale-figures.js";
import { readResults, resultsFileAt } from "../storage/stored-results.js";
import { tell, warn } from "./console.js";
import { examples } from "./options.js";

interface MergeOptions {
  readonly out: string;
  readonly force?: boolean;
}

export function addMergeCommand(program: Command): void {
  program
    .command("merge")
    .description("pool runs of one scenario that have different seeds")
    .argument("<results...>", "a run's folder, results.json or checkpoint.json.gz")
    .requiredOption("--out <dir>", "the folder to write to")
    .option("--force", "replace the results that the folder holds")
    .addHelpText(
      "after",
      examples(
        "run study.yaml --seed 2 --out results/second",
        "merge results/study results/second --out results/both",
      ),
    )
    .action(merge);
}

/** A pool cannot be resumed, so it must not take the place of one of its runs. An earlier pool may grow. */
function refuseReplacingRun(paths: readonly string[], out: string): void {
  const own = paths.map(resultsFileAt).find((file) => resolve(dirname(file)) === resolve(out));
  if (own && !readResults(own).seeds)
    throw ScenarioError.at(
      `--out ${out}`,
      "holds one of the runs, which could then not be resumed; allowed: another folder",
    );
}

export function merge(paths: readonly string[], { out, force = false }: MergeOptions): void {
  const { results, checkpoint, account } = merged(paths);
  refuseReplacingRun(paths, out);
  const folder = new OutputFolder(out, force);
  if (force) folder.replaceStudy();
  try {
    const report = folder.save({
      [CHECKPOINT_FILE]: () => checkpoint,
      ...resultFiles(results, warn),
    });
    results.warnings.forEach(warn);
    console.log(renderSummary(results));
    staleFigureWarnings(folder.path, Date.now()).forEach(warn);
    tell(`${account} Report: ${report}`);
  } finally {
    folder.close();
  }
}
