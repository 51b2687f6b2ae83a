// Lays each variant over the rest of the scenario, and checks the outcome against the schema.
import type { z } from "zod";
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection, type Section } from "./fields.js";
import { describeIssues, type Finding } from "./issues.js";
import { lastLayerWith, type Layer, merge, valueAt } from "./layer.js";
import { MOST_VARIANTS, SHARED_KEYS } from "./limits.js";
import { locate } from "./locate.js";
import type { Case } from "./notices.js";
import type { ParsedScenario } from "./run-schema.js";
import { ScenarioError } from "./scenario-error.js";
import type { Source } from "./source.js";
import { suggestion } from "./suggestion.js";
import { type Sweep, sweepSteps } from "./sweep.js";
import { overriddenAssignments, unusedKeys } from "./unused-keys.js";

export interface ParsedVariant extends Case {
  readonly parsed: ParsedScenario;
  /** The scenario's layers, then the variant's own, then the sweep's. */
  readonly layers: readonly Layer[];
}

/** Every variant at the first value of the sweep, then at the second, and so on. */
export function parseVariants(
  source: Source,
  assignments: readonly Layer[],
  schema: z.ZodType<ParsedScenario>,
): { variants: ParsedVariant[]; sweep?: Sweep; warnings: string[] } {
  const shared = [source, ...assignments];
  const names = variantNames(source, shared);
  const ownLayers = names.map((name) => variantLayers(shared, name));
  const { sweep, steps } = sweepSteps(shared, ownLayers);
  const attempts = steps.flatMap(({ value: sweepValue, layers: swept }) =>
    names.map((name, variant) => {
      const layers = [...shared, ...ownLayers[variant], ...swept];
      return { name, sweepValue, layers, ...parseLayers(layers, schema) };
    }),
  );
  const problems = attempts.flatMap(({ layers, findings }) =>
    findings.map((finding) => locate(layers, finding)),
  );
  const unused = unusedKeys(attempts, assignments);
  if (!source.isRecord) problems.push(...unused.problems);
  problems.push(...overriddenAssignments(attempts, assignments));
  if (problems.length > 0) throw new ScenarioError(problems);
  return {
    variants: attempts.flatMap(({ name, sweepValue, layers, parsed }) =>
      parsed ? [{ name, sweepValue, layers, parsed }] : [],
    ),
    sweep,
    warnings: [...addedVariantWarnings(source, names), ...unused.warnings],
  };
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
    .filter((name) => written.length > 0 && !written.includes(name) && names.join() !== "default")
    .map(
      (name) =>
        `--set adds a variant ${JSON.stringify(name)} that the file does not have${suggestion(name, written)}`,
    );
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
    return { data, prefix, placeOf: layer.placeOf, quantityAt: layer.quantityAt };
  });
}

/** The sweep and the variants are checked once, and may be long. */
function ofOneCase(layer: Layer): Layer {
  const entries = Object.entries(layer.data).filter(
    ([key]) => !["sweep", "variants"].includes(key),
  );
  return { ...layer, data: Object.fromEntries(entries) };
}

/**
 * A layer that changes a section's method or model sheds the inherited keys that do not fit it.
 * A swept key counts as inherited. A section with nothing under it has its defaults.
 */
function parseLayers(
  layers: readonly Layer[],
  schema: z.ZodType<ParsedScenario>,
): {
  parsed?: ParsedScenario;
  findings: Finding[];
  dropped: Finding[];
} {
  const data = merge(layers.map(ofOneCase));
  const dropped: Finding[] = [];
  for (;;) {
    const result = schema.safeParse(data);
    if (result.success) return { parsed: result.data, findings: [], dropped };
    const findings = describeIssues(result.error.issues, { data, layers, schema });
    const empty = findings.filter(({ isEmptySection }) => isEmptySection);
    const unfitting = findings.filter(
      ({ path, selector }) =>
        path.length > 1 &&
        selector &&
        (lastLayerWith(layers, selector) > lastLayerWith(layers, path) ||
          layers[lastLayerWith(layers, path)].swept),
    );
    if (unfitting.length + empty.length === 0) return { findings, dropped };
    for (const { path } of [...unfitting, ...empty]) {
      Reflect.deleteProperty(valueAt(data, path.slice(0, -1)) as Section, path[path.length - 1]);
    }
    // The link's own section must be there.
    for (const { path } of empty)
      if (path.length === 1 && path[0] === data.link) data[path[0]] = {};
    dropped.push(...unfitting);
  }
}
