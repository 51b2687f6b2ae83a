import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { safeFileName } from "../../reports/safe-text.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { CHECKPOINT_FILE } from "./checkpoint.js";
import { fileTrouble } from "./file-trouble.js";
import { ENVELOPE_FILE, type Files, REPORT_FILE, RESULTS_FILE, SUMMARY_FILE } from "./files.js";
import { FolderLock } from "./folder-lock.js";
import { markFiguresOutdated } from "./stale-figures.js";
import { writeFiles } from "./atomic-write.js";

/** What a run, a conformance check or a calibration writes. Each comes before those that it can be made from. */
export const STUDY_FILES = [
  REPORT_FILE,
  ENVELOPE_FILE,
  SUMMARY_FILE,
  "results.csv",
  "conformance.csv",
  "calibration.csv",
  "awgn.csv",
  RESULTS_FILE,
  "conformance.json",
  "calibration.json",
  CHECKPOINT_FILE,
];

export function defaultFolder(name: string): string {
  return join("results", safeFileName(name));
}

/** The same, with a number if earlier results are there. */
export function freshFolder(name: string): string {
  let folder = defaultFolder(name);
  for (let run = 2; holdsResults(folder); run++) folder = `${defaultFolder(name)}-${run}`;
  return folder;
}

export function holdsResults(folder: string): boolean {
  return STUDY_FILES.some((file) => existsSync(join(folder, file)));
}

/** A folder that one command writes to, and no other until it is closed. */
export class OutputFolder {
  private readonly lock: FolderLock;
  private outdated: readonly string[] = [];

  /** Finds out before any work is done whether the results can be saved. */
  constructor(
    readonly path: string,
    private readonly mayReplace: boolean,
  ) {
    try {
      mkdirSync(path, { recursive: true });
      this.lock = new FolderLock(path);
    } catch (error) {
      if (error instanceof ScenarioError) throw error;
      const message = `cannot be written to (${fileTrouble(error)}); choose another folder with --out`;
      throw ScenarioError.at(path, message);
    }
    if (mayReplace || !holdsResults(path)) return;
    this.close();
    const resume = existsSync(join(path, CHECKPOINT_FILE))
      ? " continue them with run --resume,"
      : "";
    const message = `already holds results;${resume} choose another folder with --out, or replace them with --force`;
    throw ScenarioError.at(path, message);
  }

  /** With the next write, all files of the study that is there go, also those that it has no new one for. */
  replaceStudy(): void {
    this.outdated = STUDY_FILES;
  }

  write(files: Files): void {
    if (!this.lock.isHeld) throw new Error("it was removed, or taken over by another run");
    // Another program knows nothing of the lock.
    if (!this.mayReplace && existsSync(join(this.path, RESULTS_FILE)))
      throw new Error("another run has put its results there");
    if (this.outdated.length > 0) markFiguresOutdated(this.path);
    // A study that was resumed with other values may have no envelope any more.
    writeFiles(files, this.path, [
      ...this.outdated,
      ...(RESULTS_FILE in files ? [ENVELOPE_FILE] : []),
    ]);
    this.outdated = [];
  }

  /** Returns the report's path. If the folder fails, the files go to a temporary one, and it throws. */
  save(files: Files): string {
    try {
      this.write(files);
      return join(this.path, REPORT_FILE);
    } catch (error) {
      throw new Error(
        `could not write to ${this.path} (${fileTrouble(error)}), whose files are as they were; ${rescue(files)}`,
        { cause: error },
      );
    }
  }

  close(): void {
    this.lock.release();
  }
}

/** Says what became of the files. */
function rescue(files: Files): string {
  let refuge: string | undefined;
  try {
    refuge = mkdtempSync(join(tmpdir(), "linksim-"));
    writeFiles(files, refuge);
    return `the results are in ${refuge}`;
  } catch (error) {
    if (refuge) rmSync(refuge, { recursive: true, force: true });
    return `a temporary folder failed too (${fileTrouble(error)}), so mend that and repeat the command`;
  }
}
