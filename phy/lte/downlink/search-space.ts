// Where a user looks for its grant (TS 36.213 9.1.1).
import { tabulate } from "../../mathematics/lists.js";

/** Consecutive CCEs. */
export interface CceRun {
  readonly first: number;
  readonly cces: number;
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
export function searchSpace(rnti: number, subframe: number, regionCces: number): CceRun[] {
  let hash = rnti;
  for (let step = 0; step <= subframe; step++) hash = (39827 * hash) % 65537;
  const candidates = (space: readonly number[][], start: number): CceRun[] =>
    space.flatMap(([cces, count]) => {
      const runs = Math.floor(regionCces / cces);
      return tabulate(Math.min(count, runs), (candidate) => ({
        first: cces * ((start + candidate) % runs),
        cces,
      }));
    });
  return [...candidates(OWN_SPACE, hash), ...candidates(COMMON_SPACE, 0)];
}
