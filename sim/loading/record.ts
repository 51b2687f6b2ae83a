import { isDeepStrictEqual } from "node:util";
import type { RecordedScenario } from "../../reports/results.js";
import { isSection, type Section } from "../scenario/fields.js";
import { valueAt } from "../scenario/layer.js";
import type { Scenario } from "./scenario.js";
import { sweptLayer } from "../scenario/sweep.js";

/**
 * A scenario file's worth of data that runs the same again, whatever the defaults become. What
 * all variants agree on stands at the top, and each variant has the rest.
 */
export function recordScenario(scenario: Scenario): RecordedScenario {
  const { name, description, link, seed, snrDb, stop, compare, sweep, plot, cases } = scenario;
  const sweptData = sweep ? sweep.values.map((value) => sweptLayer(sweep.key, value).data) : [{}];
  const variants = cases[0].map(({ summary }, variant) => ({
    summary,
    settings: unswept(
      cases.map((atValue) => ({ ...atValue[variant].settings })),
      sweptData,
    ),
  }));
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
    sweep,
    ...(plot && { plot }),
    variants: Object.fromEntries(own),
  };
}

/**
 * One variant's settings at all values of the sweep, less what those values set (`swept`) and the
 * defaults that follow from them. A key that only some values take stays if it is beside the swept
 * one, where the others shed it again.
 */
function unswept(sections: readonly Section[], swept: readonly unknown[]): Section {
  const keys = new Set(sections.flatMap((section) => Object.keys(section)));
  const entries = [...keys].flatMap((key): [string, unknown][] => {
    const cases = sections
      .map((section, index) => ({ value: section[key], set: valueAt(swept[index], [key]) }))
      .filter(({ value, set }) => value !== undefined && (set === undefined || isSection(set)));
    const [values, below] = [cases.map(({ value }) => value), cases.map(({ set }) => set)];
    const isTouched = swept.some(isSection);
    if (values.length < (isTouched ? 1 : sections.length)) return [];
    if (values.every(isSection)) return [[key, unswept(values, below)]];
    if (values.every(Array.isArray) && below.some(isSection)) {
      // The sweep changes one item, which must keep its place.
      const items = values.map((list) => Object.fromEntries(list.entries()));
      return [[key, Object.values({ ...items[0], ...unswept(items, below) })]];
    }
    return values.every((value) => isDeepStrictEqual(value, values[0])) ? [[key, values[0]]] : [];
  });
  return Object.fromEntries(entries);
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
