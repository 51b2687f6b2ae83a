import type { Metric } from "../../../reports/results.js";
import {
  errorRate,
  GRANT_MISSED_METRIC,
  PCFICH_ERROR_METRIC,
  withWorstUser,
} from "../shared/contract/metrics.js";

export const PDCCH_METRICS: readonly Metric[] = [
  ...withWorstUser([GRANT_MISSED_METRIC, errorRate("falseGrant", "False grant rate")]),
  PCFICH_ERROR_METRIC,
];
