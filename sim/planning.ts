// A scenario, as the workers and the engine need it.
import { sum } from "../phy/mathematics/sequences.js";
import type { Metric } from "../reports/results.js";
import { asErrorRate } from "../reports/verdict.js";
import { SeriesLayout } from "./engine/batch.js";
import type { MonteCarloPlan, Search } from "./engine/plan.js";
import { SEARCH_SNRS_DB } from "./engine/snr-search.js";
import { isRare } from "./links/definitions.js";
import type { Job } from "./links/experiments.js";
import { LINK_METRICS, metricIndex } from "./links/metrics.js";
import { metricCalled } from "./scenario/run-settings.js";
import type { Scenario } from "./scenario/scenario.js";

/** The work in a usual batch, at one value of the sweep: some tens of milliseconds. */
const BATCH_WORK = 2 ** 23;

export function jobOf({ link, seed, snrDb, cases }: Scenario): Job {
  const metrics: readonly Metric[] = LINK_METRICS[link];
  const users = Math.max(...cases.flat().map(({ measuredUsers }) => measuredUsers));
  return {
    seed,
    snrDb: snrDb === "auto" ? SEARCH_SNRS_DB : snrDb,
    settings: cases.flat().map(({ settings }) => settings),
    // The last is the estimation error.
    parts: [...metrics.map(({ worstOf }) => (worstOf ? users : 1)), 1],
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
    kinds: LINK_METRICS[link].map(({ kind }) => kind),
    variants: cases[0].length,
    weighted: settings.map(isRare),
    snrDb,
    search: scenario.snrDb === "auto" ? searchOf(scenario) : undefined,
    stop: { ...stop, metric: metricIndex(LINK_METRICS[link], stop.metric) },
    usualBatchTrials: 2 ** Math.max(Math.floor(Math.log2(BATCH_WORK / work)), 2),
  };
}

/** A mean has no waterfall, and is taken at the SNRs of the link's main error rate. */
function searchOf({ link, compare }: Scenario): Search {
  const compared = metricCalled(link, compare.metric);
  const shared = compared.kind === "mean";
  return {
    metric: shared ? 0 : metricIndex(LINK_METRICS[link], compared.name),
    targets: compare.targets.map((target) => asErrorRate(target, compared)),
    shared,
  };
}
