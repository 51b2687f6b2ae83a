// A program's own values, as the text that a file would have.
import { DEEPEST_NESTING } from "./limits.js";
import { ScenarioError } from "./scenario-error.js";
import { TOO_DEEP } from "./yaml-errors.js";

/** A single-precision 0.1 stands for 0.1, and not for 0.10000000149. */
function shortestSingle(value: number): number {
  const forms = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return forms.find((form) => Math.fround(form) === value) ?? value;
}

function inJsonTerms(value: unknown): unknown {
  // JSON would make `null` of NaN, and `null` leaves a key at its default.
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Float32Array) return Array.from(value, shortestSingle);
  if (value instanceof Map) return Object.fromEntries(value);
  const isList = typeof value === "object" && value !== null && Symbol.iterator in value;
  return isList && !Array.isArray(value) && !(value instanceof String)
    ? [...(value as Iterable<unknown>)]
    : value;
}

/** Typed arrays and sets become lists, and maps become sections. */
export function objectText(content: unknown, place: string): string {
  const depths = new Map<unknown, number>();
  function replace(this: unknown, _key: string, typed: unknown): unknown {
    const value = inJsonTerms(typed);
    if (typeof value !== "object" || value === null) return value;
    const depth = (depths.get(this) ?? 0) + 1;
    if (depth > DEEPEST_NESTING) throw ScenarioError.at(place, TOO_DEEP);
    depths.set(value, depth);
    return value;
  }
  try {
    // JSON has no text for `undefined` or a function.
    return JSON.stringify(content, replace) || "";
  } catch (error) {
    if (error instanceof TypeError && error.message.includes("circular"))
      throw ScenarioError.at(place, "contains itself");
    throw error;
  }
}
