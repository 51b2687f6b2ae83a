import type { VariantSummary } from "../../reports/results.js";
import { shortList, valuesInWords } from "./value-lists.js";

/** One variant, at one value of the sweep if there is one. */
export type Case = Pick<VariantSummary, "name" | "sweepValue">;

/** A number that is no part of a word or a path. */
const FIGURE = /(?<![\w.[-])(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)(?![\w\]]|\.\d)/;
/** Of texts that differ in their figures alone, as one for each value of a sweep may. */
const MOST_ALIKE = 5;

/** Collects texts, so that one that several variants give is said once. */
export class Notices {
  private readonly casesByText = new Map<string, Case[]>();

  constructor(
    private readonly cases: readonly Case[],
    private readonly sweepKey: string | undefined,
  ) {}

  add(text: string, where: Case): void {
    this.casesByText.set(text, [...(this.casesByText.get(text) ?? []), where]);
  }

  /** Each text, with a suffix that names its variants and values unless it holds for all. */
  entries(): [string, string][] {
    return [...this.casesByText].map(([text, cases]) => [text, this.suffixFor(cases)]);
  }

  /** Many texts that differ only in their figures become one, with the span of each figure. */
  lines(): string[] {
    const textsByWords = new Map<string, string[]>();
    const wordsOf = (text: string): string =>
      JSON.stringify(text.split(FIGURE).filter((_, place) => place % 2 === 0));
    for (const text of this.casesByText.keys())
      textsByWords.set(wordsOf(text), [...(textsByWords.get(wordsOf(text)) ?? []), text]);
    return [...this.casesByText].flatMap(([text, own]) => {
      const alike = textsByWords.get(wordsOf(text)) ?? [];
      const cases = alike.flatMap((one) => this.casesByText.get(one) ?? []);
      const values = new Set(cases.map(({ sweepValue }) => sweepValue));
      if (Math.min(alike.length, values.size) <= MOST_ALIKE) return text + this.suffixFor(own);
      return text === alike[0] ? spanning(alike) + this.suffixFor(cases) : [];
    });
  }

  private suffixFor(cases: readonly Case[]): string {
    const [names, allNames] = [cases, this.cases].map((list) => [
      ...new Set(list.map(({ name }) => name)),
    ]);
    const [some, all] = [cases, this.cases].map((list) => list.map(({ sweepValue }) => sweepValue));
    const values = this.sweepKey && valuesInWords(this.sweepKey, some, all);
    const clauses = [
      ...(names.length < allNames.length
        ? [`in variant${names.length > 1 ? "s" : ""} ${shortList(names)}`]
        : []),
      ...(values ? [`at ${values}`] : []),
    ];
    return clauses.length > 0 ? ` (${clauses.join("; ")})` : "";
  }
}

/** Such as "The code rate is 0.931…0.998." */
function spanning(texts: readonly string[]): string {
  const parts = texts.map((text) => text.split(FIGURE));
  return parts[0]
    .map((words, place) => {
      if (place % 2 === 0) return words;
      const figures = parts.map((own) => own[place]).sort((a, b) => Number(a) - Number(b));
      return [...new Set([figures[0], figures.at(-1)])].join("…");
    })
    .join("");
}
