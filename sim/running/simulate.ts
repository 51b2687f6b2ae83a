import { availableParallelism } from "node:os";
import { type Results, RESULTS_FORMAT } from "../../reports/results.js";
import type { BatchRunner } from "../engine/batch.js";
import { Ledger } from "../engine/ledger.js";
import { type MonteCarloOptions, runMonteCarlo } from "../engine/monte-carlo.js";
import { simulationOf } from "../links/simulations.js";
import { recordScenario } from "../loading/record.js";
import type { Scenario } from "../loading/scenario.js";
import { VERSION } from "../version.js";
import { findingsOf } from "./findings.js";
import { jobOf, monteCarloPlan } from "./planning.js";
import { WorkerPool } from "./worker-pool.js";

/** This machine's threads, or a cluster. */
export interface Workers extends BatchRunner {
  /** The processor time that other processes have spent on its batches. */
  readonly remoteCpuSeconds?: number;
  close(): Promise<void>;
}

export interface AdvanceOptions extends MonteCarloOptions {
  /** Work for the same workers before the first new trial. */
  readonly prepare?: (workers: Workers) => Promise<void>;
}

type Timing = Results["timing"];

/** A scenario with the trials that it has had so far. */
export class Simulation {
  readonly ledger: Ledger;
  /** Times the present `advance`, if there is one. */
  private stopwatch: (() => Timing) | undefined;

  constructor(
    readonly scenario: Scenario,
    private earlier: Timing = { wallSeconds: 0, cpuSeconds: 0 },
  ) {
    this.ledger = new Ledger(monteCarloPlan(scenario));
  }

  get timing(): Timing {
    const now = this.stopwatch?.();
    const total = (key: keyof Timing): number =>
      Math.round(1000 * (this.earlier[key] + (now?.[key] ?? 0))) / 1000;
    return { wallSeconds: total("wallSeconds"), cpuSeconds: total("cpuSeconds") };
  }

  /** Runs until it is complete or aborted, and closes the workers. A failure keeps the trials before it. */
  async advance(workers: Workers, options: AdvanceOptions = {}): Promise<void> {
    const startMilliseconds = performance.now();
    const startUsage = process.cpuUsage();
    this.stopwatch = () => {
      const { user, system } = process.cpuUsage(startUsage);
      return {
        wallSeconds: (performance.now() - startMilliseconds) / 1000,
        cpuSeconds: (user + system) / 1e6 + (workers.remoteCpuSeconds ?? 0),
      };
    };
    try {
      await options.prepare?.(workers);
      await runMonteCarlo(this.ledger, workers, options);
    } finally {
      await workers.close();
      this.earlier = this.timing;
      this.stopwatch = undefined;
    }
  }

  results(): Results {
    const { scenario } = this;
    const { complete, ...findings } = findingsOf(scenario, this.ledger);
    return {
      format: RESULTS_FORMAT,
      version: VERSION,
      numerics: simulationOf(scenario.link).numerics,
      complete,
      scenario: recordScenario(scenario),
      metrics: simulationOf(scenario.link).metrics,
      ...findings,
      timing: this.timing,
    };
  }
}

export interface SimulationOptions extends MonteCarloOptions {
  /** One for each core by default. */
  readonly workers?: number;
}

export function localWorkers(scenario: Scenario, threads = availableParallelism()): Workers {
  return new WorkerPool(jobOf(scenario), threads);
}

/** Runs a scenario on worker threads. If it is aborted, the results are marked incomplete. */
export async function simulate(
  scenario: Scenario,
  options: SimulationOptions = {},
): Promise<Results> {
  const simulation = new Simulation(scenario);
  await simulation.advance(localWorkers(scenario, options.workers), options);
  return simulation.results();
}
