import type { VariantSummary } from "../../reports/results.js";

/** What a link derives from one variant's settings, before anything is simulated. */
export interface LinkDescription extends Pick<VariantSummary, "derived" | "mapping"> {
  readonly warnings: readonly string[];
  /** Roughly the values that a trial handles. It sizes the batches, and so shapes the results. */
  readonly workPerTrial: number;
}
