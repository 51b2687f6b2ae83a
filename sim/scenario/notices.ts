import type { VariantSummary } from "../../reports/results.js";
import { formatSweepValue } from "../../reports/wording.js";

/** One variant, at one value of the sweep if there is one. */
export type Case = Pick<VariantSummary, "name" | "sweepValue">;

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
    return [...this.casesByText].map(([text, cases]) => {
      const names = this.someOf(cases, ({ name }) => name);
      const values = this.someOf(cases, ({ sweepValue }) => formatSweepValue(sweepValue));
      const clauses = [
        ...(names ? [`in variant${names.length > 1 ? "s" : ""} ${names.join(", ")}`] : []),
        ...(values ? [`at ${this.sweepKey} ${values.join(", ")}`] : []),
      ];
      return [text, clauses.length > 0 ? ` (${clauses.join("; ")})` : ""];
    });
  }

  lines(): string[] {
    return this.entries().map(([text, where]) => text + where);
  }

  /** Nothing if the cases have all the labels there are. */
  private someOf(cases: readonly Case[], labelOf: (one: Case) => string): string[] | undefined {
    const labels = new Set(cases.map(labelOf));
    return labels.size < new Set(this.cases.map(labelOf)).size ? [...labels] : undefined;
  }
}
