// Figures and tables of earlier results could end up in a paper. They are the user's, and stay.
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FIGURES_FOLDER, TABLES_FOLDER } from "./files.js";

const MOST_NAMED = 5;
const NOTE_FILE = "OUTDATED.txt";
/** Each folder has the name of the option that writes it. */
const KINDS = [FIGURES_FOLDER, TABLES_FOLDER];

const remedyFor = (kind: string): string =>
  `Remove them, or draw them again with linksim report --${kind}.`;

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
  return KINDS.flatMap((kind) => {
    const stale = figuresBefore(join(folder, kind), sinceMilliseconds);
    if (stale.length === 0) return [];
    const more = stale.length > MOST_NAMED ? ` and ${stale.length - MOST_NAMED} more` : "";
    return `${join(folder, kind)} has files of earlier results: ${stale.slice(0, MOST_NAMED).join(", ")}${more}. ${remedyFor(kind)}`;
  });
}

/** For a study that is about to be replaced. A killed run warns nobody, so the folder itself says it. */
export function markFiguresOutdated(folder: string): void {
  for (const kind of KINDS) {
    if (figuresBefore(join(folder, kind), Infinity).length === 0) continue;
    const note = `The files here from before ${new Date().toISOString()} show a study that --force has replaced.\n${remedyFor(kind)}\n`;
    try {
      writeFileSync(join(folder, kind, NOTE_FILE), note);
    } catch {
      // Figures that were made read-only must not cost a run its results.
    }
  }
}
