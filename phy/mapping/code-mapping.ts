// Which cyclic shift and cover row each uplink ACK/NACK resource has.
import { tabulate } from "../mathematics/lists.js";
import { SettingError } from "../setting-error.js";

/** A sequence over one RB has this many orthogonal cyclic shifts. */
export const CYCLIC_SHIFTS = 12;

/** A cyclic shift across subcarriers, and a row of the cover across symbols. */
export interface Code {
  readonly shift: number;
  readonly row: number;
}

/** For each resource, [shift, row] or [shift, row, the pilots' row]. */
export type CodeTable = readonly (readonly (number | undefined)[] & { 0: number; 1: number })[];

export const PILOT_ROW_RULES = ["apart", "rank"] as const;

type Pattern = { readonly spacing: number } & (
  | { readonly method: "aligned" | "mirrored" | "paired" | "balanced" }
  | { readonly method: "staggered"; readonly step: number }
);

export type CodeMethodConfig = (
  Pattern | { readonly method: "table"; readonly table: CodeTable }
) & {
  /** Default: `rank`. */
  readonly pilotRows?: (typeof PILOT_ROW_RULES)[number];
};

/** By resource, the code of its data, where the cover has so many rows. */
export function dataCodes(config: CodeMethodConfig, rows: number): Code[] {
  return config.method === "table" ? tableCodes(config.table, rows) : patternCodes(config, rows);
}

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
 * By resource, the code of its pilots. Three pilot symbols give three orthogonal pilot covers, which the
 * users of one cyclic shift take in the order of their data covers. A fourth user on that shift sends
 * its pilots half the spacing higher, and starts again with the first cover. With `apart`, the order
 * starts one cover later on each shift, so that neighbouring shifts differ in their pilot covers.
 */
export function pilotCodes(config: CodeMethodConfig, codes: readonly Code[], rows: number): Code[] {
  const distances = codes.flatMap((a) =>
    codes
      .filter((b) => b !== a && b.row === a.row)
      .map((b) => (b.shift - a.shift + CYCLIC_SHIFTS) % CYCLIC_SHIFTS),
  );
  const half = Math.floor(Math.min(CYCLIC_SHIFTS, ...distances) / 2);
  const byRule = codes.map((own) => {
    const rank = codes.filter(({ shift, row }) => shift === own.shift && row < own.row).length;
    const shift = (own.shift + Math.floor(rank / rows) * half) % CYCLIC_SHIFTS;
    return { shift, row: (rank + (config.pilotRows === "apart" ? shift : 0)) % rows };
  });
  return config.method === "table" ? withListedRows(byRule, config.table, rows) : byRule;
}

function withListedRows(byRule: readonly Code[], table: CodeTable, rows: number): Code[] {
  const pilots = byRule.map(({ shift, row }, resource) => ({
    shift,
    row: table[resource][2] ?? row,
  }));
  // A table with more resources than pilot codes has to share them, which an ideal receiver allows.
  const mustShare = table.length > rows * CYCLIC_SHIFTS;
  pilots.forEach(({ shift, row }, resource) => {
    if (table[resource][2] === undefined) return;
    if (row >= rows)
      throw new SettingError(
        ["table", resource, 2],
        `row ${row} is not in a pilot cover of length ${rows}; allowed: 0 to ${rows - 1}`,
      );
    const rival = pilots.findIndex(
      (other, at) => at !== resource && other.shift === shift && other.row === row,
    );
    if (rival >= 0 && !mustShare)
      throw new SettingError(
        ["table", resource, 2],
        `the pilots of resources ${resource} and ${rival} collide on shift ${shift} and row ${row}; allowed: each pair once`,
      );
  });
  return pilots;
}
