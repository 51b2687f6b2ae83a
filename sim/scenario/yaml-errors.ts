// The parser's complaints, in words for one who writes a scenario.
import type { ErrorCode, YAMLError } from "yaml";
import { DEEPEST_NESTING } from "./limits.js";

export const TOO_DEEP = `is nested too deeply; allowed: up to ${DEEPEST_NESTING} levels`;

const QUOTE_IT = "put text that has such a character in quotes";
const NO_TAGS =
  "a word that starts with ! is a tag, which a scenario has no use for; remove it, or put the text in quotes";
const KEY_AND_VALUE =
  "expected key: value, with a space after the colon and in line with the keys beside it";

export const YAML_PROBLEMS: Readonly<Record<ErrorCode, string>> = {
  ALIAS_PROPS: "an alias such as *name cannot have an anchor or a tag; remove that",
  BAD_ALIAS: `* and & need a name after them, and a space after the name; ${QUOTE_IT}`,
  BAD_COLLECTION_TYPE: NO_TAGS,
  BAD_DIRECTIVE: "a line cannot start with %; a comment starts with #",
  BAD_DQ_ESCAPE:
    "a backslash in double quotes starts an escape; write it twice, or use single quotes",
  BAD_INDENT:
    "the indentation does not fit; start the keys of a section, and the items of a list, in one column",
  BAD_PROP_ORDER: "an anchor or a tag stands before a - or a ?; put it after",
  BAD_SCALAR_START: `a value cannot start with @, %, a comma or a backtick; ${QUOTE_IT}`,
  BLOCK_AS_IMPLICIT_KEY:
    "a value has a colon in it, or the next line is indented too far; give each key its own line, and put text that has a colon in quotes",
  BLOCK_IN_FLOW: "a comma is missing inside { } or [ ], or a list with dashes stands inside them",
  DUPLICATE_KEY: "a key is given twice; allowed: each key once in its section",
  IMPOSSIBLE: "this line cannot be read; check its indentation, brackets and quotes",
  KEY_OVER_1024_CHARS: "a key is too long; allowed: up to 1024 characters",
  MISSING_CHAR: KEY_AND_VALUE,
  MULTILINE_IMPLICIT_KEY: KEY_AND_VALUE,
  MULTIPLE_ANCHORS: "a value has two anchors; keep one &name",
  MULTIPLE_DOCS:
    "a second scenario starts here; allowed: one in a file, with variants for what differs",
  MULTIPLE_TAGS: NO_TAGS,
  NON_STRING_KEY:
    "a list, a section or an alias stands where a key should; allowed: a word before each colon",
  RESOURCE_EXHAUSTION: TOO_DEEP,
  TAB_AS_INDENT: "Tabs cannot indent a line; indent with spaces",
  TAG_RESOLVE_FAILED: NO_TAGS,
  UNEXPECTED_TOKEN:
    "something is out of place; look for a stray comma, bracket or quote, or for text after one that closes",
};

/** One code stands for several slips, which only the parser's own words tell apart. */
const BY_WORDS: readonly (readonly [RegExp, string])[] = [
  [/closing .quote/, "a quote is opened and never closed"],
  [/end with a \]/, "a [ is not closed; add its ], and indent the lines between the two"],
  [/end with a \}/, "a { is not closed; add its }, and indent the lines between the two"],
  [/Missing , or :/, "a comma or a colon is missing inside { }"],
  [/Missing , between/, "a comma is missing between two entries"],
  [/Missing space after :/, "a colon needs a space after it"],
  [/Comments must be separated/, "a comment needs a space before its #"],
  [/without - indicator/, "an item of a list needs a dash before it"],
  [/directives-end.* indicator/, YAML_PROBLEMS.BAD_DIRECTIVE],
  [/Tags and anchors must be separated/, "an anchor or a tag needs a space after it"],
  [/Block scalar header/, `a value cannot start with > or |; ${QUOTE_IT}`],
];

/** `line` is the one that the error is in. */
export function describeYamlError({ code, message }: YAMLError, line: string): string {
  if (/^\s*(\/\/|\/\*|;|%(?!YAML|TAG))/.test(line)) return "a comment starts with #";
  if (/^\s*[\w.]+\s*=/.test(line)) return "a key and its value have a colon between them, not =";
  return BY_WORDS.find(([words]) => words.test(message))?.[1] ?? YAML_PROBLEMS[code];
}
