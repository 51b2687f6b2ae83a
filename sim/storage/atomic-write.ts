import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Files } from "./files.js";

/** No file is replaced until all are on the disk. A killed run's drafts are written over by the next. */
export function writeFiles(files: Files, folder: string): void {
  const draftOf = (file: string): string => join(folder, dirname(file), `.${basename(file)}.draft`);
  try {
    for (const [file, render] of Object.entries(files)) {
      if (dirname(file) !== ".") mkdirSync(join(folder, dirname(file)), { recursive: true });
      writeFileSync(draftOf(file), render(), { flush: true });
    }
    for (const file of Object.keys(files)) renameSync(draftOf(file), join(folder, file));
  } finally {
    for (const file of Object.keys(files)) if (existsSync(draftOf(file))) rmSync(draftOf(file));
  }
}
