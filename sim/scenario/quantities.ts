// Numbers that are typed with a unit, such as 70Hz, as plain numbers in their key's own.
import { type KeyPath, SettingError } from "../../phy/setting-error.js";
import { type Layer, merge, quantityAt, valueAt } from "./layer.js";
import { MOST_INTERFERERS } from "./limits.js";
import { plainText } from "./typed-text.js";
import {
  converted,
  isOwnUnit,
  type KeyUnit,
  kindOf,
  MEGAHERTZ,
  namesIn,
  NANOSECONDS,
  RESOURCE_BLOCKS,
  unitOf,
} from "./units.js";

export interface Quantity {
  readonly value: number;
  readonly unit: string;
}

/** No unit starts as an exponent does, or 1e5 would be 1 of the unit e5. */
const UNIT = String.raw`(?!e[-+]?\d)[a-zµμ]{1,16}(?: ?\/ ?[a-z]{1,8})?`;
const QUANTITY = new RegExp(
  String.raw`^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?) ?(${UNIT})$`,
  "i",
);
const UNITS_IN_LIST = new RegExp(String.raw`(?<=[\d.\]]) ?(${UNIT})`, "gi");

/** TS 36.101 table 5.6-1. */
const RESOURCE_BLOCKS_BY_MHZ = new Map([
  [1.4, 6],
  [3, 15],
  [5, 25],
  [10, 50],
  [15, 75],
  [20, 100],
]);
export const BANDWIDTHS_MHZ = [...RESOURCE_BLOCKS_BY_MHZ.keys()];
export const BANDWIDTHS = `${BANDWIDTHS_MHZ.join(", ")} MHz, or any number of RBs as resourceBlocks`;

/** Takes MHz, or Hz. */
export function resourceBlocksIn(bandwidth: number): number | undefined {
  return RESOURCE_BLOCKS_BY_MHZ.get(bandwidth) ?? RESOURCE_BLOCKS_BY_MHZ.get(bandwidth / 1e6);
}

export function quantityIn(text: string): Quantity | undefined {
  const parts = QUANTITY.exec(text);
  return parts ? { value: Number(parts[1]), unit: parts[2].replaceAll(" ", "") } : undefined;
}

/** The numbers of a text such as "0:2:6 dB", and the different units that follow them. */
export function splitUnits(text: string): { numbers: string; units: string[] } {
  const units = [...text.matchAll(UNITS_IN_LIST)].map(([, unit]) => unit.replaceAll(" ", ""));
  return { numbers: text.replace(UNITS_IN_LIST, ""), units: [...new Set(units)] };
}

function inUnit({ value, unit: typed }: Quantity, unit: KeyUnit): number | undefined {
  if (unit !== RESOURCE_BLOCKS || isOwnUnit(typed, unit)) return converted(value, typed, unit);
  return RESOURCE_BLOCKS_BY_MHZ.get(converted(value, typed, MEGAHERTZ) ?? NaN);
}

/** A switch's `by` decides the unit of its threshold, and may be in another layer. */
const THRESHOLD_UNITS = new Map([
  ["delaySpread", NANOSECONDS],
  ["bandwidth", RESOURCE_BLOCKS],
]);

function unitsOf(path: KeyPath): KeyUnit[] {
  const unit = unitOf(path);
  if (unit) return [unit];
  return namesIn(path).at(-1) === "threshold" ? [...THRESHOLD_UNITS.values()] : [];
}

export function takesUnit(path: KeyPath): boolean {
  return unitsOf(path).length > 0;
}

/** Nothing if the key has no unit, or one of another kind. */
export function plainNumber(quantity: Quantity, path: KeyPath): number | undefined {
  return unitsOf(path)
    .map((unit) => inUnit(quantity, unit))
    .find((value) => value !== undefined);
}

/** Why a value with a unit was not read as a number. */
export function unitProblem(typed: string, path: KeyPath): string | undefined {
  const { numbers, units: written } = splitUnits(plainText(typed));
  if (written.length === 0 || !/^[-+\d.e:;[\] ]+$/i.test(numbers.replaceAll(", ", " ")))
    return undefined;
  const units = unitsOf(path);
  if (units.length === 0) return undefined;
  if (written.length > 1) return `mixes the units ${written.slice(0, 2).join(" and ")}`;
  const kind = kindOf(written[0]);
  if (kind === "frequency" && units.includes(RESOURCE_BLOCKS))
    return `is none of LTE's bandwidths, ${BANDWIDTHS_MHZ.join(", ")} MHz`;
  if (units.some((unit) => unit.kind === kind)) return undefined;
  const wanted = units.map((unit) => `a ${unit.kind} in ${unit.symbol}`).join(" or ");
  const found = kind === undefined ? "an unknown unit" : `a unit of ${kind}`;
  return `has ${written[0]}, ${found}, and this key is ${wanted}`;
}

/** Throws a `SettingError` for a threshold that was typed in the unit of another `by`. */
export function checkThresholdUnit(layers: readonly Layer[]): void {
  const sections: KeyPath[] = [
    ...[...new Set(layers.flatMap(({ data }) => Object.keys(data)))].map((key) => [key]),
    ...Array.from({ length: MOST_INTERFERERS }, (_, neighbour) => ["interferers", neighbour]),
  ];
  for (const section of sections) {
    const path = [...section, "mapping", "threshold"];
    const typed = quantityAt(layers, path);
    const by = typed && valueAt(merge(layers), [...section, "mapping", "by"]);
    if (!typed || typeof by !== "string") continue;
    const unit = THRESHOLD_UNITS.get(by);
    if (unit && inUnit(typed, unit) !== undefined) continue;
    throw new SettingError(
      path,
      `has the unit ${typed.unit}, which does not fit by: ${by}; allowed: a number of ${unit?.symbol ?? by}`,
    );
  }
}
