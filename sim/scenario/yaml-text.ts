// YAML text, with the slips that its grammar would let through and its limits.
import {
  type Document,
  isCollection,
  isMap,
  isNode,
  isScalar,
  Lexer,
  type LineCounter,
  parseDocument,
  visit,
} from "yaml";
import type { KeyPath } from "../../phy/setting-error.js";
import { decimalCommaWarnings } from "./decimal-commas.js";
import { DEEPEST_NESTING, MOST_ALIASES, MOST_ENTRIES } from "./limits.js";
import { ScenarioError } from "./scenario-error.js";

export interface YamlText {
  readonly document: Document;
  readonly value: unknown;
  readonly warnings: readonly string[];
}

type PlaceAt = (offset: number) => string;

const TOO_DEEP = `is nested too deeply; allowed: up to ${DEEPEST_NESTING} levels`;
const TOO_LONG = `has too long a list or section; allowed: up to ${MOST_ENTRIES} entries`;
/** Word processors and web pages put these in place of spaces. */
const HARD_SPACES = /^[ \u00a0\u202f]+|(?<=^[ \u00a0]*[\w-]+:|[,{[]|\w:)[\u00a0\u202f]+/gm;

/** `prefix` is the path of the key that the text is the value of. */
export function parseYaml(
  typed: string,
  lineCounter: LineCounter,
  placeAt: PlaceAt,
  prefix: KeyPath = [],
): YamlText {
  const text = /[\u00a0\u202f]/.test(typed)
    ? typed.replace(HARD_SPACES, ({ length }) => " ".repeat(length))
    : typed;
  try {
    checkLines(text, placeAt(0));
    checkTokens(text, placeAt(0));
    const document = parseDocument(text, {
      lineCounter,
      prettyErrors: false,
      merge: true,
      stringKeys: true,
      uniqueKeys: false,
    });
    // One slip often upsets all that follows, so only the first is worth telling.
    const slip = document.errors.at(0) ?? document.warnings.at(0);
    if (slip) {
      const remedy = slip.code === "TAB_AS_INDENT" ? "; indent with spaces" : "";
      throw ScenarioError.at(placeAt(slip.pos[0]), `not valid YAML: ${slip.message}${remedy}`);
    }
    checkNodes(document, placeAt);
    const warnings = decimalCommaWarnings(document, text, placeAt, prefix);
    return { document, value: document.toJS({ maxAliasCount: MOST_ALIASES }), warnings };
  } catch (error) {
    if (error instanceof ScenarioError || !(error instanceof Error)) throw error;
    if (error instanceof RangeError) throw ScenarioError.at(placeAt(0), TOO_DEEP);
    const cause = error.message.includes("alias count")
      ? `its aliases repeat too much; allowed: up to ${MOST_ALIASES} copies`
      : error.message;
    throw ScenarioError.at(placeAt(0), `not valid YAML: ${cause}`);
  }
}

/** The parser takes seconds for a large file, so this and `checkTokens` go first. */
function checkLines(text: string, place: string): void {
  const levels: { indent: number; lines: number }[] = [];
  for (const [{ length: indent }] of text.matchAll(/^ *(?=[^\s#])/gm)) {
    while ((levels.at(-1)?.indent ?? -1) > indent) levels.pop();
    if (levels.at(-1)?.indent !== indent) levels.push({ indent, lines: 0 });
    if (++levels[levels.length - 1].lines > MOST_ENTRIES) throw ScenarioError.at(place, TOO_LONG);
    if (levels.length > 2 * DEEPEST_NESTING) throw ScenarioError.at(place, TOO_DEEP);
  }
}

function checkTokens(text: string, place: string): void {
  /** Within each bracket that is open. */
  const commas: number[] = [];
  let aliases = 0;
  for (const token of new Lexer().lex(text)) {
    if (token === "[" || token === "{") commas.push(0);
    else if (token === "]" || token === "}") commas.pop();
    else if (token === "," && ++commas[commas.length - 1] >= MOST_ENTRIES)
      throw ScenarioError.at(place, TOO_LONG);
    else if (token.startsWith("*")) aliases++;
    if (commas.length > DEEPEST_NESTING) throw ScenarioError.at(place, TOO_DEEP);
    if (aliases > MOST_ALIASES)
      throw ScenarioError.at(place, `has too many aliases; allowed: up to ${MOST_ALIASES}`);
  }
}

function checkNodes(document: Document, placeAt: PlaceAt): void {
  const refuse = (node: unknown, message: string): never => {
    throw ScenarioError.at(placeAt(startOf(node)), message);
  };
  const anchors = new Map<string, unknown>();
  visit(document, {
    Value(_, node, ancestors) {
      if (node.anchor) anchors.set(node.anchor, node);
      if (isCollection(node) && ancestors.filter(isCollection).length >= DEEPEST_NESTING)
        refuse(node, TOO_DEEP);
      if (!isMap(node)) return;
      const seen = new Set<string>();
      for (const { key } of node.items) {
        const name = keyText(key);
        if (name === "__proto__") refuse(key, `${name}: cannot be used as a key`);
        if (seen.has(name))
          refuse(key, `${name}: is given twice; allowed: each key once in its section`);
        seen.add(name);
      }
    },
    Alias(_, alias, ancestors) {
      const target = anchors.get(alias.source);
      if (!target) refuse(alias, `*${alias.source} has no anchor &${alias.source} before it`);
      else if (ancestors.some((ancestor) => ancestor === target))
        refuse(alias, `*${alias.source} contains itself`);
    },
  });
}

export function keyText(key: unknown): string {
  return String(isScalar(key) ? key.value : key);
}

export function startOf(node: unknown): number {
  return (isNode(node) ? node.range?.[0] : undefined) ?? 0;
}
