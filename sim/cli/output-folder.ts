import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { renderCsv } from "../../reports/csv.js";
import { renderReport } from "../../reports/html/report.js";
import type { Results } from "../../reports/results.js";
import { ScenarioError } from "../scenario/scenario-error.js";

const FILES: Readonly<Record<string, (results: Results) => string>> = {
  "results.json": (results) => `${JSON.stringify(results, undefined, 2)}\n`,
  "results.csv": renderCsv,
  "report.html": renderReport,
};
const LONGEST_FOLDER_NAME = 60;

/** A scenario's name becomes one harmless folder name, whatever it holds. */
export function defaultFolder(name: string): string {
  const safe = name.replace(/[^\p{L}\p{N}._-]+/gu, "-").replace(/^[.-]+|[.-]+$/g, "");
  return join("results", Array.from(safe).slice(0, LONGEST_FOLDER_NAME).join("") || "unnamed");
}

export function holdsResults(folder: string): boolean {
  return Object.keys(FILES).some((file) => existsSync(join(folder, file)));
}

/** Finds out before any work is done whether the results can be saved. */
export function prepareFolder(folder: string, force: boolean): void {
  if (!force && holdsResults(folder)) {
    throw ScenarioError.at(
      folder,
      "already holds results; choose another folder with --out, or replace them with --force",
    );
  }
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw ScenarioError.at(
      folder,
      `cannot be written to (${(error as Error).message}); choose another folder with --out`,
    );
  }
}

/** Returns the report's path. If the folder fails, the results go to a temporary one, and it throws. */
export function saveResults(results: Results, folder: string, force: boolean): string {
  try {
    if (!force && holdsResults(folder)) throw new Error("another run has put its results there");
    mkdirSync(folder, { recursive: true });
    writeFiles(results, folder);
    return join(folder, "report.html");
  } catch (error) {
    const refuge = mkdtempSync(join(tmpdir(), "linksim-"));
    writeFiles(results, refuge);
    throw new Error(
      `could not write to ${folder} (${(error as Error).message}); the results are in ${refuge}`,
      { cause: error },
    );
  }
}

/** No file is replaced until all are written. */
function writeFiles(results: Results, folder: string): void {
  const draftOf = (file: string): string => join(folder, `.${file}.${process.pid}`);
  try {
    for (const [file, render] of Object.entries(FILES))
      writeFileSync(draftOf(file), render(results));
    for (const file of Object.keys(FILES)) renameSync(draftOf(file), join(folder, file));
  } finally {
    for (const file of Object.keys(FILES)) rmSync(draftOf(file), { force: true });
  }
}
