import { availableParallelism } from "node:os";
import { sum } from "../phy/mathematics/sequences.js";
import { type Metric, type Results, RESULTS_FORMAT } from "../reports/results.js";
import { SeriesLayout } from "./engine/batch.js";
import {
  type MonteCarloOptions,
  type MonteCarloPlan,
  runMonteCarlo,
} from "./engine/monte-carlo.js";
import { findingsOf } from "./findings.js";
import type { Job } from "./links/experiments.js";
import { LINK_METRICS, metricIndex } from "./links/metrics.js";
import { recordScenario } from "./scenario/record.js";
import type { Scenario } from "./scenario/scenario.js";
import { VERSION } from "./version.js";
import { WorkerPool } from "./worker-pool.js";

/** The work in a full batch, at one value of the sweep: some tens of milliseconds. */
const BATCH_WORK = 2 ** 23;

export interface SimulationOptions extends MonteCarloOptions {
  /** One for each core by default. */
  readonly workers?: number;
}

export function jobOf({ link, seed, snrDb, cases }: Scenario): Job {
  const metrics: readonly Metric[] = LINK_METRICS[link];
  const users = Math.max(...cases.flat().map(({ measuredUsers }) => measuredUsers));
  return {
    seed,
    snrDb,
    settings: cases.map((variants) => variants.map(({ settings }) => settings)),
    // The last is the estimation error.
    parts: [...metrics.map(({ worstOf }) => (worstOf ? users : 1)), 1],
  };
}

export function monteCarloPlan(scenario: Scenario): MonteCarloPlan {
  const { link, snrDb, stop, cases } = scenario;
  const work = Math.max(
    ...cases.map((variants) => sum(variants.map(({ workPerTrial }) => workPerTrial))),
  );
  return {
    layout: new SeriesLayout(cases[0].length, jobOf(scenario).parts),
    points: cases.length * snrDb.length,
    stop: { ...stop, metric: metricIndex(LINK_METRICS[link], stop.metric) },
    largestBatchTrials: 2 ** Math.max(Math.floor(Math.log2(BATCH_WORK / work)), 2),
  };
}

/** Runs a scenario on worker threads. If it is aborted, the results are marked incomplete. */
export async function simulate(
  scenario: Scenario,
  options: SimulationOptions = {},
): Promise<Results> {
  const startMilliseconds = performance.now();
  const startUsage = process.cpuUsage();
  const plan = monteCarloPlan(scenario);
  const pool = new WorkerPool(jobOf(scenario), options.workers ?? availableParallelism());
  const outcomes = await runMonteCarlo(plan, pool, options).finally(() => pool.close());
  const findings = findingsOf(scenario, plan.layout, outcomes);
  const usage = process.cpuUsage(startUsage);
  return {
    format: RESULTS_FORMAT,
    version: VERSION,
    complete: outcomes.every(({ stopped }) => stopped !== "interrupted"),
    scenario: recordScenario(scenario),
    metrics: LINK_METRICS[scenario.link],
    ...findings,
    timing: {
      wallSeconds: Math.round(performance.now() - startMilliseconds) / 1000,
      cpuSeconds: Math.round((usage.user + usage.system) / 1000) / 1000,
    },
  };
}
