// YAML text, with the slips that its grammar would let through and its limits.
import {
  Composer,
  type Document,
  isCollection,
  isMap,
  isNode,
  isScalar,
  visit,
  type YAMLError,
} from "yaml";
import type { KeyPath } from "../../phy/setting-error.js";
import { decimalCommaWarnings } from "./decimal-commas.js";
import { DEEPEST_NESTING, MOST_ALIASES, MOST_ENTRIES } from "./limits.js";
import { ScenarioError } from "./scenario-error.js";
import { describeYamlError, TOO_DEEP, YAML_PROBLEMS } from "./yaml-errors.js";
import { readTokens, TOO_LONG } from "./yaml-tokens.js";

export interface YamlText {
  readonly document: Document;
  readonly value: unknown;
  readonly warnings: readonly string[];
}

type PlaceAt = (offset: number) => string;

interface YamlOptions {
  /** The path of the key that the text is the value of. */
  readonly prefix?: KeyPath;
  /** The top-level keys that the command line changes. */
  readonly replaced?: readonly string[];
}

/** Word processors and web pages put these in place of spaces. */
const HARD_SPACES = /^[ \u00a0\u202f]+|(?<=^[ \u00a0]*[\w-]+:|[,{[]|\w:)[\u00a0\u202f]+/gm;
const STRING_OR_COMMENT =
  /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|'[^'\n]*'|(?<![a-z]:)\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
/** Python writes a tuple with this tag. It is a list all the same. */
const TUPLE = {
  tag: "tag:yaml.org,2002:python/tuple",
  collection: "seq",
  resolve: (list: unknown) => list,
} as const;
/** Their values are no plain data, and would pass for empty sections. */
const OPAQUE_TAGS = /:(binary|omap|pairs|set|timestamp)$/;

/** JSON with the comments that editors allow in it, which become spaces. Other text stays as it is. */
function withoutJsonComments(text: string): string {
  if (!/^\s*[{/]/.test(text) || !/\/[/*]/.test(text)) return text;
  const bare = text.replace(STRING_OR_COMMENT, (found) =>
    found.startsWith("/") ? found.replace(/./g, " ") : found,
  );
  // In YAML's own braces, // may be part of a text without quotes.
  const outsideStrings = bare.replace(STRING_OR_COMMENT, "").replace(/true|false|null|\de/gi, "");
  const isComment = !/[a-z]/i.test(outsideStrings) || /^[ \t{]*\/[/*]/m.test(text);
  return isComment && /^\s*\{/.test(bare) ? bare : text;
}

export function parseYaml(
  typed: string,
  placeAt: PlaceAt,
  { prefix = [], replaced = [] }: YamlOptions = {},
): YamlText {
  const text = withoutJsonComments(
    /[\u00a0\u202f]/.test(typed)
      ? typed.replace(HARD_SPACES, ({ length }) => " ".repeat(length))
      : typed,
  );
  const tokens = readTokens(text, placeAt, prefix.length > 0 ? "all" : replaced);
  const composer = new Composer({
    merge: true,
    stringKeys: true,
    uniqueKeys: false,
    customTags: [TUPLE],
  });
  const documents = [...composer.compose(tokens, true, text.length)];
  // One slip often upsets all that follows, so only the first is worth telling.
  const slips = documents.flatMap(({ errors, warnings }) => [...errors, ...warnings]);
  if (slips.length > 0) throw syntaxError(slips, text, placeAt);
  // A --- with nothing after it starts a document too.
  const filled = documents.filter(({ contents }) => !isScalar(contents) || contents.value !== null);
  if (filled.length > 1)
    throw ScenarioError.at(placeAt(filled[1].range[0]), YAML_PROBLEMS.MULTIPLE_DOCS);
  const document = filled.at(0) ?? documents[0];
  checkNodes(document, placeAt);
  const warnings = decimalCommaWarnings(document, text, placeAt, prefix);
  return { document, value: valueOf(document, placeAt(0)), warnings };
}

function syntaxError(slips: readonly YAMLError[], text: string, placeAt: PlaceAt): ScenarioError {
  const [offset] = slips[0].pos;
  // Where a comma is missing in brackets, the parser first takes two entries for one long key.
  const slip = slips.slice(0, 2).find(({ code }) => code === "BLOCK_IN_FLOW") ?? slips[0];
  const [line] = text.slice(text.lastIndexOf("\n", offset - 1) + 1).split("\n", 1);
  const language = /^\s*\{\s*"/.test(text) ? "JSON" : "YAML";
  return ScenarioError.at(
    placeAt(offset),
    `not valid ${language}: ${describeYamlError(slip, line)}`,
  );
}

function valueOf(document: Document, place: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (error) {
    if (error instanceof RangeError) throw ScenarioError.at(place, TOO_DEEP);
    throw ScenarioError.at(
      place,
      error instanceof ReferenceError
        ? `its aliases repeat too much; allowed: up to ${MOST_ALIASES} copies`
        : "a << has no section to merge; allowed: an alias of a section, such as <<: *shared",
    );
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
      if (isCollection(node) && node.items.length > MOST_ENTRIES) refuse(node, TOO_LONG);
      if (OPAQUE_TAGS.test(node.tag ?? "")) refuse(node, YAML_PROBLEMS.TAG_RESOLVE_FAILED);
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
