// Where a user looks for its grant (TS 36.213 9.1.1).
import { tabulate } from "../mathematics/sequences.js";

/** Consecutive control elements. */
export interface ElementRun {
  readonly first: number;
  readonly elements: number;
}

/** Table 9.1.1-1: [aggregation level, candidates]. */
const OWN_SPACE = [
  [1, 6],
  [2, 6],
  [4, 2],
  [8, 2],
];
const COMMON_SPACE = [
  [4, 4],
  [8, 2],
];

export const AGGREGATION_LEVELS = OWN_SPACE.map(([level]) => level);

/** The user's own candidates, then the common ones. In a small region some are the same. */
export function searchSpace(rnti: number, subframe: number, regionElements: number): ElementRun[] {
  let hash = rnti;
  for (let step = 0; step <= subframe; step++) hash = (39827 * hash) % 65537;
  const candidates = (space: readonly number[][], start: number): ElementRun[] =>
    space.flatMap(([elements, count]) => {
      const runs = Math.floor(regionElements / elements);
      return tabulate(Math.min(count, runs), (candidate) => ({
        first: elements * ((start + candidate) % runs),
        elements,
      }));
    });
  return [...candidates(OWN_SPACE, hash), ...candidates(COMMON_SPACE, 0)];
}
