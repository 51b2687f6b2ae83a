// Distributed virtual resource blocks (TS 36.211 6.2.3.2).
import { tabulate } from "../mathematics/lists.js";
import { SettingError } from "../setting-error.js";
import type { ChannelTable } from "./channel-table.js";

const COLUMNS = 4;

/** Table 6.2.3.2-1, from 11 RB on: the widest carrier of each range, and its gaps. */
const GAPS: readonly { readonly upToBlocks: number; readonly gaps: readonly number[] }[] = [
  { upToBlocks: 11, gaps: [4] },
  { upToBlocks: 19, gaps: [8] },
  { upToBlocks: 26, gaps: [12] },
  { upToBlocks: 44, gaps: [18] },
  { upToBlocks: 49, gaps: [27] },
  { upToBlocks: 63, gaps: [27, 9] },
  { upToBlocks: 79, gaps: [32, 16] },
  { upToBlocks: 110, gaps: [48, 16] },
];

function gapBlocks(resourceBlocks: number, gap: 1 | 2): number {
  const gaps =
    resourceBlocks <= 10
      ? [Math.ceil(resourceBlocks / 2)]
      : GAPS.find(({ upToBlocks }) => resourceBlocks <= upToBlocks)?.gaps;
  const blocks = gaps?.at(gap - 1);
  if (blocks === undefined) {
    throw new SettingError(
      ["gap"],
      `gap ${gap} needs at least 50 RB, and the carrier has ${resourceBlocks}; allowed: 1`,
    );
  }
  return blocks;
}

/** P of TS 36.213 Table 7.1.6.1-1. */
function resourceBlockGroupSize(resourceBlocks: number): number {
  return 1 + [10, 26, 63].filter((limit) => resourceBlocks > limit).length;
}

/** One interleaving unit's numbers as they are read. Nulls end the second and fourth columns. */
function readOrder(unitBlocks: number, groupSize: number): number[] {
  const rows = Math.ceil(unitBlocks / (COLUMNS * groupSize)) * groupSize;
  const nullRows = (COLUMNS * rows - unitBlocks) / 2;
  const columns = tabulate(COLUMNS, (): number[] => []);
  let next = 0;
  for (let row = 0; row < rows; row++) {
    columns.forEach((column, index) => {
      if (index % 2 === 0 || row < rows - nullRows) column.push(next++);
    });
  }
  return columns.flat();
}

/** For each virtual resource block, its physical one in the first and the second slot. */
export function lteDistributed(resourceBlocks: number, gap: 1 | 2): ChannelTable {
  const distance = gapBlocks(resourceBlocks, gap);
  const unitBlocks = 2 * (gap === 1 ? Math.min(distance, resourceBlocks - distance) : distance);
  const units = gap === 1 ? 1 : Math.floor(resourceBlocks / unitBlocks);
  const order = readOrder(unitBlocks, resourceBlockGroupSize(resourceBlocks));
  const half = unitBlocks / 2;
  return tabulate(units * unitBlocks, (virtual) =>
    tabulate(2, (slot) => {
      const place = (order.indexOf(virtual % unitBlocks) + slot * half) % unitBlocks;
      const unitStart = virtual - (virtual % unitBlocks);
      return unitStart + (place < half ? place : place + distance - half);
    }),
  );
}
