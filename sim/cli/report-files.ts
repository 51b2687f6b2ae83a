// The figures and tables that `linksim report` writes beside its page.
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { paperTables } from "../../reports/answer-tables.js";
import { BROWSER_VARIABLE, findBrowser } from "../../reports/export/browser.js";
import { BrowserError } from "../../reports/export/browser-session.js";
import { DRAWN_FORMATS, type DrawnFormat, figureFiles } from "../../reports/export/figure-files.js";
import type { FileSize } from "../../reports/export/file-size.js";
import { foreignCharacters } from "../../reports/export/latex-text.js";
import { pgfplotsSource } from "../../reports/export/pgfplots.js";
import { latexTable, markdownTable } from "../../reports/export/table-files.js";
import {
  byFileName,
  type Drawable,
  nameChoices,
  namesMatching,
} from "../../reports/figures/naming.js";
import type { Page } from "../../reports/html/page.js";
import { COLUMN_MM, type PlotSettings } from "../../reports/plot-settings.js";
import { presentationOf } from "../../reports/presentation.js";
import type { Reference } from "../../reports/reference.js";
import type { Results } from "../../reports/results.js";
import { formatNames } from "../../reports/wording.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { suggestion } from "../scenario/suggestion.js";
import { FIGURES_FOLDER, summaryFiles, TABLES_FOLDER } from "../storage/files.js";
import type { OutputFolder } from "../storage/output-folder.js";
import { EXIT_CODES, tell, warn } from "./console.js";

export const FIGURE_FORMATS = [...DRAWN_FORMATS, "tex"] as const;
export const TABLE_FORMATS = ["latex", "markdown", "csv"] as const;

export interface FileOptions {
  readonly figures?: readonly (typeof FIGURE_FORMATS)[number][];
  readonly only?: readonly string[];
  readonly tables?: readonly (typeof TABLE_FORMATS)[number][];
  readonly browser?: string;
}

type Contents = ReadonlyMap<string, string | Buffer>;

export function drawnFormatsIn({ figures = [] }: FileOptions): DrawnFormat[] {
  return figures.filter((format) => format !== "tex");
}

/** By the stem of its file. Without `only`, they are those that the report leads with. */
export function chosenFigures(
  { figures, pictures, spares }: Page,
  only?: readonly string[],
): Map<string, Drawable> {
  const all = byFileName<Drawable>([...figures, ...spares, ...pictures]);
  const shown = [...all].filter(([, figure]) => !spares.some((spare) => spare === figure));
  const namesFor = (wanted: string): string[] => {
    if (wanted.toLowerCase() === "all") return shown.map(([name]) => name);
    const names = namesMatching(all.keys(), wanted);
    if (names.length > 0) return names;
    const message = `no figure is called ${JSON.stringify(wanted)}${suggestion(wanted, [...all.keys()])}; allowed: all, ${nameChoices(all.keys())}`;
    throw ScenarioError.at("--only", message);
  };
  const chosen = only?.flatMap(namesFor);
  return new Map([...all].filter(([name, { leads }]) => chosen?.includes(name) ?? leads));
}

/** What was asked for, and is on none of the figures that get files. */
export function unseenWarnings(
  figures: ReadonlyMap<string, Drawable>,
  plot: PlotSettings,
  references: readonly Reference[],
): string[] {
  const chosen = [...figures.values()];
  const keys = (["title", "y", "legend"] as const)
    .filter((key) => plot[key] !== undefined)
    .map((key) => `plot.${key}`);
  const isStyled = chosen.some((figure) => "isStyled" in figure);
  const unseen = references.filter(
    ({ metric }) => !chosen.some(({ name }) => name.split(" ")[0] === metric),
  );
  return [
    ...(keys.length > 0 && !isStyled
      ? [
          `The main plot, which has ${formatNames(keys)}, is not among these files. To make another the main one, add --set plot.figure=${[...figures.keys()][0]}.`,
        ]
      : []),
    ...[...new Set(unseen.map(({ metric }) => metric))].map(
      (metric) =>
        `The reference points for ${metric} are in no figure file. --only ${metric} writes their plot.`,
    ),
  ];
}

function save(folder: OutputFolder, subfolder: string, files: Contents): void {
  if (files.size === 0) return;
  folder.save(
    Object.fromEntries([...files].map(([name, content]) => [join(subfolder, name), () => content])),
  );
  tell(`Wrote ${formatNames([...files.keys()])} in ${join(folder.path, subfolder)}`);
  const sources = [...files].flatMap(([name, content]) =>
    name.endsWith(".tex") ? String(content) : [],
  );
  const foreign = foreignCharacters(sources.join(""));
  if (foreign.length > 0)
    warn(
      `pdfLaTeX cannot set ${formatNames(foreign)}. Use LuaLaTeX or XeLaTeX with a font that has them, or change plot.names.`,
    );
}

export function writeTables(
  results: Results,
  folder: OutputFolder,
  { tables: formats = [] }: FileOptions,
): void {
  if (formats.length === 0) return;
  const tables = [...paperTables(presentationOf(results).compared)];
  const files = formats.flatMap((format): (readonly [string, string | Buffer])[] => {
    if (format === "csv")
      return Object.entries(summaryFiles(results)).map(([name, render]) => [name, render()]);
    return tables.map(([stem, table]) =>
      format === "latex"
        ? [`${stem}.tex`, latexTable(table)]
        : [`${stem}.md`, markdownTable(table)],
    );
  });
  save(folder, TABLES_FOLDER, new Map(files));
}

/** The source for LaTeX comes first, as it needs no browser. */
export async function writeFigures(
  figures: ReadonlyMap<string, Drawable>,
  { widthMm = COLUMN_MM, heightMm }: PlotSettings,
  folder: OutputFolder,
  options: FileOptions,
  signal: AbortSignal | undefined,
): Promise<void> {
  const size = { widthMm, heightMm };
  if (options.figures?.includes("tex"))
    save(
      folder,
      FIGURES_FOLDER,
      new Map([...figures].map(([stem, figure]) => [`${stem}.tex`, pgfplotsSource(figure, size)])),
    );
  if (drawnFormatsIn(options).length === 0) return;
  const files = await drawn(figures, size, options, signal);
  if (files) return save(folder, FIGURES_FOLDER, files);
  tell("Interrupted while the figures were drawn; no figure file was written.");
  process.exitCode = EXIT_CODES.interrupted;
}

/** Nothing if it is interrupted. */
function drawn(
  figures: ReadonlyMap<string, Drawable>,
  size: FileSize,
  options: FileOptions,
  signal: AbortSignal | undefined,
): Promise<Contents | undefined> {
  const named = options.browser ?? process.env[BROWSER_VARIABLE];
  const program = findBrowser(named);
  const formats = drawnFormatsIn(options);
  const failure = (cause: string): Error =>
    new Error(
      `the report has no ${formats.join(" or ")} files, as ${cause}. Name a Chrome or Chromium with --browser or ${BROWSER_VARIABLE}. --figures tex needs none.`,
    );
  if (!program)
    throw failure(named ? `there is no program ${named}` : "no browser was found on PATH");
  return figureFiles(figures, formats, size, {
    executablePath: program,
    signal,
    onUnsandboxed: () => warn(`${program} cannot start its sandbox here, and draws without it.`),
  }).catch(async (error: unknown) => {
    // A signal to a whole job may end the browser before it is seen here.
    await setImmediate();
    if (signal?.aborted) return undefined;
    throw failure(`${program} ${error instanceof BrowserError ? error.message : "cannot be run"}`);
  });
}
