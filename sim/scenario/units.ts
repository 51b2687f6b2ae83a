// The units that keys carry in their names, and the factors from other units to them.
import { createRequire } from "node:module";
import type { Unit } from "mathjs";
import type { KeyPath } from "../../phy/setting-error.js";

export interface KeyUnit {
  /** As messages write it. */
  readonly symbol: string;
  readonly kind: string;
}

const frequency = (symbol: string): KeyUnit => ({ symbol, kind: "frequency" });
const time = (symbol: string): KeyUnit => ({ symbol, kind: "time" });
const DECIBELS = { symbol: "dB", kind: "power ratio" };
export const MEGAHERTZ = frequency("MHz");
export const NANOSECONDS = time("ns");
export const RESOURCE_BLOCKS = { symbol: "RB", kind: "number of resource blocks" };

const BY_ENDING: Readonly<Record<string, KeyUnit>> = {
  Hz: frequency("Hz"),
  Ghz: frequency("GHz"),
  Ns: NANOSECONDS,
  Us: time("µs"),
  Ms: time("ms"),
  Kmh: { symbol: "km/h", kind: "speed" },
  M: { symbol: "m", kind: "length" },
  Mm: { symbol: "mm", kind: "length" },
  Db: DECIBELS,
  Bits: { symbol: "bits", kind: "number of bits" },
};
const BY_KEY = new Map<string, KeyUnit>([
  ["bandwidth", MEGAHERTZ],
  ["resourceBlocks", RESOURCE_BLOCKS],
  ["controlSymbols", { symbol: "symbols", kind: "number of symbols" }],
  ["subframes", time("subframes")],
  ["warmUpSubframes", time("subframes")],
]);
const ENDING = new RegExp(`(?<=[a-z])(${Object.keys(BY_ENDING).join("|")})$`);

/** The keys of a path, without the places in lists. */
export function namesIn(path: KeyPath): string[] {
  return path.map(String).filter((key) => !/^\d+$/.test(key));
}

export function unitOf(path: KeyPath): KeyUnit | undefined {
  const names = namesIn(path);
  if (names[0] === "snrDb") return DECIBELS;
  const key = names.at(-1) ?? "";
  const ending = ENDING.exec(key);
  return ending ? BY_ENDING[ending[0]] : BY_KEY.get(key);
}

/** `doppler` for `dopplerHz`. */
export function withoutUnit(key: string): string {
  return key.replace(ENDING, "");
}

/** What mathjs calls a unit that people type in any case. Nobody means megaseconds or siemens. */
const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/^hz$/i, "Hz"],
  [/^khz$/i, "kHz"],
  [/^(?!mHz)[mM][hH][zZ]$/, "MHz"],
  [/^ghz$/i, "GHz"],
  [/^s(ecs?)?$/i, "s"],
  [/^(ms(ecs?)?|subframes?|ttis?)$/i, "ms"],
  [/^[uµμ]s(ecs?)?$/i, "us"],
  [/^ns(ecs?)?$/i, "ns"],
  [/^(km\/?h|kmph|kph)$/i, "km/h"],
  [/^mph$/i, "mi/h"],
  [/^bits?$/i, "b"],
  [/^kbits?$/i, "kb"],
  [/^dbc?$/i, "dB"],
  [/^p?rbs?$/i, "RB"],
  [/^(ofdm)?symbols?$/i, "symbols"],
];
/** The units that mathjs lacks, or takes for others. */
const OWN_KINDS = new Map([
  ["dB", DECIBELS.kind],
  ["RB", RESOURCE_BLOCKS.kind],
  ["symbols", "number of symbols"],
  // LTE's basic time unit, which mathjs reads as teraseconds.
  ["Ts", "number of samples"],
]);
const KINDS = {
  Hz: "frequency",
  s: "time",
  "m/s": "speed",
  b: "number of bits",
  m: "length",
  W: "power",
  V: "voltage",
  rad: "angle",
};

function canonical(unit: string): string {
  return SPELLINGS.find(([spelling]) => spelling.test(unit))?.[1] ?? unit;
}

interface Mathjs {
  readonly unit: (value: number, unit: string) => Unit;
}

/** Only a value in another unit than its key's needs mathjs. Its bundle loads in a third of the time of its modules. */
function mathjsUnit(name: string): Unit | undefined {
  const mathjs = createRequire(import.meta.url)("mathjs/lib/browser/math.js") as Mathjs;
  try {
    return mathjs.unit(1, name);
  } catch {
    return undefined;
  }
}

/** What a unit measures. Nothing if it is no unit. */
export function kindOf(typed: string): string | undefined {
  const name = canonical(typed);
  if (/^db[mw]$/i.test(name)) return "power";
  if (OWN_KINDS.has(name)) return OWN_KINDS.get(name);
  const unit = mathjsUnit(name);
  if (!unit) return undefined;
  const known = Object.entries(KINDS).find(([base]) => mathjsUnit(base)?.equalBase(unit));
  return known?.[1] ?? "another quantity";
}

export function isOwnUnit(typed: string, { symbol }: KeyUnit): boolean {
  return canonical(typed) === canonical(symbol);
}

const factors = new Map<string, number | undefined>();

function factorOf(typed: string, unit: KeyUnit): number | undefined {
  const pair = `${typed} ${unit.symbol}`;
  if (!factors.has(pair)) {
    const source = kindOf(typed) === unit.kind ? mathjsUnit(canonical(typed)) : undefined;
    const factor = source?.toNumber(canonical(unit.symbol));
    factors.set(pair, factor && Number(factor.toPrecision(14)));
  }
  return factors.get(pair);
}

/** Nothing if the unit is of another kind. The rounding keeps 1.1 µs from becoming 1100.0000000000002 ns. */
export function converted(value: number, typed: string, unit: KeyUnit): number | undefined {
  if (isOwnUnit(typed, unit)) return value;
  const factor = factorOf(typed, unit);
  return factor && Number((value * factor).toPrecision(15));
}
