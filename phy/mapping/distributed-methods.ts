// The distributed mappings of `docs/mappings.md`. With N resource blocks and D divisions there are
// G = floor(N / D) groups, each of D channels that share D resource blocks.
import { prunedBitReversal } from "../mathematics/bit-reversal.js";
import { tabulate } from "../mathematics/lists.js";
import { SettingError } from "../setting-error.js";
import type { ChannelTable } from "./channel-table.js";

export interface Grouping {
  readonly resourceBlocks: number;
  /** Sub-blocks in a channel, D. */
  readonly divisions: number;
}

interface Seat {
  readonly group: number;
  readonly place: number;
}

/** Writes 0 … length−1 row by row, and reads by columns with the rows in bit-reversed order. */
export function blockInterleaver(length: number, rows: number): number[] {
  const columns = Math.ceil(length / rows);
  const rowOrder = prunedBitReversal(rows);
  return tabulate(columns, (column) => rowOrder.map((row) => row * columns + column))
    .flat()
    .filter((value) => value < length);
}

function groupCount({ resourceBlocks, divisions }: Grouping): number {
  return Math.floor(resourceBlocks / divisions);
}

/** The channel at place i of its group sends sub-block t in the group's RB number (i + t) mod D. */
function groupedTable(
  grouping: Grouping,
  seatOf: (channel: number) => Seat,
  blockOf: (group: number, member: number) => number,
): ChannelTable {
  const { divisions } = grouping;
  return tabulate(groupCount(grouping) * divisions, (channel) => {
    const { group, place } = seatOf(channel);
    return tabulate(divisions, (subBlock) => blockOf(group, (place + subBlock) % divisions));
  });
}

function consecutiveSeats({ divisions }: Grouping): (channel: number) => Seat {
  return (channel) => ({ group: Math.floor(channel / divisions), place: channel % divisions });
}

/** Group g holds RBs q(g) + p·G, where q is the block interleaver. One row makes q(g) = g. */
function evenlySpacedBlocks(
  grouping: Grouping,
  rows: number,
): (group: number, member: number) => number {
  const groups = groupCount(grouping);
  const firstBlocks = blockInterleaver(groups, rows);
  return (group, member) => firstBlocks[group] + member * groups;
}

export function localized(resourceBlocks: number): ChannelTable {
  return tabulate(resourceBlocks, (channel) => [channel]);
}

export function conventional(grouping: Grouping): ChannelTable {
  const groups = groupCount(grouping);
  const seatOf = (channel: number): Seat => ({
    group: channel % groups,
    place: Math.floor(channel / groups),
  });
  return groupedTable(grouping, seatOf, evenlySpacedBlocks(grouping, 1));
}

export function adjacent(grouping: Grouping): ChannelTable {
  return spread(grouping, 1);
}

export function spread(grouping: Grouping, rows: number): ChannelTable {
  return groupedTable(grouping, consecutiveSeats(grouping), evenlySpacedBlocks(grouping, rows));
}

/** Channels that share resource blocks are `spacing` apart. */
export function staggered(grouping: Grouping, rows: number, spacing: number): ChannelTable {
  const runChannels = spacing * grouping.divisions;
  const seatOf = (channel: number): Seat => {
    const firstGroup = Math.floor(channel / runChannels) * spacing;
    const runGroups = Math.min(spacing, groupCount(grouping) - firstGroup);
    const withinRun = channel % runChannels;
    return {
      group: firstGroup + (withinRun % runGroups),
      place: Math.floor(withinRun / runGroups),
    };
  };
  return groupedTable(grouping, seatOf, evenlySpacedBlocks(grouping, rows));
}

/** Each group takes the next D of the resource blocks 0, N−1, 1, N−2, … */
export function edges(grouping: Grouping): ChannelTable {
  return groupedTable(grouping, consecutiveSeats(grouping), (group, member) => {
    const rank = group * grouping.divisions + member;
    return rank % 2 === 0 ? rank / 2 : grouping.resourceBlocks - (rank + 1) / 2;
  });
}

export interface InterleaverOptions {
  /** Columns in each of the D column sets, S. */
  readonly spacing: number;
  /** The row that holds the nulls. */
  readonly nullRow: number | "last";
  /** Which columns of each set hold them. */
  readonly nullColumns: "first" | "last";
}

/** Writes the channel numbers row by row into S·D columns, and reads column by column. */
export function interleaved(grouping: Grouping, options: InterleaverOptions): ChannelTable {
  const { divisions } = grouping;
  const { spacing, nullColumns } = options;
  const groups = groupCount(grouping);
  const rows = Math.ceil(groups / spacing);
  const nulls = rows * spacing - groups;
  const nullRow = options.nullRow === "last" ? rows - 1 : options.nullRow;
  if (nullRow >= rows) {
    throw new SettingError(
      ["nullRow"],
      `the interleaver has ${rows} rows; allowed: 0 to ${rows - 1}, or last`,
    );
  }
  const columns = tabulate(spacing * divisions, (): number[] => []);
  let channel = 0;
  for (let row = 0; row < rows; row++) {
    columns.forEach((column, index) => {
      const fromEnd = nullColumns === "first" ? index % spacing : spacing - 1 - (index % spacing);
      if (row !== nullRow || fromEnd >= nulls) column.push(channel++);
    });
  }
  const readOrder = columns.flat();
  return tabulate(readOrder.length, (number) =>
    tabulate(
      divisions,
      (subBlock) => (readOrder.indexOf(number) + subBlock * groups) % readOrder.length,
    ),
  );
}
