// The options that several commands have, and the readers of their values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { URL_VARIABLE } from "../cluster/address.js";
import { numberIn, plainText } from "../scenario/typed-text.js";
import { FARTHEST_SNR_DB } from "../scenario/limits.js";

const MOST_WORKERS = 1024;
export const SCENARIO = "a YAML or JSON file, or a shipped scenario's name";

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const number = numberIn(plainText(text)) ?? NaN;
    if (Number.isInteger(number) && number >= least && number <= most) return number;
    throw new InvalidArgumentError(`Allowed: a whole number from ${least} to ${most}.`);
  };
}

export function snrValue(text: string): number {
  const number = numberIn(plainText(text)) ?? NaN;
  if (Math.abs(number) <= FARTHEST_SNR_DB) return number;
  throw new InvalidArgumentError(
    `Allowed: a number from ${-FARTHEST_SNR_DB} to ${FARTHEST_SNR_DB}.`,
  );
}

/** Words with commas between them. The option may be repeated. */
export function wordList(text: string, earlier: readonly string[] = []): string[] {
  const words = text.split(",").map((word) => word.trim());
  if (words.includes(""))
    throw new InvalidArgumentError("Allowed: names with commas between them.");
  return [...new Set([...earlier, ...words])];
}

/** `synonyms` are other words for some of them. */
export function someOf<Word extends string>(
  allowed: readonly Word[],
  synonyms: Readonly<Record<string, Word>> = {},
): (text: string, earlier?: readonly Word[]) => Word[] {
  const known = new Map([
    ...allowed.map((word) => [word, word] as const),
    ...Object.entries(synonyms),
  ]);
  return (text, earlier = []) => {
    const words = text.split(",").map((typed) => {
      const word = known.get(typed.trim().toLowerCase());
      if (word) return word;
      throw new InvalidArgumentError(`Allowed: one or more of ${allowed.join(",")}.`);
    });
    return [...new Set([...earlier, ...words])];
  };
}

export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function setOption(): Option {
  return new Option(
    "--set <key.path=value>",
    "change a key of the scenario; may be repeated",
  ).argParser(repeated);
}

export function seedOption(): Option {
  return new Option("--seed <n>", "replace the scenario's seed");
}

export function variantOption(): Option {
  return new Option("--variant <name>", "the variant to use (default: the first)");
}

export function workersOption(): Option {
  return new Option("--workers <n>", "threads (default: one for each core)").argParser(
    wholeNumber(1, MOST_WORKERS),
  );
}

export function clusterOption(purpose: string): Option {
  return new Option("--cluster [url]", `${purpose} this Redis, or that of ${URL_VARIABLE}`);
}

export function examples(...lines: string[]): string {
  return ["\nExamples:", ...lines.map((line) => `  linksim ${line}`)].join("\n");
}

/** The options of a command that simulates. */
export function simulating(command: Command): Command {
  return command
    .option("--force", "replace the results that the folder holds")
    .addOption(workersOption())
    .option("--quiet", "show no progress");
}
