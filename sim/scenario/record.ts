import { isDeepStrictEqual } from "node:util";
import type { RecordedScenario } from "../../reports/results.js";
import { isSection, type Section } from "./fields.js";
import type { Scenario } from "./scenario.js";

/**
 * A scenario file's worth of data that runs the same again, whatever the defaults become. What
 * all variants agree on stands at the top, and each variant has the rest.
 */
export function recordScenario(scenario: Scenario): RecordedScenario {
  const { name, description, link, seed, snrDb, stop, compare, variants } = scenario;
  const common = agreed(variants.map(({ settings }) => settings));
  const own = variants.map(({ settings, summary }): [string, Section] => [
    summary.name,
    { description: summary.description, ...beyond(settings, common) },
  ]);
  return {
    name,
    description,
    link,
    seed,
    ...common,
    snrDb,
    stop,
    compare,
    variants: Object.fromEntries(own),
  };
}

function agreed(sections: readonly Section[]): Section {
  const entries = Object.keys(sections[0]).flatMap((key): [string, unknown][] => {
    const values = sections.map((section) => section[key]);
    if (values.every((value) => isDeepStrictEqual(value, values[0]))) return [[key, values[0]]];
    const inner = values.every(isSection) ? agreed(values) : {};
    return Object.keys(inner).length > 0 ? [[key, inner]] : [];
  });
  return Object.fromEntries(entries);
}

function beyond(section: Section, common: Section): Section {
  const entries = Object.entries(section).flatMap(([key, value]): [string, unknown][] => {
    const shared = common[key];
    if (isDeepStrictEqual(value, shared)) return [];
    return [[key, isSection(value) && isSection(shared) ? beyond(value, shared) : value]];
  });
  return Object.fromEntries(entries);
}
