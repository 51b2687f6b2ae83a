// Subcarriers that carry nothing, so that their power can go to the pilots of the same symbol.
import { toDb } from "../mathematics/decibels.js";
import { tabulate } from "../mathematics/lists.js";

export const HOLE_PATTERNS = ["even", "second-port", "apart"] as const;
export type NamedPattern = (typeof HOLE_PATTERNS)[number];
/** A name, or a list of offsets of which an RB with n holes uses the first n. */
export type HolePattern = NamedPattern | readonly number[];

/** By the number of holes in an RB, their distances from its lowest pilot. */
const HOLE_OFFSETS: Record<NamedPattern, readonly (readonly number[])[]> = {
  even: [[], [1], [1, 7], [1, 5, 9], [1, 4, 7, 10], [1, 3, 5, 7, 9], [1, 3, 5, 7, 9, 11]],
  "second-port": tabulate(7, (holes) => [3, 9, 1, 7, 5, 11].slice(0, holes)),
  apart: tabulate(4, (holes) => [3, 10, 8].slice(0, holes)),
};

const TABLED_BANDWIDTHS = [25, 50, 100];
/** By whole dB of boost, the holes in RB b of those bandwidths. */
const TABLED_HOLES = new Map<number, (block: number, blocks: number) => number>([
  [1, (block) => Number(block % 2 === 0 || block % 50 === 49)],
  [2, (block) => 1 + Number(block % 5 === 3)],
  [3, () => 2],
  [4, (block) => 3 + Number(block % 25 === 13)],
  [5, (block, blocks) => 4 + Number(block % 3 === 0 || (blocks === 100 && block % 49 === 0))],
  [6, () => 6],
]);

export function mostHoles(pattern: HolePattern): number {
  return typeof pattern === "string" ? HOLE_OFFSETS[pattern].length - 1 : pattern.length;
}

/** The distances of so many holes from an RB's lowest pilot. */
export function holeOffsets(pattern: HolePattern, holes: number): readonly number[] {
  return typeof pattern === "string" ? HOLE_OFFSETS[pattern][holes] : pattern.slice(0, holes);
}

/** Each of four ports sends on every other data element, so a hole frees half as much for it. */
const holeWorth = (ports: number): number => (ports === 4 ? 1 / 4 : 1 / 2);

/** The power of a pilot over that of a data element, which this many holes in each RB pay for. */
export function boostPaidBy(holes: number, ports: number): number {
  return (holes + 2) * holeWorth(ports);
}

/**
 * By RB, the holes that pay for a boost. They are as many whatever their pattern, so one that
 * misses the elements of the other ports' pilots leaves some of the budget unused.
 */
export function holesFor(boost: number, resourceBlocks: number, ports: number): number[] {
  const tabled = [...TABLED_HOLES].find(([boostDb]) => Math.abs(toDb(boost) - boostDb) < 1e-9)?.[1];
  if (tabled && ports < 4 && TABLED_BANDWIDTHS.includes(resourceBlocks))
    return tabulate(resourceBlocks, (block) => tabled(block, resourceBlocks));
  const total = boost > 1 ? Math.ceil(resourceBlocks * (boost / holeWorth(ports) - 2) - 1e-9) : 0;
  const before = (block: number): number => Math.round((block * total) / resourceBlocks);
  return tabulate(resourceBlocks, (block) => before(block + 1) - before(block));
}
