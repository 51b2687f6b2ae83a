import { ScenarioError } from "../scenario/scenario-error.js";
import type { Scenario, Variant } from "../loading/scenario.js";

/** What `--variant` names, or the first. Of a sweep it takes the first value. */
export function chosenVariant({ cases: [variants] }: Scenario, name: string | undefined): Variant {
  const variant = variants.find(({ summary }) => name === undefined || summary.name === name);
  if (variant) return variant;
  const names = variants.map(({ summary }) => summary.name).join(", ");
  throw ScenarioError.at(`--variant ${name}`, `no such variant; allowed: ${names}`);
}
