import { SettingError } from "../setting-error.js";

/** For each channel, the resource block of each of its sub-blocks. */
export type ChannelTable = readonly (readonly number[])[];

/** Refuses a table that is ragged, leaves the carrier or uses a sub-block twice. */
export function checkChannelTable(table: ChannelTable, resourceBlocks: number): void {
  const divisions = table[0].length;
  const owners = new Map<number, number>();
  table.forEach((blocks, channel) => {
    if (blocks.length !== divisions) {
      throw new SettingError(
        [channel],
        `has ${blocks.length} sub-blocks but channel 0 has ${divisions}; all must have the same number`,
      );
    }
    blocks.forEach((block, subBlock) => {
      if (block >= resourceBlocks) {
        throw new SettingError(
          [channel, subBlock],
          `RB ${block} is outside the carrier; allowed: 0 to ${resourceBlocks - 1}`,
        );
      }
      const owner = owners.get(block * divisions + subBlock);
      if (owner !== undefined) {
        throw new SettingError(
          [channel, subBlock],
          `channels ${owner} and ${channel} collide: both send sub-block ${subBlock} in RB ${block}; an RB may appear once in each column`,
        );
      }
      owners.set(block * divisions + subBlock, channel);
    });
  });
}

export interface ResourceBlockUse {
  /** Resource blocks that hold any of the sub-blocks. */
  readonly touched: number;
  /** The share of those that is filled. */
  readonly usedShare: number;
  /** Resource blocks left for localized users. */
  readonly free: number;
  readonly longestFreeRun: number;
}

/** What some channels of a table cost the rest of the cell. */
export function resourceBlockUse(channels: ChannelTable, resourceBlocks: number): ResourceBlockUse {
  const touched = new Set(channels.flat());
  let longestFreeRun = 0;
  for (let block = 0, run = 0; block < resourceBlocks; block++) {
    run = touched.has(block) ? 0 : run + 1;
    longestFreeRun = Math.max(longestFreeRun, run);
  }
  return {
    touched: touched.size,
    usedShare: touched.size > 0 ? channels.length / touched.size : 1,
    free: resourceBlocks - touched.size,
    longestFreeRun,
  };
}
