// Lays each variant over the rest of the scenario, and checks the outcome against the schema.
import type { KeyPath } from "../../phy/setting-error.js";
import { type ParsedScenario, scenarioSchema } from "../links/definitions.js";
import { isSection, type Section } from "./fields.js";
import { describeIssues, type Finding } from "./issues.js";
import {
  companionsOf,
  keysOf,
  lastLayerWith,
  type Layer,
  overlay,
  replacedBy,
  valueAt,
} from "./layer.js";
import { MOST_CASES, MOST_VARIANTS, SHARED_KEYS } from "./limits.js";
import type { Case } from "./notices.js";
import { formatPath, formatProblem, type Problem, ScenarioError } from "./scenario-error.js";
import type { Source } from "./source.js";
import { suggestion } from "./suggestion.js";
import { type Sweep, sweepLayers, sweepSchema } from "./sweep.js";

export interface ParsedVariant extends Case {
  readonly parsed: ParsedScenario;
  /** The scenario's layers, then the variant's own, then the sweep's. */
  readonly layers: readonly Layer[];
}

/**
 * Finds where a key got its value. A missing key belongs with a key that needs it, or else to the
 * nearest section that is there.
 */
export function locate(layers: readonly Layer[], { path, message }: Finding): Problem {
  const companions = companionsOf(String(path.at(-1))).map((key) => [...path.slice(0, -1), key]);
  const sections = path.slice(1).map((_, shorter) => path.slice(0, -1 - shorter));
  for (const candidate of path.length > 0 ? [path, ...companions, ...sections] : []) {
    const index = lastLayerWith(layers, candidate);
    if (index < 0) continue;
    const fullPath = [...layers[index].prefix, ...path];
    return { place: layers[index].placeOf(fullPath), path: fullPath, message };
  }
  return { place: layers[0].placeOf([]), path, message };
}

/** Every variant at the first value of the sweep, then at the second, and so on. */
export function parseVariants(
  source: Source,
  assignments: readonly Layer[],
): { variants: ParsedVariant[]; warnings: string[] } {
  const shared = [source, ...assignments];
  const names = variantNames(source, shared);
  const sweep = checkedSweep(shared, names);
  const swept = sweep
    ? sweepLayers(sweep, shared[lastLayerWith(shared, ["sweep", "values"])]).map((layer) => [layer])
    : [[]];
  const attempts = swept.flatMap((sweepLayer, value) =>
    names.map((name) => {
      const layers = [...shared, ...variantLayers(shared, name), ...sweepLayer];
      return { name, sweepValue: sweep?.values[value], layers, ...parseLayers(layers) };
    }),
  );
  const problems = attempts.flatMap(({ layers, findings }) =>
    findings.map((finding) => locate(layers, finding)),
  );
  const warnings = addedVariantWarnings(source, names);

  // A key may be for some of the variants. One that is for none would be ignored.
  const [first] = attempts;
  for (const finding of first.dropped) {
    const key = formatPath(finding.path);
    if (!attempts.every(({ dropped }) => dropped.some(({ path }) => formatPath(path) === key)))
      continue;
    const problem = locate(first.layers, finding);
    const selectorLayer = first.layers[lastLayerWith(first.layers, finding.selector ?? [])];
    if (!assignments.includes(selectorLayer)) problems.push(problem);
    else
      warnings.push(
        formatProblem({ ...problem, message: `is not used with ${selectorLayer.placeOf([])}` }),
      );
  }
  for (const assignment of assignments) {
    for (const path of leafPaths(assignment.data)) {
      const key = String(path.at(-1));
      const forms = [key, ...replacedBy(key)].map((form) => [...path.slice(0, -1), form]);
      const isReplaced = ({ layers }: Pick<ParsedVariant, "layers">): boolean =>
        forms.some((form) => lastLayerWith(layers, form) >= shared.length);
      if (path[0] === "description" || !attempts.every(isReplaced)) continue;
      const isSwept = forms.some((form) => lastLayerWith(swept[0], form) >= 0);
      const message = isSwept
        ? "would have no effect, as the sweep sets it; set sweep.values, or sweep=null"
        : `would have no effect, as every variant sets it; set variants.NAME.${formatPath(path)}`;
      problems.push({ place: assignment.placeOf(path), path, message });
    }
  }
  if (problems.length > 0) throw new ScenarioError(problems);
  return {
    variants: attempts.flatMap(({ name, sweepValue, layers, parsed }) =>
      parsed ? [{ name, sweepValue, layers, parsed }] : [],
    ),
    warnings,
  };
}

function merge(layers: readonly Layer[]): Section {
  return layers.reduce((merged, layer) => overlay(merged, layer.data), {});
}

function variantNames(source: Source, shared: readonly Layer[]): string[] {
  const { variants } = merge(shared);
  if (variants === undefined) return ["default"];
  const names = isSection(variants) ? Object.keys(variants) : [];
  if (names.length === 0 || names.length > MOST_VARIANTS || names.includes("")) {
    const message = `must name 1 to ${MOST_VARIANTS} variants, such as { slow: { channel: { dopplerHz: 5 } } }`;
    throw new ScenarioError([locate(shared, { path: ["variants"], message })]);
  }
  return [...new Set([...source.variantNames.filter((name) => names.includes(name)), ...names])];
}

/** A misspelt name in `--set variants.NAME…` would otherwise pass unseen. */
function addedVariantWarnings(
  { variantNames: written }: Source,
  names: readonly string[],
): string[] {
  return names
    .filter((name) => written.length > 0 && !written.includes(name))
    .map(
      (name) =>
        `--set adds a variant ${JSON.stringify(name)} that the file does not have${suggestion(name, written)}`,
    );
}

function checkedSweep(shared: readonly Layer[], names: readonly string[]): Sweep | undefined {
  const data = merge(shared);
  if (data.sweep === undefined) return undefined;
  const result = sweepSchema.safeParse(data.sweep);
  const refuse = (layers: readonly Layer[], ...findings: Finding[]): never => {
    throw new ScenarioError(findings.map((finding) => locate(layers, finding)));
  };
  if (!result.success)
    return refuse(shared, ...describeIssues(result.error.issues, data, ["sweep"]));
  const cases = names.length * result.data.values.length;
  if (cases > MOST_CASES)
    refuse(shared, {
      path: ["sweep", "values"],
      message: `times ${names.length} variants make ${cases} cases; allowed: up to ${MOST_CASES}`,
    });
  const keys = keysOf(result.data.key) ?? [];
  const forms = [keys[keys.length - 1], ...replacedBy(keys[keys.length - 1])].map((form) => [
    ...keys.slice(0, -1),
    form,
  ]);
  for (const layers of names.map((name) => variantLayers(shared, name))) {
    // A variant may give a whole list, of which the sweep then changes one item.
    const path = forms.find(
      (form) => !form.some((key) => /^\d+$/.test(key)) && lastLayerWith(layers, form) >= 0,
    );
    if (path)
      refuse(layers, {
        path,
        message: "would have no effect, as the sweep sets it; remove it, or sweep another key",
      });
  }
  return result.data;
}

function variantLayers(shared: readonly Layer[], name: string): Layer[] {
  const prefix = ["variants", name];
  return shared.flatMap((layer) => {
    const data = valueAt(layer.data, prefix);
    if (data === undefined || data === null) return [];
    const refuse = (path: KeyPath, message: string): never => {
      throw new ScenarioError([{ place: layer.placeOf(path), path, message }]);
    };
    if (!isSection(data)) return refuse(prefix, "must be a section of the keys that differ, or {}");
    const sharedKey = SHARED_KEYS.find((key) => Object.hasOwn(data, key));
    if (sharedKey)
      refuse(
        [...prefix, sharedKey],
        `is shared by all variants; a variant may change anything but ${SHARED_KEYS.join(", ")}`,
      );
    return { data, prefix, placeOf: layer.placeOf };
  });
}

/**
 * A layer that changes a section's method or model sheds the inherited keys that do not fit it.
 * A swept key counts as inherited.
 */
function parseLayers(layers: readonly Layer[]): {
  parsed?: ParsedScenario;
  findings: Finding[];
  dropped: Finding[];
} {
  const data = merge(layers);
  const dropped: Finding[] = [];
  for (;;) {
    const result = scenarioSchema.safeParse(data);
    if (result.success) return { parsed: result.data, findings: [], dropped };
    const findings = describeIssues(result.error.issues, data);
    const unfitting = findings.filter(
      ({ path, selector }) =>
        path.length > 1 &&
        selector &&
        (lastLayerWith(layers, selector) > lastLayerWith(layers, path) ||
          layers[lastLayerWith(layers, path)].swept),
    );
    if (unfitting.length === 0) return { findings, dropped };
    for (const { path } of unfitting) {
      Reflect.deleteProperty(valueAt(data, path.slice(0, -1)) as Section, path[path.length - 1]);
    }
    dropped.push(...unfitting);
  }
}

function leafPaths(data: Section): KeyPath[] {
  return Object.entries(data).flatMap(([key, value]) =>
    isSection(value) ? leafPaths(value).map((path) => [key, ...path]) : [[key]],
  );
}
