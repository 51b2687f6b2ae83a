import type { Metric } from "../../../reports/results.js";
import {
  errorRate,
  NACK_TO_ACK_METRIC,
  PCFICH_ERROR_METRIC,
  withWorstUser,
} from "../shared/contract/metrics.js";

export const PHICH_METRICS: readonly Metric[] = [
  ...withWorstUser([errorRate("ackToNack", "ACK→NACK rate"), NACK_TO_ACK_METRIC]),
  errorRate("ber", "Error rate of ACKs and NACKs together"),
  PCFICH_ERROR_METRIC,
];
