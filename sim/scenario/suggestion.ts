import { distance } from "fastest-levenshtein";

/** ` (did you mean x?)` if a word is close to one of the candidates, or nothing. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const typed = word.toLowerCase();
  const ranked = candidates
    .map((candidate) => {
      const known = candidate.toLowerCase();
      // A key that only lacks its unit, as doppler for dopplerHz, is a near miss at any length.
      const isStart = typed.length >= 3 && known.startsWith(typed);
      return { candidate, edits: Math.min(distance(typed, known), isStart ? 1 : Infinity) };
    })
    .sort((a, b) => a.edits - b.edits);
  const best = ranked.at(0);
  const close = best !== undefined && best.edits <= Math.min(Math.floor(typed.length / 2), 3);
  return close ? ` (did you mean ${best.candidate}?)` : "";
}
