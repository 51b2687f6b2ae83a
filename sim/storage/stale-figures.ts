import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { FIGURES_FOLDER } from "./files.js";

const MOST_NAMED = 5;

/** Figure files from before `sinceMilliseconds` could end up in a paper. They are the user's, and stay. */
export function staleFigureWarnings(folder: string, sinceMilliseconds: number): string[] {
  const figures = join(folder, FIGURES_FOLDER);
  if (!statSync(figures, { throwIfNoEntry: false })?.isDirectory()) return [];
  const stale = readdirSync(figures).filter(
    (file) =>
      (statSync(join(figures, file), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) <
      sinceMilliseconds,
  );
  if (stale.length === 0) return [];
  const more = stale.length > MOST_NAMED ? ` and ${stale.length - MOST_NAMED} more` : "";
  return [
    `${figures} has files of earlier results: ${stale.slice(0, MOST_NAMED).join(", ")}${more}. Remove them, or draw them again with linksim report --figures.`,
  ];
}
