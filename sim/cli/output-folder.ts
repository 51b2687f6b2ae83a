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
import { type Conformance, conformanceCsv } from "../../reports/conformance.js";
import { renderCsv } from "../../reports/csv.js";
import { renderConformanceReport } from "../../reports/html/conformance-report.js";
import { renderReport } from "../../reports/html/report.js";
import type { Results } from "../../reports/results.js";
import { ScenarioError } from "../scenario/scenario-error.js";

/** By file name, what makes its text. */
export type Files = Readonly<Record<string, () => string>>;

const REPORT = "report.html";
/** Every command's output has one of these. */
const MAIN_FILES = ["results.json", "results.csv", "conformance.json", REPORT];

const asJson = (data: object): string => `${JSON.stringify(data, undefined, 2)}\n`;

export function resultFiles(results: Results): Files {
  return {
    "results.json": () => asJson(results),
    "results.csv": () => renderCsv(results),
    [REPORT]: () => renderReport(results),
  };
}

export function conformanceFiles(conformance: Conformance): Files {
  return {
    "conformance.json": () => asJson(conformance),
    "conformance.csv": () => conformanceCsv(conformance),
    [REPORT]: () => renderConformanceReport(conformance),
  };
}

const LONGEST_FOLDER_NAME = 60;

/** A scenario's name becomes one harmless folder name, whatever it holds. */
export function defaultFolder(name: string): string {
  const safe = name.replace(/[^\p{L}\p{N}._-]+/gu, "-").replace(/^[.-]+|[.-]+$/g, "");
  return join("results", Array.from(safe).slice(0, LONGEST_FOLDER_NAME).join("") || "unnamed");
}

/** The same, with a number if earlier results are there. */
export function freshFolder(name: string): string {
  let folder = defaultFolder(name);
  for (let run = 2; holdsResults(folder); run++) folder = defaultFolder(`${name}-${run}`);
  return folder;
}

function holdsResults(folder: string): boolean {
  return MAIN_FILES.some((file) => existsSync(join(folder, file)));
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
export function saveFiles(files: Files, folder: string, force: boolean): string {
  try {
    if (!force && holdsResults(folder)) throw new Error("another run has put its results there");
    mkdirSync(folder, { recursive: true });
    writeFiles(files, folder);
    return join(folder, REPORT);
  } catch (error) {
    const refuge = mkdtempSync(join(tmpdir(), "linksim-"));
    writeFiles(files, refuge);
    throw new Error(
      `could not write to ${folder} (${(error as Error).message}); the results are in ${refuge}`,
      { cause: error },
    );
  }
}

/** No file is replaced until all are written. */
function writeFiles(files: Files, folder: string): void {
  const draftOf = (file: string): string => join(folder, `.${file}.${process.pid}`);
  try {
    for (const [file, render] of Object.entries(files)) writeFileSync(draftOf(file), render());
    for (const file of Object.keys(files)) renameSync(draftOf(file), join(folder, file));
  } finally {
    for (const file of Object.keys(files)) rmSync(draftOf(file), { force: true });
  }
}
