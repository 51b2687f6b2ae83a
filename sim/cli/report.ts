import { type Stats, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { BROWSER_VARIABLE } from "../../reports/export/browser.js";
import type { Results } from "../../reports/results.js";
import { renderSummary } from "../../reports/terminal.js";
import type { TrialView } from "../../reports/trial-view.js";
import { middleSnr } from "../../reports/values.js";
import { curvesOf, nearestPoint } from "../../reports/verdict.js";
import { scenarioOf } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { viewTrial } from "../signals/trial-view.js";
import { CHECKPOINT_FILE } from "../storage/checkpoint.js";
import { REPORT_FILE, RESULTS_FILE } from "../storage/files.js";
import { freshFolder, OutputFolder } from "../storage/output-folder.js";
import { readReferences } from "../references/reference-file.js";
import { staleFigureWarnings } from "../storage/stale-figures.js";
import { overlayPageOf, pageOf } from "../storage/report-page.js";
import { resultsFileAt } from "../storage/stored-results.js";
import { interruptionSignal, tell, warn } from "./console.js";
import { examples, repeated, snrValue, someOf, wholeNumber, wordList } from "./options.js";
import {
  chosenFigures,
  drawnFormatsIn,
  FIGURE_FORMATS,
  type FileOptions,
  TABLE_FORMATS,
  unseenWarnings,
  writeFigures,
  writeTables,
} from "./report-files.js";
import { reportedRuns } from "./report-runs.js";

interface ReportOptions extends FileOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly set?: readonly string[];
  readonly plot?: string;
  readonly reference?: readonly string[];
  readonly trial?: number;
  readonly snr?: number;
}

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .description("draw a run's report again or overlay several runs, and write figures and tables")
    .argument(
      "<results...>",
      "a run's folder, results.json or checkpoint.json.gz, or a .csv file of reference points",
    )
    .option(
      "--out <dir>",
      "the folder to write to (default: the run's, or a new one for an overlay)",
    )
    .option("--force", "replace another report in that folder")
    .option("--set <key.path=value>", "change a key of plot or compare; may be repeated", repeated)
    .option("--plot <scenario>", "take the plot section of this file, in place of the run's")
    .option(
      "--figures <formats>",
      "write the leading plots as svg, png, pdf or tex",
      someOf(FIGURE_FORMATS, { latex: "tex", pgfplots: "tex", tikz: "tex" }),
    )
    .option("--only <names>", "write these metrics or figures instead, or all", wordList)
    .option(
      "--tables <formats>",
      "write the SNR needed and the gains as latex, markdown or csv",
      someOf(TABLE_FORMATS, { tex: "latex", md: "markdown" }),
    )
    .option(
      "--browser <path>",
      `the Chrome or Chromium that draws them (default: ${BROWSER_VARIABLE}, or one on PATH)`,
    )
    .option(
      "--reference <file>",
      "reference points in a file of any name; may be repeated",
      repeated,
    )
    .option(
      "--trial <n>",
      "show constellation, spectrum and channel of this trial",
      wholeNumber(0, 1e9),
    )
    .option("--snr <dB>", "that trial's SNR (default: near the first target)", snrValue)
    .addHelpText(
      "after",
      examples(
        "report results/study --figures svg,pdf",
        "report results/study --figures tex --only bler --tables latex --set plot.legend=bottom-left",
        "report results/study --set compare.baseline=spread --set compare.targets=[0.05]",
        "report results/study results/fast measured.csv --out results/both",
        "report results/study --trial 0 --snr 20",
      ),
    )
    .action(report);
}

export async function report(paths: readonly string[], options: ReportOptions): Promise<void> {
  paths.forEach(refuseWrongKind);
  const tables = paths.filter(isTable);
  const files = paths.filter((path) => !tables.includes(path)).map(resultsFileAt);
  refuseMisfits(files, options);
  const { runs, results, isRecompared } = reportedRuns(files, options);
  const isLone = runs.length === 1;
  const read = [...tables, ...(options.reference ?? [])].map((file) =>
    readReferences(
      file,
      results,
      runs.map((run) => run.results),
    ),
  );
  const references = read.flatMap((one) => one.references);
  const page = isLone
    ? pageOf(results, { references, trial: trialOf(results, files[0], options) })
    : overlayPageOf(runs, results, references);
  const figures = chosenFigures(page, options.only);

  // A run's own report may be drawn again. Another is replaced only when asked.
  const target = options.out ?? (isLone ? dirname(files[0]) : freshFolder("overlay"));
  const isOwn =
    isLone &&
    [RESULTS_FILE, CHECKPOINT_FILE].some((own) => resolve(target, own) === resolve(files[0]));
  const signal = drawnFormatsIn(options).length > 0 ? interruptionSignal() : undefined;
  const folder = new OutputFolder(target, isOwn || options.force === true);
  try {
    for (const { account } of read) tell(account);
    [...results.warnings, ...read.flatMap(({ warnings }) => warnings), ...page.warnings].forEach(
      warn,
    );
    console.log(renderSummary(results));
    const file = folder.save({ [REPORT_FILE]: () => page.html });
    tell(`Report: ${file}`);
    if (!isOwn && [RESULTS_FILE, CHECKPOINT_FILE].some((own) => statusOf(join(target, own))))
      warn(`${target} also holds another run's results, which this report does not show.`);
    const { plot = {} } = results.scenario;
    if (options.figures) unseenWarnings(figures, plot, references).forEach(warn);
    if (!results.complete && (options.figures ?? options.tables))
      warn(
        "The run was interrupted, so its figures and tables are incomplete. linksim run --resume finishes it.",
      );
    writeTables(results, folder, options);
    await writeFigures(figures, plot, folder, options, signal);
    // Under another comparison, all earlier files are of other results.
    staleFigureWarnings(
      target,
      statusOf(isOwn && !isRecompared ? files[0] : file)?.mtimeMs ?? 0,
    ).forEach(warn);
  } finally {
    folder.close();
  }
}

function isTable(path: string): boolean {
  return /\.(csv|tsv|txt|dat)$/i.test(path) && !statusOf(path)?.isDirectory();
}

/** Whoever reads a path that has none says why. */
function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

const WRONG_KINDS: readonly [RegExp, string][] = [
  [/\.(xlsx?|ods|mat)$/i, "cannot be read as it is; save it as CSV"],
  [
    /\.ya?ml$/i,
    "is a scenario; give it to linksim run, and name the folder of its results here. --plot takes its plot section",
  ],
  [
    /^(svg|png|pdf|tex|latex|markdown|csv)$/i,
    "no such folder; separate formats by commas, as in --figures svg,pdf",
  ],
];

function refuseWrongKind(path: string): void {
  const wrong = WRONG_KINDS.find(([name]) => name.test(path));
  if (wrong && !statusOf(path)?.isDirectory()) throw ScenarioError.at(path, wrong[1]);
}

function refuseMisfits(files: readonly string[], options: ReportOptions): void {
  const { trial, snr, browser, figures, only } = options;
  if (files.length === 0)
    throw ScenarioError.at(
      "report",
      "reference points are drawn beside a run; name its folder or its results.json too",
    );
  const repeated = files.find(
    (file, index) => files.findIndex((other) => resolve(other) === resolve(file)) < index,
  );
  if (repeated) throw ScenarioError.at(repeated, "is named twice; allowed: each run once");
  if (trial !== undefined && files.length > 1)
    throw ScenarioError.at("--trial", "shows a trial of one run; allowed: without an overlay");
  if (snr !== undefined && trial === undefined)
    throw ScenarioError.at("--snr", "is that of a trial; allowed: with --trial");
  if (browser !== undefined && drawnFormatsIn(options).length === 0)
    throw ScenarioError.at("--browser", "draws figures; allowed: with --figures svg, png or pdf");
  if (only && !figures) throw ScenarioError.at("--only", "picks figures; allowed: with --figures");
}

/** By default at the SNR that is nearest to the baseline's first crossing. */
function trialOf(
  results: Results,
  file: string,
  { trial, snr }: ReportOptions,
): TrialView | undefined {
  if (trial === undefined) return undefined;
  const { metric, baseline } = results.scenario.compare;
  const [curve] = curvesOf(results, metric).filter(({ variant }) => variant === baseline);
  const crossing = curve.crossings.at(0);
  const usualDb = (crossing && nearestPoint(curve, crossing.snrDb)?.snrDb) ?? middleSnr(results);
  const snrDb = snr ?? usualDb;
  if (snrDb === undefined)
    throw ScenarioError.at("--trial", "needs --snr, as the run has no point yet");
  const names = results.variants.map(({ name }) => name);
  // These may have been changed since the run, and shape no trial.
  const record = { ...results.scenario, stop: undefined, compare: undefined, plot: undefined };
  return viewTrial(scenarioOf(record, file, names), trial, snrDb);
}
