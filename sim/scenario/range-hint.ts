// What to say of the unit when a number is out of its key's range.
import type { KeyPath } from "../../phy/setting-error.js";
import type { Quantity } from "./quantities.js";
import { SHARE_KEYS } from "./spelling.js";
import { namesIn, unitOf } from "./units.js";

/** By a key's unit, those that people put in its place, each with its size. The likeliest is first. */
const MISTAKEN: Readonly<Partial<Record<string, Record<string, number>>>> = {
  GHz: { MHz: 1e-3, Hz: 1e-9, kHz: 1e-6 },
  µs: { ns: 1e-3 },
  ns: { ps: 1e-3 },
  ms: { s: 1e3, us: 1e-3 },
  subframes: { s: 1e3 },
};
/** A value just beyond the range is more likely meant as it stands. */
const CLEARLY_BEYOND = 1.5;
/** A smaller value is an ordinary one in dB, though too large for its key. */
const LEAST_LEVEL_DBM = 20;

function shareHint(value: number): string {
  if (value > 1 && value <= 100)
    return ` (this key is a share of 1; for ${value} per cent, write ${value}%)`;
  return Number.isInteger(value) && value < 0
    ? ` (this key is a share of 1, and no exponent; write 1e${value})`
    : "";
}

/** ` (…)`, or nothing for a key without a unit. `typed` is the value as it was typed with a unit. */
export function rangeHint(value: number, path: KeyPath, allowed: string, typed?: Quantity): string {
  if (!Number.isFinite(value)) return "";
  const key = namesIn(path).at(-1) ?? "";
  if (SHARE_KEYS.includes(key)) return shareHint(value);
  if (key === "codeRate" && Number.isInteger(value) && value > 1 && value < 1024)
    return ` (for a rate times 1024, as 3GPP's tables have it, write ${value}/1024)`;
  const symbol = unitOf(path)?.symbol;
  const range = /^a (whole )?number from (\S+) to (\S+)$/.exec(allowed);
  if (symbol === undefined || !range) return "";
  if (typed) return ` (${typed.value} ${typed.unit} is ${value} ${symbol})`;
  if (symbol === "dB")
    return Math.abs(value) < LEAST_LEVEL_DBM
      ? ""
      : " (this key is a ratio in dB, not in dBm and not linear)";
  const [least, most] = [Number(range[2]), Number(range[3])];
  if (key === "resourceBlocks" && (value < least || value > 1e6))
    return " (this key is in RB; for MHz, set bandwidth)";
  const isFar = Math.abs(value) > CLEARLY_BEYOND * most || (value > 0 && value < least);
  const meant = Object.entries(MISTAKEN[symbol] ?? {}).find(([, size]) => {
    const other = Number((value * size).toPrecision(15));
    return isFar && other >= least && other <= most && (!range[1] || Number.isInteger(other));
  });
  const advice = meant ? `; if you mean ${meant[0]}, write "${value} ${meant[0]}"` : "";
  return ` (this key is in ${symbol}${advice})`;
}
