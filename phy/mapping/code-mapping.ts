// Which cyclic shift and cover row each uplink ACK/NACK resource has.
import type { Carrier } from "../carrier.js";
import { complex } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import { SettingError } from "../setting-error.js";
import { CYCLIC_SHIFTS, lteBaseSequence, zadoffChu } from "../uplink/base-sequences.js";
import {
  type Code,
  type CoverConfig,
  hoppingBlock,
  type PucchLayout,
  slotSpreading,
} from "../uplink/pucch-layout.js";

/** For each resource, [shift, row]. */
export type CodeTable = readonly (readonly number[])[];

interface Sequences extends CoverConfig {
  readonly sequence: "zadoff-chu" | "lte";
  /** Of the Zadoff-Chu sequence. Default: 1. */
  readonly root?: number;
}

type Pattern = { readonly spacing: number } & (
  | { readonly method: "aligned" | "mirrored" | "paired" | "balanced" }
  | { readonly method: "staggered"; readonly step: number }
);

export type CodeMappingConfig = Sequences &
  (Pattern | { readonly method: "table"; readonly table: CodeTable });

/** A row's first shift, and whether its resources run down the shifts. Patterns repeat after four rows. */
function rowRule(pattern: Pattern, row: number): { offset: number; backwards?: boolean } {
  const { spacing } = pattern;
  const half = Math.floor(spacing / 2);
  const inner = row % 4 === 1 || row % 4 === 2;
  const pairedOffset = row % 4 < 2 ? 0 : half;
  switch (pattern.method) {
    case "aligned":
      return { offset: 0 };
    case "staggered":
      return { offset: (row * pattern.step) % spacing };
    case "mirrored":
      return { offset: inner ? half : 0 };
    case "paired":
      return { offset: pairedOffset };
    case "balanced":
      return spacing === 2
        ? { offset: row % 2, backwards: inner }
        : { offset: pairedOffset, backwards: row % 2 === 1 };
  }
}

function patternCodes(pattern: Pattern, rows: number): Code[] {
  const { spacing, method } = pattern;
  if (spacing === 1 && method !== "aligned")
    throw new SettingError(
      ["spacing"],
      `1 leaves no shifts for ${method} to move between; allowed: 2, 3, 4, 6, 12, or method aligned`,
    );
  const perRow = CYCLIC_SHIFTS / spacing;
  return tabulate(rows * perRow, (resource) => {
    const row = Math.floor(resource / perRow);
    const { offset, backwards } = rowRule(pattern, row);
    const position = backwards ? perRow - 1 - (resource % perRow) : resource % perRow;
    return { shift: position * spacing + offset, row };
  });
}

function tableCodes(table: CodeTable, rows: number): Code[] {
  return table.map(([shift, row], resource) => {
    if (row >= rows)
      throw new SettingError(
        ["table", resource, 1],
        `row ${row} is not in a cover of length ${rows}; allowed: 0 to ${rows - 1}`,
      );
    const owner = table.findIndex((other) => other[0] === shift && other[1] === row);
    if (owner < resource)
      throw new SettingError(
        ["table", resource],
        `resources ${owner} and ${resource} collide on shift ${shift} and row ${row}; allowed: each pair once`,
      );
    return { shift, row };
  });
}

/**
 * A resource keeps its shift, and takes as DFT row the rank of its cover row among those on that
 * shift. Ranks for which no DFT row is left move up by half the spacing, and start again at row 0.
 */
function pilotCodes(codes: readonly Code[], pilotRows: number): Code[] {
  const distances = codes.flatMap((a) =>
    codes
      .filter((b) => b !== a && b.row === a.row)
      .map((b) => (b.shift - a.shift + CYCLIC_SHIFTS) % CYCLIC_SHIFTS),
  );
  const half = Math.floor(Math.min(CYCLIC_SHIFTS, ...distances) / 2);
  return codes.map(({ shift, row }) => {
    const rank = codes.filter((other) => other.shift === shift && other.row < row).length;
    return {
      shift: (shift + Math.floor(rank / pilotRows) * half) % CYCLIC_SHIFTS,
      row: rank % pilotRows,
    };
  });
}

/** All resources are in one block, with one base sequence, and keep their codes in both slots. */
export function createCodeMapping(carrier: Carrier, config: CodeMappingConfig): PucchLayout {
  const { coverLength, sequence, root } = config;
  if (coverLength >= carrier.symbolsPerSlot)
    throw new SettingError(
      ["coverLength"],
      `${coverLength} leaves no pilot in a slot of ${carrier.symbolsPerSlot} symbols; allowed: 2 to ${carrier.symbolsPerSlot - 1}`,
    );
  if (sequence === "lte" && root !== undefined)
    throw new SettingError(
      ["root"],
      "has no effect on sequence lte; allowed: only with sequence: zadoff-chu",
    );
  const spreading = slotSpreading(carrier, config);
  const codes =
    config.method === "table"
      ? tableCodes(config.table, coverLength)
      : patternCodes(config, coverLength);
  const pilots = pilotCodes(codes, spreading.pilot.covers.length);
  const base = sequence === "lte" ? lteBaseSequence(carrier.cellId) : zadoffChu(root ?? 1);
  return {
    ...spreading,
    resourcesPerBlock: codes.length,
    resources: codes.length,
    codesOf: (resource) =>
      [0, 1].map((slot) => ({
        block: hoppingBlock(carrier, 0, slot),
        data: codes[resource],
        pilot: pilots[resource],
        dataPhase: complex(1),
      })),
    baseSequences: () => tabulate(carrier.symbols, () => base),
  };
}
