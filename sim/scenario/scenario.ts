import type { RecordedScenario, VariantSummary } from "../../reports/results.js";
import type { LinkSettings, ParsedScenario } from "../links/definitions.js";

export interface Variant {
  readonly settings: LinkSettings;
  readonly summary: VariantSummary;
  /** See `LinkDescription`. */
  readonly workPerTrial: number;
}

/** A checked scenario, with its variants laid out and every default filled in. */
export interface Scenario {
  readonly name: string;
  readonly description?: string;
  readonly link: LinkSettings["link"];
  readonly seed: number;
  /** In rising order. Empty only where the scenario was loaded without needing any. */
  readonly snrDb: readonly number[];
  readonly stop: Required<ParsedScenario["stop"]>;
  readonly compare: RecordedScenario["compare"];
  readonly variants: readonly Variant[];
  readonly warnings: readonly string[];
}
