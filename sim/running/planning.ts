// A scenario, as the workers and the engine need it.
import { sum } from "../../phy/mathematics/sums.js";
import type { Metric } from "../../reports/results.js";
import { asErrorRate } from "../../reports/verdict.js";
import { SeriesLayout } from "../engine/batch.js";
import type { MonteCarloPlan, Search } from "../engine/plan.js";
import { SEARCH_SNRS_DB } from "../engine/snr-search.js";
import { estimationParts } from "../links/shared/contract/measurements.js";
import { metricIndex } from "../links/shared/contract/metrics.js";
import { isRare } from "../links/shared/contract/simulation.js";
import { simulationOf } from "../links/simulations.js";
import { metricCalled } from "../loading/run-settings.js";
import type { Scenario } from "../loading/scenario.js";
import type { Job } from "./job.js";

/** The work in a usual batch, at one value of the sweep: some tens of milliseconds. */
const BATCH_WORK = 2 ** 23;
/** Links whose `workPerTrial` adds up to this fit the memory that a worker keeps. */
const WORK_IN_MEMORY = 2 ** 22;
const FEWEST_CURVES_IN_WORK = 16;

export function jobOf({ link, seed, snrDb, cases }: Scenario): Job {
  const metrics: readonly Metric[] = simulationOf(link).metrics;
  const users = Math.max(...cases.flat().map(({ measuredUsers }) => measuredUsers));
  const settings = cases.flat().map((variant) => variant.settings);
  return {
    seed,
    snrDb: snrDb === "auto" ? SEARCH_SNRS_DB : snrDb,
    settings,
    // After the metrics come the estimation error, and what else the receivers measure.
    parts: [...metrics.map(({ worstOf }) => (worstOf ? users : 1)), estimationParts(settings)],
  };
}

export function monteCarloPlan(scenario: Scenario): MonteCarloPlan {
  const { link, stop, cases } = scenario;
  const { snrDb, settings, parts } = jobOf(scenario);
  const work = Math.max(
    ...cases.map((variants) => sum(variants.map(({ workPerTrial }) => workPerTrial))),
  );
  return {
    layout: new SeriesLayout(parts),
    kinds: simulationOf(link).metrics.map(({ kind }) => kind),
    variants: cases[0].length,
    weighted: settings.map(isRare),
    snrDb,
    search: scenario.snrDb === "auto" ? searchOf(scenario) : undefined,
    stop: { ...stop, metric: metricIndex(simulationOf(link).metrics, stop.metric) },
    usualBatchTrials: 2 ** Math.max(Math.floor(Math.log2(BATCH_WORK / work)), 2),
    curvesInWork: Math.max(
      Math.floor((WORK_IN_MEMORY * cases[0].length) / work),
      FEWEST_CURVES_IN_WORK,
    ),
  };
}

/** A mean has no waterfall, and is taken at the SNRs of the link's main error rate. */
function searchOf({ link, compare }: Scenario): Search {
  const compared = metricCalled(link, compare.metric);
  const shared = compared.kind === "mean";
  return {
    metric: shared ? 0 : metricIndex(simulationOf(link).metrics, compared.name),
    targets: compare.targets.map((target) => asErrorRate(target, compared)),
    shared,
  };
}
