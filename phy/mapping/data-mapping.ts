import { SettingError, withinSection } from "../setting-error.js";
import { type ChannelTable, checkChannelTable } from "./channel-table.js";
import { lteDistributed } from "./lte-distributed.js";
import { type DataRegion, type Split, type SubBlockLayout, subBlockLayout } from "./sub-blocks.js";
import * as methods from "./distributed-methods.js";

interface Division {
  readonly divisions: number;
  readonly split: Split;
}

export type DataMappingConfig =
  | { readonly method: "localized" }
  | (Division & { readonly method: "conventional" | "adjacent" | "edges" })
  | (Division & { readonly method: "spread"; readonly rows: number })
  | (Division & { readonly method: "staggered"; readonly rows: number; readonly spacing: number })
  | (Division & methods.InterleaverOptions & { readonly method: "interleaved" })
  | { readonly method: "lte"; readonly gap: 1 | 2 }
  | { readonly method: "table"; readonly table: ChannelTable; readonly split: Split };

/** Which part of which resource block each data channel has. */
export interface DataMapping {
  readonly table: ChannelTable;
  readonly split: Split;
  readonly subBlockAt: SubBlockLayout;
}

export function createDataMapping(region: DataRegion, config: DataMappingConfig): DataMapping {
  const table = channelTable(region.resourceBlocks, config);
  const split = "split" in config ? config.split : "time";
  const subBlockAt = withinSection([config.method === "table" ? "table" : "divisions"], () =>
    subBlockLayout(region, table[0].length, split),
  );
  return { table, split, subBlockAt };
}

export function channelTable(resourceBlocks: number, config: DataMappingConfig): ChannelTable {
  if (config.method === "localized") return methods.localized(resourceBlocks);
  if (config.method === "lte") return lteDistributed(resourceBlocks, config.gap);
  if (config.method === "table") {
    withinSection(["table"], () => checkChannelTable(config.table, resourceBlocks));
    return config.table;
  }
  const grouping = { resourceBlocks, divisions: config.divisions };
  if (config.divisions > resourceBlocks) {
    throw new SettingError(
      ["divisions"],
      `each sub-block needs an RB of its own, and the carrier has ${resourceBlocks}; allowed: 1 to ${resourceBlocks}`,
    );
  }
  switch (config.method) {
    case "conventional":
      return methods.conventional(grouping);
    case "adjacent":
      return methods.adjacent(grouping);
    case "spread":
      return methods.spread(grouping, config.rows);
    case "staggered":
      return methods.staggered(grouping, config.rows, config.spacing);
    case "edges":
      return methods.edges(grouping);
    case "interleaved":
      return methods.interleaved(grouping, config);
  }
}
