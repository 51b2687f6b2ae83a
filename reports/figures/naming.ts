// The names by which figures are filed and asked for.
import { safeFileName } from "../safe-text.js";
import type { Figure, Picture } from "./figure.js";

const MOST_OF_A_KIND = 8;

export type Drawable = Figure | Picture;

/** By the stem of its file. Some file systems take two names that differ in letter case for one. */
export function byFileName<Kind extends Drawable>(figures: readonly Kind[]): Map<string, Kind> {
  const taken = new Set<string>();
  return new Map(
    figures.map((figure) => {
      const stem = safeFileName(figure.name);
      let name = stem;
      for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}`;
      taken.add(name.toLowerCase());
      return [name, figure];
    }),
  );
}

/** The one of that name, or else all whose names go on from it, as `gain-at-0.1` does from `gain`. */
export function namesMatching(names: Iterable<string>, wanted: string): string[] {
  const stem = safeFileName(wanted).toLowerCase();
  const all = [...names];
  const exact = all.filter((name) => name.toLowerCase() === stem);
  return exact.length > 0 ? exact : all.filter((name) => name.toLowerCase().startsWith(`${stem}-`));
}

/** A short list of what can be asked for: many that start with one word stand as that word. */
export function nameChoices(names: Iterable<string>): string {
  const byWord = new Map<string, string[]>();
  for (const name of names) {
    const [word] = name.split("-");
    byWord.set(word, [...(byWord.get(word) ?? []), name]);
  }
  return [...byWord]
    .flatMap(([word, own]) =>
      own.length > MOST_OF_A_KIND ? [own[0], `${word}-… (${own.length - 1} more)`] : own,
    )
    .join(", ");
}
