import { availableParallelism } from "node:os";
import { sum } from "../phy/mathematics/sequences.js";
import { type Results, RESULTS_FORMAT } from "../reports/results.js";
import { analyse } from "./engine/analysis.js";
import {
  type MonteCarloOptions,
  type MonteCarloPlan,
  runMonteCarlo,
} from "./engine/monte-carlo.js";
import type { Job } from "./links/experiments.js";
import { LINK_METRICS, metricIndex } from "./links/metrics.js";
import { recordScenario } from "./scenario/record.js";
import type { Scenario } from "./scenario/scenario.js";
import { VERSION } from "./version.js";
import { WorkerPool } from "./worker-pool.js";

/** The work in a full batch: some tens of milliseconds. */
const BATCH_WORK = 2 ** 23;

export interface SimulationOptions extends MonteCarloOptions {
  /** One for each core by default. */
  readonly workers?: number;
}

export function jobOf({ seed, snrDb, variants }: Scenario): Job {
  return { seed, snrDb, variants: variants.map((variant) => variant.settings) };
}

export function monteCarloPlan({ link, snrDb, stop, variants }: Scenario): MonteCarloPlan {
  const metrics = LINK_METRICS[link];
  const fitting = BATCH_WORK / sum(variants.map((variant) => variant.workPerTrial));
  return {
    variants: variants.length,
    metrics: metrics.length,
    points: snrDb.length,
    stop: { ...stop, metric: metricIndex(metrics, stop.metric) },
    largestBatchTrials: 2 ** Math.max(Math.floor(Math.log2(fitting)), 2),
  };
}

/** Runs a scenario on worker threads. If it is aborted, the results are marked incomplete. */
export async function simulate(
  scenario: Scenario,
  options: SimulationOptions = {},
): Promise<Results> {
  const startMilliseconds = performance.now();
  const startUsage = process.cpuUsage();
  const pool = new WorkerPool(jobOf(scenario), options.workers ?? availableParallelism());
  const outcomes = await runMonteCarlo(monteCarloPlan(scenario), pool, options).finally(() =>
    pool.close(),
  );

  const metrics = LINK_METRICS[scenario.link];
  const variants = scenario.variants.map((variant) => variant.summary);
  const { curves, comparisons, warnings } = analyse(
    {
      variants: variants.map(({ name }) => name),
      metrics,
      snrDb: scenario.snrDb,
      compare: scenario.compare,
    },
    outcomes,
  );
  const usage = process.cpuUsage(startUsage);
  return {
    format: RESULTS_FORMAT,
    version: VERSION,
    complete: outcomes.every(({ stopped }) => stopped !== "interrupted"),
    scenario: recordScenario(scenario),
    metrics,
    variants,
    warnings: [...scenario.warnings, ...warnings],
    curves,
    comparisons,
    timing: {
      wallSeconds: Math.round(performance.now() - startMilliseconds) / 1000,
      cpuSeconds: Math.round((usage.user + usage.system) / 1000) / 1000,
    },
  };
}
