// Scenario text and command-line options, as layers that know where each key was written.
import { readFileSync, statSync } from "node:fs";
import { parse as parseFileName } from "node:path";
import {
  type Document,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from "yaml";
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection } from "./fields.js";
import { keysOf, type Layer, nested } from "./layer.js";
import { ScenarioError } from "./scenario-error.js";
import { shippedScenarios } from "./shipped.js";
import { suggestion } from "./suggestion.js";

const LARGEST_FILE_BYTES = 1_000_000;
const MOST_ALIASES = 1000;

export interface Source extends Layer {
  /** The scenario's name if it gives none. */
  readonly defaultName: string;
  /** As written. An object would put those that look like numbers first. */
  readonly variantNames: readonly string[];
}

/** Reads a YAML or JSON file, or a shipped scenario by its name. */
export function readSource(reference: string): Source {
  const shipped = shippedScenarios();
  try {
    const found = statSync(reference, { throwIfNoEntry: false });
    const file = found && !found.isDirectory() ? reference : shipped.get(reference);
    if (file === undefined) {
      const names = [...shipped.keys()];
      const problem = found
        ? "is a folder"
        : `no such file or shipped scenario${suggestion(reference, names)}`;
      throw ScenarioError.at(
        reference,
        `${problem}; allowed: a YAML or JSON file, or ${names.join(", ")}`,
      );
    }
    if (statSync(file).size > LARGEST_FILE_BYTES) {
      throw ScenarioError.at(
        reference,
        `is too large for a scenario; allowed: up to ${LARGEST_FILE_BYTES} bytes`,
      );
    }
    return parseSource(decode(readFileSync(file)), reference);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw ScenarioError.at(reference, `cannot be read (${error.message})`);
  }
}

/** UTF-8, or UTF-16 with a byte-order mark, as Windows tools write it. */
function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  return new TextDecoder(encoding).decode(bytes);
}

export function parseSource(text: string, fileName: string): Source {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): string =>
    `${fileName}:${Math.max(lineCounter.linePos(offset).line, 1)}`;
  const { document, value } = parseYaml(text, lineCounter, placeAt);
  if (!isSection(value)) {
    throw ScenarioError.at(
      placeAt(0),
      "holds no scenario; expected keys such as link, pdsch and snrDb",
    );
  }
  const variants = document.get("variants");
  return {
    data: value,
    prefix: [],
    placeOf: (path) => placeAt(offsetOf(document.contents, path)),
    defaultName: parseFileName(fileName).name,
    variantNames: isMap(variants) ? variants.items.map((pair) => keyText(pair.key)) : [],
  };
}

/** `--set key.path=value`, where the value is YAML. */
export function parseAssignment(assignment: string, place = `--set ${assignment}`): Layer {
  const equals = assignment.indexOf("=");
  const keys = keysOf(assignment.slice(0, equals));
  if (equals < 0 || !keys) {
    throw ScenarioError.at(place, "expected key.path=value, such as channel.dopplerHz=300");
  }
  const { value } = parseYaml(assignment.slice(equals + 1), new LineCounter(), () => place);
  return { data: nested(keys, value), prefix: [], placeOf: () => place };
}

function parseYaml(
  text: string,
  lineCounter: LineCounter,
  placeAt: (offset: number) => string,
): { document: Document; value: unknown } {
  try {
    const document = parseDocument(text, {
      lineCounter,
      prettyErrors: false,
      merge: true,
      stringKeys: true,
      uniqueKeys: false,
    });
    // One slip often upsets all that follows, so only the first is worth telling.
    const slip = document.errors.at(0) ?? document.warnings.at(0);
    if (slip) throw ScenarioError.at(placeAt(slip.pos[0]), `not valid YAML: ${slip.message}`);
    checkNodes(document, placeAt);
    return { document, value: document.toJS({ maxAliasCount: MOST_ALIASES }) };
  } catch (error) {
    if (error instanceof ScenarioError || !(error instanceof Error)) throw error;
    throw ScenarioError.at(placeAt(0), `not valid YAML: ${error.message}`);
  }
}

function checkNodes(document: Document, placeAt: (offset: number) => string): void {
  const refuse = (node: unknown, message: string): never => {
    throw ScenarioError.at(placeAt(startOf(node)), message);
  };
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        const name = keyText(key);
        if (name === "__proto__") refuse(key, `${name}: cannot be used as a key`);
        if (seen.has(name))
          refuse(key, `${name}: is given twice; allowed: each key once in its section`);
        seen.add(name);
      }
    },
    Alias(_, alias, ancestors) {
      const target = alias.resolve(document);
      if (!target) refuse(alias, `*${alias.source} has no anchor &${alias.source} before it`);
      else if (ancestors.includes(target)) refuse(alias, `*${alias.source} contains itself`);
    },
  });
}

function keyText(key: unknown): string {
  return String(isScalar(key) ? key.value : key);
}

function startOf(node: unknown): number {
  return (isNode(node) ? node.range?.[0] : undefined) ?? 0;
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
