// Scenarios as objects, simulated on the calling thread.
import { analyse } from "../../dist/sim/engine/analysis.js";
import { runBatch } from "../../dist/sim/engine/batch.js";
import { runMonteCarlo } from "../../dist/sim/engine/monte-carlo.js";
import { createExperiments } from "../../dist/sim/links/experiments.js";
import { LINK_METRICS } from "../../dist/sim/links/metrics.js";
import { resolveScenario } from "../../dist/sim/scenario/load.js";
import { parseSource } from "../../dist/sim/scenario/source.js";
import { jobOf, monteCarloPlan } from "../../dist/sim/simulate.js";

/** Takes an object, or YAML text. */
export function scenarioFrom(data, options) {
  const text = typeof data === "string" ? data : JSON.stringify(data);
  return resolveScenario(parseSource(text, "test.yaml"), options);
}

export function fixedTrials(trials) {
  return { minTrials: trials, maxTrials: trials };
}

export async function simulateHere(data) {
  const scenario = scenarioFrom(data);
  const metrics = LINK_METRICS[scenario.link];
  const experiments = createExperiments(jobOf(scenario));
  const runner = {
    capacity: 1,
    run: async (batch) => runBatch(experiments, metrics.length, batch),
  };
  const outcomes = await runMonteCarlo(monteCarloPlan(scenario), runner);
  const variants = scenario.variants.map((variant) => variant.summary.name);
  return analyse({ variants, metrics, snrDb: scenario.snrDb, compare: scenario.compare }, outcomes);
}

export function curveOf(results, metric, variant = "default") {
  return results.curves.find((curve) => curve.metric === metric && curve.variant === variant);
}
