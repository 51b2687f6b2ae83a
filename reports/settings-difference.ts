import type { Run } from "./overlay.js";
import type { TextTable } from "./text-table.js";
import { formatSweepValue } from "./wording.js";

/** The keys in which the runs' scenarios differ. Nothing if there is none. */
export function settingsDifferenceTable(runs: readonly Run[]): TextTable | undefined {
  const settings = runs.map(({ results }) => new Map(leavesOf(results.scenario, "")));
  const rows = [...new Set(settings.flatMap((leaves) => [...leaves.keys()]))]
    .filter((key) => !/^(name|description|plot)\b/.test(key))
    .map((key) => [key, ...settings.map((leaves) => leaves.get(key) ?? "")])
    .filter(([, ...values]) => new Set(values).size > 1);
  return rows.length > 0 ? { head: ["key", ...runs.map(({ label }) => label)], rows } : undefined;
}

function leavesOf(section: object, prefix: string): [key: string, text: string][] {
  return Object.entries(section).flatMap(
    ([key, value]: [string, string | object | null]): [string, string][] => {
      if (Array.isArray(value)) return [[prefix + key, value.map(formatSweepValue).join(", ")]];
      if (value && typeof value === "object") return leavesOf(value, `${prefix}${key}.`);
      return [[prefix + key, String(value)]];
    },
  );
}
