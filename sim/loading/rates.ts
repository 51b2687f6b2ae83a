import type { Results } from "../../reports/results.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { scenarioOf } from "./load.js";

/** Results of linksim 0.1.0 lack the data rates that a throughput needs. They follow from the scenario. */
export function withRates(results: Results): Results {
  const { scenario, variants } = results;
  const sizes = new Set(variants.map(({ derived }) => derived.payloadBits));
  if (sizes.size < 2 || variants.some(({ derived }) => "bitsPerSecondPerHz" in derived))
    return results;
  try {
    const names = [...new Set(variants.map(({ name }) => name))];
    const now = scenarioOf(scenario, scenario.name, names).cases.flat();
    return {
      ...results,
      variants: variants.map((variant, place) => ({
        ...variant,
        derived: { ...now[place].summary.derived, ...variant.derived },
      })),
    };
  } catch (error) {
    if (error instanceof ScenarioError) return results;
    throw error;
  }
}
