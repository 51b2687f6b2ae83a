import { distance } from "fastest-levenshtein";
import { withoutUnit } from "./units.js";

function sorted(characters: string): string {
  return characters.split("").sort().join("");
}

/** Two neighbours that have changed places are one slip. */
function slipsBetween(typed: string, known: string): number {
  const edits = distance(typed, known);
  return edits === 2 && sorted(typed) === sorted(known) ? 1 : edits;
}

/** The candidate that a word is a slip of the keyboard for. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase().replace(/[-_ ]/g, "");
  const digitsOf = (text: string): string => sorted(text.replace(/\D/g, ""));
  const mostSlips = Math.min(Math.floor(typed.length / 3), 3) || (typed.length === 2 ? 1 : 0);
  const ranked = candidates
    // Another number makes another thing: 256QAM is no slip for 16QAM.
    .filter((one) => !digitsOf(typed) || !digitsOf(one) || digitsOf(typed) === digitsOf(one))
    .map((candidate) => {
      const known = candidate.toLowerCase().replace(/[-_ ]/g, "");
      const stem = withoutUnit(candidate).toLowerCase();
      // A key that lacks its end or has another unit, as doppler for dopplerHz, is near at any length.
      const isStart = typed.length >= 3 && known.startsWith(typed);
      const hasOtherUnit =
        typed.startsWith(stem) &&
        /^([kmg]?hz|[mnu]?s|sec|mph|mps|kph|dbm|lin)$/.test(typed.slice(stem.length));
      const slips = Math.min(slipsBetween(typed, known), slipsBetween(typed, stem));
      return {
        candidate,
        slips: isStart || (hasOtherUnit && stem !== known) ? Math.min(slips, 1) : slips,
      };
    })
    .sort((a, b) => a.slips - b.slips);
  return ranked.find(({ slips }) => slips <= mostSlips)?.candidate;
}

/** ` (did you mean x?)` if a word is close to one of the candidates, or nothing. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const candidate = nearest(word, candidates);
  return candidate === undefined ? "" : ` (did you mean ${candidate}?)`;
}
