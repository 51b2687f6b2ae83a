import { type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Command } from "commander";
import { BROWSER_VARIABLE, findBrowser } from "../../reports/export/browser.js";
import { BrowserError } from "../../reports/export/browser-session.js";
import { figureFiles, type FigureFormat } from "../../reports/export/figure-files.js";
import { overlayPage } from "../../reports/html/overlay-report.js";
import type { Page } from "../../reports/html/page.js";
import { reportPage } from "../../reports/html/report.js";
import { overlaid, type Run } from "../../reports/overlay.js";
import type { Results } from "../../reports/results.js";
import { renderSummary } from "../../reports/terminal.js";
import type { TrialView } from "../../reports/trial-view.js";
import { middleSnr } from "../../reports/values.js";
import { curvesOf, nearestPoint } from "../../reports/verdict.js";
import { scenarioOf } from "../loading/load.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { viewTrial } from "../signals/trial-view.js";
import { CHECKPOINT_FILE } from "../storage/checkpoint.js";
import { FIGURES_FOLDER, REPORT_FILE, RESULTS_FILE } from "../storage/files.js";
import { freshFolder, OutputFolder } from "../storage/output-folder.js";
import { readReferences } from "../references/reference-file.js";
import { staleFigureWarnings } from "../storage/stale-figures.js";
import { readResults, resultsFileAt } from "../storage/stored-results.js";
import { EXIT_CODES, interruptionSignal, tell, warn } from "./console.js";
import { examples, figureFormats, repeated, snrValue, wholeNumber } from "./options.js";

interface ReportOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly figures?: readonly FigureFormat[];
  readonly browser?: string;
  readonly reference?: readonly string[];
  readonly trial?: number;
  readonly snr?: number;
}

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .description("draw a run's report again or overlay several runs, and write figures")
    .argument(
      "<results...>",
      "a run's folder, results.json or checkpoint.json.gz, or a .csv file of reference points",
    )
    .option(
      "--out <dir>",
      "the folder to write to (default: the run's, or a new one for an overlay)",
    )
    .option("--force", "replace another report in that folder")
    .option("--figures <formats>", "write each plot as svg, png or pdf, 88 mm wide", figureFormats)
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
  const runs = labelled(files);
  const isLone = runs.length === 1;
  const results = isLone ? runs[0].results : overlaid(runs);
  const read = [...tables, ...(options.reference ?? [])].map((file) =>
    readReferences(
      file,
      results,
      runs.map((run) => run.results),
    ),
  );
  const references = read.flatMap((one) => one.references);
  const page = isLone
    ? reportPage(results, { references, trial: trialOf(results, files[0], options) })
    : overlayPage(runs, references);

  // A run's own report may be drawn again. Another is replaced only when asked.
  const target = options.out ?? (isLone ? dirname(files[0]) : freshFolder("overlay"));
  const isOwn =
    isLone &&
    [RESULTS_FILE, CHECKPOINT_FILE].some((own) => resolve(target, own) === resolve(files[0]));
  const signal = options.figures && interruptionSignal();
  const folder = new OutputFolder(target, isOwn || options.force === true);
  try {
    for (const { account } of read) tell(account);
    [...results.warnings, ...read.flatMap(({ warnings }) => warnings)].forEach(warn);
    console.log(renderSummary(results));
    const file = folder.save({ [REPORT_FILE]: () => page.html });
    tell(`Report: ${file}`);
    if (!isOwn && [RESULTS_FILE, CHECKPOINT_FILE].some((own) => statusOf(join(target, own))))
      warn(`${target} also holds another run's results, which this report does not show.`);
    await writeFigures(page, folder, options, signal);
    staleFigureWarnings(target, statusOf(isOwn ? files[0] : file)?.mtimeMs ?? 0).forEach(warn);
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
  [/\.ya?ml$/i, "is a scenario; give it to linksim run, and name the folder of its results here"],
  [/^(svg|png|pdf)$/i, "no such folder; separate formats by commas, as in --figures svg,pdf"],
];

function refuseWrongKind(path: string): void {
  const wrong = WRONG_KINDS.find(([name]) => name.test(path));
  if (wrong && !statusOf(path)?.isDirectory()) throw ScenarioError.at(path, wrong[1]);
}

function refuseMisfits(
  files: readonly string[],
  { trial, snr, browser, figures }: ReportOptions,
): void {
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
  if (browser !== undefined && !figures)
    throw ScenarioError.at("--browser", "draws figures; allowed: with --figures");
}

/** By the shortest kind of name that tells the runs apart. */
function labelled(files: readonly string[]): Run[] {
  const all = files.map(readResults);
  const kinds = [
    all.map(({ scenario }) => scenario.name),
    files.map((file) => basename(dirname(resolve(file)))),
    files.map((file) => basename(file, ".json")),
    files.map(dirname),
  ];
  const labels = kinds.find((names) => new Set(names).size === files.length) ?? files;
  return all.map((results, index) => ({ label: labels[index], results }));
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
  return viewTrial(scenarioOf(results.scenario, file, names), trial, snrDb);
}

async function writeFigures(
  { figures }: Page,
  folder: OutputFolder,
  { figures: formats, browser }: ReportOptions,
  signal: AbortSignal | undefined,
): Promise<void> {
  if (!formats) return;
  const named = browser ?? process.env[BROWSER_VARIABLE];
  const program = findBrowser(named);
  const failure = (cause: string): Error =>
    new Error(
      `the report has no figure files, as ${cause}. Name a Chrome or Chromium with --browser or ${BROWSER_VARIABLE}.`,
    );
  if (!program)
    throw failure(named ? `there is no program ${named}` : "no browser was found on PATH");
  const files = await figureFiles(figures, formats, {
    executablePath: program,
    signal,
    onUnsandboxed: () => warn(`${program} cannot start its sandbox here, and draws without it.`),
  }).catch(async (error: unknown) => {
    // A signal to a whole job may end the browser before it is seen here.
    await setImmediate();
    if (signal?.aborted) return undefined;
    throw failure(`${program} ${error instanceof BrowserError ? error.message : "cannot be run"}`);
  });
  if (!files) {
    tell("Interrupted while the figures were drawn; no figure file was written.");
    process.exitCode = EXIT_CODES.interrupted;
    return;
  }
  folder.save(
    Object.fromEntries(
      [...files].map(([name, content]) => [join(FIGURES_FOLDER, name), () => content]),
    ),
  );
  tell(`Figures: ${files.size} files in ${join(folder.path, FIGURES_FOLDER)}`);
}
