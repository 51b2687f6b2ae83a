// The options that a program gives to the library.
import { objectText } from "./object-text.js";
import { ScenarioError } from "./scenario-error.js";
import { suggestion } from "./suggestion.js";

/** The option `set` in any of its forms, as a list of `key.path=value`. */
export function assignmentsIn(set: unknown): readonly string[] {
  if (set === undefined || set === null) return [];
  if (typeof set === "string") return [set];
  if (typeof set === "object" && (set instanceof Map || !(Symbol.iterator in set))) {
    const entries: [unknown, unknown][] = set instanceof Map ? [...set] : Object.entries(set);
    return entries
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => `${String(key)}=${objectText(value, `set ${String(key)}`)}`);
  }
  const items = typeof set === "object" ? [...(set as Iterable<unknown>)] : [set];
  if (items.every((item) => typeof item === "string")) return items;
  throw ScenarioError.at(
    "set",
    'is not allowed; allowed: an object such as { "pdsch.mcs": 3 }, or a list such as ["pdsch.mcs=3"]',
  );
}

/** A warning for each option that is none of the known ones. */
export function unknownOptions(options: unknown, known: readonly string[]): string[] {
  const allowed = `allowed: ${known.join(", ")}`;
  // `files.map(loadScenario)` gives a number here, and means no options.
  if (options === undefined || options === null || typeof options === "number") return [];
  if (typeof options !== "object" || Array.isArray(options))
    return [`The options are no object, and have no effect; ${allowed}, in an object`];
  return Object.entries(options)
    .filter(([key, value]) => !known.includes(key) && value !== undefined)
    .map(
      ([key]) =>
        `The option ${key} is unknown, and has no effect${suggestion(key, known)}; ${allowed}`,
    );
}
