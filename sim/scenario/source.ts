// Scenario text and command-line options, as layers that know where each key was written.
import { existsSync, statSync } from "node:fs";
import { parse as parseFileName } from "node:path";
import { isMap, isSeq, LineCounter } from "yaml";
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection, type Section } from "./fields.js";
import { keysOf, type Layer, nested } from "./layer.js";
import { DEEPEST_NESTING } from "./limits.js";
import { ScenarioError } from "./scenario-error.js";
import { shippedScenarios } from "./shipped.js";
import { suggestion } from "./suggestion.js";
import { readTextFile } from "./text-file.js";
import { keyText, parseYaml, startOf } from "./yaml-text.js";

export interface Source extends Layer {
  /** The scenario's name if it gives none. */
  readonly defaultName: string;
  /** As written. An object would put those that look like numbers first. */
  readonly variantNames: readonly string[];
  /** It is a run's record, whose sweep may be of a key that a `--set` left without use. */
  readonly isRecord?: boolean;
}

/** Reads a YAML or JSON file, or a shipped scenario by its name. */
export function readSource(reference: string, set: readonly string[] = []): Source {
  const shipped = shippedScenarios();
  const exists = existsSync(reference);
  const file = exists && !statSync(reference).isDirectory() ? reference : shipped.get(reference);
  if (file === undefined) {
    const names = [...shipped.keys()];
    const problem = exists
      ? "is a folder"
      : `no such file or shipped scenario${suggestion(reference, names)}`;
    throw ScenarioError.at(
      reference,
      `${problem}; allowed: a YAML or JSON file, or ${names.join(", ")}`,
    );
  }
  const { text, warnings } = readTextFile(file, reference);
  const source = parseSource(text, reference, { set });
  return { ...source, warnings: [...warnings, ...(source.warnings ?? [])] };
}

interface SourceOptions {
  /** The assignments that will be laid over it. */
  readonly set?: readonly string[];
  /** The text was made from data, so its lines would mean nothing to the user. */
  readonly isData?: boolean;
}

export function parseSource(
  text: string,
  fileName: string,
  { set = [], isData }: SourceOptions = {},
): Source {
  const lines = new LineCounter();
  lines.addNewLine(0);
  for (const { index } of text.matchAll(/\n/g)) lines.addNewLine(index + 1);
  const placeAt = (offset: number): string =>
    isData ? fileName : `${fileName}:${Math.max(lines.linePos(offset).line, 1)}`;
  const replaced = set.map((assignment) => assignment.trim().split(/[.[=]/, 1)[0]);
  const { document, value, warnings } = parseYaml(text, placeAt, { replaced });
  if (!isSection(value)) {
    throw ScenarioError.at(
      placeAt(0),
      "holds no scenario; expected keys such as link, pdsch and snrDb",
    );
  }
  if ("format" in value && "curves" in value)
    throw ScenarioError.at(
      fileName,
      'holds results; allowed: a scenario, such as their key "scenario" in a file of its own',
    );
  const variants = document.get("variants");
  return {
    data: value,
    prefix: [],
    placeOf: (path) => placeAt(offsetOf(document.contents, path)),
    warnings,
    defaultName: parseFileName(fileName).name,
    variantNames: isMap(variants) ? variants.items.map((pair) => keyText(pair.key)) : [],
  };
}

const PLOT_TEXT = /^\s*plot\.(?:(title|[xy]\.label)|names\.(.+?))\s*$/s;

/** YAML would cut "Study #2" short, and take "A: B" for a section. Quotes and `null` mean what they do there. */
function plotTextIn(path: string, typed: string): Section | undefined {
  const match = PLOT_TEXT.exec(path);
  if (!match || /^(["'].*["']|null|)$/s.test(typed)) return undefined;
  const key = match.at(1);
  return nested(["plot", ...(key ? key.split(".") : ["names", match[2]])], typed);
}

/** `--set key.path=value`, where the value is YAML. The name of a variant may have dots. */
export function parseAssignment(
  assignment: string,
  variantNames: readonly string[],
  place = `--set ${assignment}`,
): Layer {
  const equals = assignment.indexOf("=");
  const path = assignment.slice(0, equals);
  const plotText = equals >= 0 && plotTextIn(path, assignment.slice(equals + 1).trim());
  if (plotText) return { data: plotText, prefix: [], placeOf: () => place };
  const variant = variantNames
    .filter((name) => path.startsWith(`variants.${name}.`))
    .sort((a, b) => b.length - a.length)
    .at(0);
  const keys = keysOf(variant ? path.replace(`variants.${variant}`, "variants._") : path);
  if (keys && variant) keys[1] = variant;
  if (equals < 0 || !keys) {
    throw ScenarioError.at(place, "expected key.path=value, such as channel.dopplerHz=300");
  }
  if (keys.length > DEEPEST_NESTING)
    throw ScenarioError.at("--set", `has too long a path; allowed: up to ${DEEPEST_NESTING} keys`);
  const { value, warnings } = parseYaml(assignment.slice(equals + 1), () => place, {
    prefix: keys,
  });
  return { data: nested(keys, value), prefix: [], placeOf: () => place, warnings };
}

/** Follows a path as far as the text has it. */
function offsetOf(root: unknown, path: KeyPath): number {
  let node = root;
  let offset = startOf(root);
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => keyText(item.key) === String(key))
      : undefined;
    const item = isSeq(node) && typeof key === "number" ? node.items[key] : undefined;
    if (!pair && !item) break;
    offset = startOf(pair?.key ?? item);
    node = pair ? pair.value : item;
  }
  return offset;
}
