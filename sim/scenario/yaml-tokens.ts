// Reading a large file takes seconds, so its limits are checked while it is read.
import { CST, Lexer, Parser } from "yaml";
import {
  DEEPEST_NESTING,
  MOST_ALIASES,
  MOST_CASES,
  MOST_ENTRIES,
  MOST_SNR_POINTS,
  MOST_VARIANTS,
} from "./limits.js";
import { ScenarioError } from "./scenario-error.js";
import { TOO_DEEP } from "./yaml-errors.js";

export const TOO_LONG = `has too long a list or section; allowed: up to ${MOST_ENTRIES} entries`;

/** No variant can replace these lists, so nothing further down in the file can make them fit. */
const SHARED_LISTS = new Map([
  ["variants", MOST_VARIANTS],
  ["snrDb", MOST_SNR_POINTS],
  // They may be the pairs of two keys.
  ["sweep.values", MOST_CASES],
]);
/** A smaller text is soon read, and the schema then tells of all its problems at once. */
const LARGE_TEXT_LENGTH = 50_000;
/** The parser's last entry of a collection may be no more than a comma or a comment. */
const OPEN_ENTRIES = 1;

function entriesOf(token: CST.Token | undefined): readonly CST.CollectionItem[] {
  return token && "items" in token ? token.items : [];
}

function openKeyOf(token: CST.Token): string | undefined {
  return CST.resolveAsScalar(entriesOf(token).at(-1)?.key, false, () => undefined)?.value;
}

/** `replaced` are the top-level keys that the command line changes, and so may yet shorten. */
export function readTokens(
  text: string,
  placeAt: (offset: number) => string,
  replaced: readonly string[] | "all",
): CST.Token[] {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  const refuse = (message: string, offset = parser.offset): never => {
    throw ScenarioError.at(placeAt(offset), message);
  };
  const checksSharedLists = text.length > LARGE_TEXT_LENGTH && replaced !== "all";
  let aliases = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    // The stack has the document, the collections that are open, and perhaps a scalar.
    const { stack } = parser;
    if (stack.length > DEEPEST_NESTING + 2) refuse(TOO_DEEP);
    if (lexeme.startsWith("*") && ++aliases > MOST_ALIASES)
      refuse(`has too many aliases; allowed: up to ${MOST_ALIASES}`);
    const innermost = stack.findLastIndex((token) => "items" in token);
    const entries = entriesOf(stack[innermost]).length - OPEN_ENTRIES;
    if (entries > MOST_ENTRIES) refuse(TOO_LONG, stack[innermost].offset);
    if (!checksSharedLists || innermost > 3 || entries <= MOST_VARIANTS) continue;
    const keys = stack.slice(1, innermost).map(openKeyOf);
    const most = SHARED_LISTS.get(keys.join(".")) ?? Infinity;
    if (entries > most && !replaced.includes(keys[0] ?? ""))
      refuse(
        `${keys.join(".")}: has too many entries; allowed: up to ${most}`,
        stack[innermost].offset,
      );
  }
  return [...tokens, ...parser.end()];
}
