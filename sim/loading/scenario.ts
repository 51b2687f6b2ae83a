import type { RecordedScenario, VariantSummary } from "../../reports/results.js";
import type { StoppingRule } from "../engine/plan.js";
import type { LinkSettings } from "../links/shared/contract/simulation.js";

export interface Variant {
  readonly settings: LinkSettings;
  readonly summary: VariantSummary;
  /** See `LinkDescription` for these two. */
  readonly measuredUsers: number;
  readonly workPerTrial: number;
}

/** A checked scenario, with its variants laid out and every default filled in. */
export interface Scenario {
  readonly name: string;
  readonly description?: string;
  readonly link: LinkSettings["link"];
  readonly seed: number;
  /** In rising order. */
  readonly snrDb: readonly number[] | "auto";
  readonly stop: Omit<StoppingRule, "metric"> & { readonly metric: string };
  readonly compare: RecordedScenario["compare"];
  readonly sweep?: RecordedScenario["sweep"];
  readonly plot?: RecordedScenario["plot"];
  /** By value of the sweep, the variants. Without a sweep there is one list. */
  readonly cases: readonly (readonly Variant[])[];
  readonly warnings: readonly string[];
}

export function variantNamesOf({ cases }: Scenario): string[] {
  return cases[0].map(({ summary }) => summary.name);
}
