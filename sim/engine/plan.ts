// What the engine is asked to do. A curve is one variant at one value of the sweep.
import type { Metric } from "../../reports/results.js";
import type { SeriesLayout } from "./batch.js";

export interface StoppingRule {
  /** A point has had enough once `metric` has this many errors, or an interval of this relative half-width. */
  readonly errors?: number;
  readonly precision?: number;
  readonly metric: number;
  readonly minTrials: number;
  readonly maxTrials: number;
  /** A curve has no SNRs beyond the first at which `metric` is below this. */
  readonly floor?: number;
}

/** What the engine looks for when it picks the SNRs itself. */
export interface Search {
  readonly metric: number;
  /** As errors over samples. */
  readonly targets: readonly number[];
  /** Variants get the same SNRs, so that they can be compared at each. */
  readonly shared: boolean;
}

export interface MonteCarloPlan {
  readonly layout: SeriesLayout;
  /** By metric. */
  readonly kinds: readonly Metric["kind"][];
  /** Curves are the variants at the first value of the sweep, then at the second, and so on. */
  readonly variants: number;
  /** By curve, whether its trials have weights. */
  readonly weighted: readonly boolean[];
  /** In rising order. With a search they are `SEARCH_SNRS_DB`. */
  readonly snrDb: readonly number[];
  readonly search?: Search;
  readonly stop: StoppingRule;
  /** A power of 2. It shapes the results, and so must follow from the scenario alone. */
  readonly usualBatchTrials: number;
  /** How many curves get trials at a time. It changes no result. Default: all. */
  readonly curvesInWork?: number;
}
