// A mapping as rows and columns of numbers, for the terminal and the report alike.
import type {
  BandSummary,
  CodeSummary,
  ControlSummary,
  MappingSummary,
  VariantSummary,
} from "./results.js";

export interface ChartCell {
  /** The channel or resource that sits there. */
  readonly number?: number;
  /** `own` is the user's, and `idle` is not free for others. */
  readonly kind: "own" | "idle" | "free";
}

export interface MappingChart {
  /** What the numbers and marks mean. */
  readonly legend: string;
  /** The same in a word or two, for a picture that stands alone. */
  readonly keys: Readonly<Record<"number" | "own" | "idle", string>>;
  readonly columnName: string;
  readonly rows: readonly { readonly label: string; readonly cells: readonly ChartCell[] }[];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const found = (index: number): number | undefined => (index < 0 ? undefined : index);

/** Nothing for a link without mappings. */
export function mappingChart(variant: VariantSummary): MappingChart | undefined {
  const { mapping, bands, codes, control } = variant;
  if (mapping) return blockChart(mapping);
  if (bands) return bandChart(bands);
  return codes ? codeChart(codes) : control && controlChart(control);
}

function blockChart({ table, resourceBlocks, allocation }: MappingSummary): MappingChart {
  const end = allocation.start + allocation.count;
  const touched = new Set(table.slice(allocation.start, end).flat());
  return {
    legend:
      "Each column is a resource block, each row a sub-block, and each number a channel. The user's channels are marked.",
    keys: { number: "channel", own: "the user", idle: "empty, but lost" },
    columnName: "RB",
    rows: table[0].map((_, subBlock) => ({
      label: `sub-block ${subBlock}`,
      cells: upTo(resourceBlocks).map((block) => {
        const channel = table.findIndex((blocks) => blocks[subBlock] === block);
        const own = channel >= allocation.start && channel < end;
        return { number: found(channel), kind: own ? "own" : touched.has(block) ? "idle" : "free" };
      }),
    })),
  };
}

function bandChart({ table, userChannels, meanPowers }: BandSummary): MappingChart {
  const byBand = meanPowers.map((_, band) =>
    upTo(table.length).filter((channel) => table[channel].includes(band)),
  );
  const used = userChannels.flat();
  return {
    legend:
      "Each column is a band, each row a spreading code, and each number a channel. The first user's channels are marked.",
    keys: { number: "channel", own: "first user", idle: "other users" },
    columnName: "band",
    rows: upTo(Math.max(...byBand.map((channels) => channels.length))).map((code) => ({
      label: `code ${code}`,
      cells: byBand.map((channels) => {
        const channel = channels.at(code) ?? -1;
        const kind = userChannels[0].includes(channel)
          ? "own"
          : used.includes(channel)
            ? "idle"
            : "free";
        return { number: found(channel), kind };
      }),
    })),
  };
}

function codeChart({ table, rows, resourcesPerBlock, userResources }: CodeSummary): MappingChart {
  const blockOf = (resource: number): number => Math.floor(resource / resourcesPerBlock);
  const blocks = [...new Set(userResources.map(blockOf))].sort((a, b) => a - b);
  return {
    legend:
      "Each column is a cyclic shift, each row a cover, and each number a resource, in the first slot. Those with a user are marked.",
    keys: { number: "resource", own: "in use", idle: "" },
    columnName: "shift",
    rows: blocks.flatMap((block) =>
      upTo(rows).map((row) => ({
        label: blocks.length > 1 ? `RB pair ${block}, row ${row}` : `row ${row}`,
        cells: upTo(12).map((shift): ChartCell => {
          const resource = table.findIndex(
            (code, index) => blockOf(index) === block && code[0] === shift && code[1] === row,
          );
          return {
            number: found(resource),
            kind: userResources.includes(resource) ? "own" : "free",
          };
        }),
      })),
    ),
  };
}

function controlChart({
  table,
  freeElements,
  grants: [{ first = 0, elements }],
}: ControlSummary): MappingChart {
  const rows = freeElements.map((_, symbol) => ({
    label: `symbol ${symbol}`,
    cells: upTo(Math.max(...freeElements)).map((): ChartCell => ({ kind: "free" })),
  }));
  table.forEach((places, number) => {
    const kind = number >= first && number < first + elements ? "own" : "idle";
    for (const [symbol, index] of places) rows[symbol].cells[index] = { number, kind };
  });
  return {
    legend:
      "Each column is a free resource element, each row an OFDM symbol, and each number a CCE, in subframe 1. The first user's are marked.",
    keys: { number: "CCE", own: "first user", idle: "other CCEs" },
    columnName: "index",
    rows,
  };
}
