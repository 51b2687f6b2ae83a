import { existsSync, mkdirSync, renameSync, rmSync, unlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Files } from "./files.js";

/**
 * No file is replaced until all are on the disk. A killed run's drafts are written over by the next.
 *
 * The old files and the `outdated` ones go before the first new one comes, so a kill leaves some of
 * the old or some of the new, and never both. The first file is there throughout.
 */
export function writeFiles(files: Files, folder: string, outdated: readonly string[] = []): void {
  const names = Object.keys(files);
  const draftOf = (file: string): string => join(folder, dirname(file), `.${basename(file)}.draft`);
  try {
    for (const [file, render] of Object.entries(files)) {
      if (dirname(file) !== ".") mkdirSync(join(folder, dirname(file)), { recursive: true });
      writeFileSync(draftOf(file), render(), { flush: true });
    }
    for (const file of new Set([...outdated, ...names.toReversed()]))
      if (file !== names[0] && existsSync(join(folder, file))) unlinkSync(join(folder, file));
    for (const file of names) renameSync(draftOf(file), join(folder, file));
  } finally {
    for (const file of names) if (existsSync(draftOf(file))) rmSync(draftOf(file));
  }
}
