import type { Metric } from "../../../reports/results.js";
import {
  ACK_MISSED_METRIC,
  DTX_TO_ACK_METRIC,
  NACK_TO_ACK_METRIC,
  withWorstUser,
} from "../shared/contract/metrics.js";

export const PUCCH_METRICS: readonly Metric[] = withWorstUser([
  ACK_MISSED_METRIC,
  NACK_TO_ACK_METRIC,
  DTX_TO_ACK_METRIC,
]);
