// Scenarios as objects, simulated on the calling thread.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { linkCalled } from "../../dist/sim/links/definitions.js";
import { simulationOf } from "../../dist/sim/links/simulations.js";
import { resolveScenario } from "../../dist/sim/loading/load.js";
import { prepareJob } from "../../dist/sim/running/job.js";
import { jobOf } from "../../dist/sim/running/planning.js";
import { Simulation } from "../../dist/sim/running/simulate.js";
import { ScenarioError } from "../../dist/sim/scenario/scenario-error.js";
import { parseSource } from "../../dist/sim/scenario/source.js";

/** Takes an object, or YAML text. */
export function scenarioFrom(data, options) {
  const text = typeof data === "string" ? data : JSON.stringify(data);
  return resolveScenario(parseSource(text, "test.yaml"), options);
}

/** The first variant of a scenario that needs no SNR. */
export const variantOf = (data) => scenarioFrom({ snrDb: 0, ...data }).cases[0][0];

/** What `linksim grid` prints. */
export const gridOf = (data, subframe, payload) =>
  gridSource(variantOf(data).settings, subframe).send(payload);

export const gridSource = (settings, subframe) =>
  linkCalled(settings.link).gridSource(new Workspace(), settings, subframe);

export function fixedTrials(trials) {
  return { minTrials: trials, maxTrials: trials };
}

/** Runs batches on the calling thread, and none ahead of its turn. */
export function workersHere(scenario) {
  const runBatch = prepareJob(jobOf(scenario));
  return { capacity: 0.5, run: async (batch) => runBatch(batch), close: async () => {} };
}

export async function simulateHere(data) {
  const simulation = new Simulation(scenarioFrom(data));
  await simulation.advance(workersHere(simulation.scenario));
  return simulation.results();
}

/** The link's numerics number, and a digest of every bit that some trials count. */
export function pinOf(data, trials = 16) {
  const job = jobOf(scenarioFrom(data));
  const curves = job.settings.map((_, curve) => ({ curve, snrIndices: [...job.snrDb.keys()] }));
  const sums = prepareJob(job)({ firstTrial: 5, trials, curves });
  const digest = createHash("sha256").update(sums).digest("hex");
  return [simulationOf(data.link).numerics, digest.slice(0, 12)];
}

export function curveOf(results, metric, variant = "default") {
  return results.curves.find((curve) => curve.metric === metric && curve.variant === variant);
}

/** The rate must lie within `deviations` standard errors of the truth, going by its own interval. */
export function expectRate({ value, low, high, errors }, truth, deviations = 3.5) {
  const reach = ((value > truth ? value - low : high - value) * deviations) / 1.96;
  assert.ok(errors >= 30, `only ${errors} errors`);
  assert.ok(Math.abs(value - truth) <= reach, `${value} [${low}, ${high}] is not ${truth}`);
}

/** The lines of the error that a scenario is refused with. */
export function problemsOf(data, options) {
  try {
    scenarioFrom(data, options);
  } catch (error) {
    if (error instanceof ScenarioError) return error.lines;
    throw error;
  }
  return [];
}
