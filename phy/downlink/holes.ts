// Subcarriers that carry nothing, so that their power can go to the pilots of the same symbol.
import { Carrier, type HolePattern, SUBCARRIERS_PER_BLOCK } from "../carrier.js";
import { fromDb } from "../mathematics/decibels.js";
import { tabulate } from "../mathematics/sequences.js";
import { pilotSymbols, reservedElements } from "./cell-pilots.js";
import { usableElements } from "./transmit-diversity.js";

/** By the number of holes in an RB, their distances from its lowest pilot. */
const OFFSETS: Record<HolePattern, readonly (readonly number[])[]> = {
  even: [[], [1], [1, 7], [1, 5, 9], [1, 4, 7, 10], [1, 3, 5, 7, 9], [1, 3, 5, 7, 9, 11]],
  "second-port": tabulate(7, (holes) => [3, 9, 1, 7, 5, 11].slice(0, holes)),
  apart: tabulate(4, (holes) => [3, 10, 8].slice(0, holes)),
};

/** The control region leaves room for a second port's pilots in any case (TS 36.211 6.2.4). */
export const CONTROL_HOLES = 2;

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
  return OFFSETS[pattern].length - 1;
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
  const tabled = [...TABLED_HOLES].find(([boostDb]) => fromDb(boostDb) === boost)?.[1];
  if (tabled && ports < 4 && TABLED_BANDWIDTHS.includes(resourceBlocks))
    return tabulate(resourceBlocks, (block) => tabled(block, resourceBlocks));
  const total = boost > 1 ? Math.ceil(resourceBlocks * (boost / holeWorth(ports) - 2) - 1e-9) : 0;
  const before = (block: number): number => Math.round((block * total) / resourceBlocks);
  return tabulate(resourceBlocks, (block) => before(block + 1) - before(block));
}

/** All ports share the holes, which are placed from port 0's or port 2's pilots and spare any pilot. */
export function holeElements(carrier: Carrier): Set<number> {
  const { ports, controlSymbols, pilots } = carrier;
  const reserved = reservedElements(carrier);
  const holes = (ports === 4 ? [0, 2] : [0])
    .flatMap((port) => pilotSymbols(carrier, port))
    .flatMap(({ symbol, subcarriers: [lowest] }) =>
      pilots.holes.flatMap((count, block) => {
        const offsets =
          symbol < controlSymbols
            ? OFFSETS["second-port"][Math.max(count, CONTROL_HOLES)]
            : OFFSETS[pilots.pattern][count];
        const start = carrier.element(symbol, block * SUBCARRIERS_PER_BLOCK);
        return offsets.map((offset) => start + ((lowest + offset) % SUBCARRIERS_PER_BLOCK));
      }),
    );
  return new Set(holes.filter((element) => !reserved.has(element)));
}

/** Pilots and holes: the elements that no channel can use. */
export function blockedElements(carrier: Carrier): Set<number> {
  return new Set([...reservedElements(carrier), ...holeElements(carrier)]);
}

/** By symbol, the elements that can carry a channel. */
export function openElements(carrier: Carrier): number[][] {
  const blocked = blockedElements(carrier);
  return tabulate(carrier.symbols, (symbol) => {
    const row = tabulate(carrier.subcarriers, (subcarrier) => carrier.element(symbol, subcarrier));
    return usableElements(
      carrier,
      row.filter((element) => !blocked.has(element)),
    );
  });
}

/** The same carrier, with only the holes that its control region has in any case. */
export function withoutHoles(carrier: Carrier): Carrier {
  const { resourceBlocks, cellId, controlSymbols, cyclicPrefix, ports } = carrier;
  const pilots = { ...carrier.pilots, holes: tabulate(resourceBlocks, () => 0) };
  return new Carrier({ resourceBlocks, cellId, controlSymbols, cyclicPrefix, ports, pilots });
}
