// Figure files of earlier results could end up in a paper. They are the user's, and stay.
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FIGURES_FOLDER } from "./files.js";

const MOST_NAMED = 5;
const NOTE_FILE = "OUTDATED.txt";

function figuresBefore(figures: string, milliseconds: number): string[] {
  try {
    return readdirSync(figures).filter(
      (file) =>
        file !== NOTE_FILE &&
        (statSync(join(figures, file), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) <
          milliseconds,
    );
  } catch {
    // There is no such folder, or none that could be read.
    return [];
  }
}

export function staleFigureWarnings(folder: string, sinceMilliseconds: number): string[] {
  const figures = join(folder, FIGURES_FOLDER);
  const stale = figuresBefore(figures, sinceMilliseconds);
  if (stale.length === 0) return [];
  const more = stale.length > MOST_NAMED ? ` and ${stale.length - MOST_NAMED} more` : "";
  return [
    `${figures} has files of earlier results: ${stale.slice(0, MOST_NAMED).join(", ")}${more}. Remove them, or draw them again with linksim report --figures.`,
  ];
}

/** For a study that is about to be replaced. A killed run warns nobody, so the folder itself says it. */
export function markFiguresOutdated(folder: string): void {
  const figures = join(folder, FIGURES_FOLDER);
  if (figuresBefore(figures, Infinity).length === 0) return;
  const note = `The files here from before ${new Date().toISOString()} show a study that --force has replaced.\nRemove them, or draw them again with linksim report --figures.\n`;
  try {
    writeFileSync(join(figures, NOTE_FILE), note);
  } catch {
    // Figures that were made read-only must not cost a run its results.
  }
}
