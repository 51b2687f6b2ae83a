import type { Metric } from "../../../reports/results.js";
import {
  ACK_MISSED_METRIC,
  DTX_TO_ACK_METRIC,
  errorRate,
  GRANT_MISSED_METRIC,
  meanOf,
  NACK_TO_ACK_METRIC,
  RESIDUAL_BLER_METRIC,
  THROUGHPUT_METRIC,
} from "../shared/contract/metrics.js";

export const HARQ_METRICS: readonly Metric[] = [
  RESIDUAL_BLER_METRIC,
  THROUGHPUT_METRIC,
  meanOf("delayMs", "Delay of the delivered blocks", "ms"),
  errorRate("lostToMissedGrant", "Blocks lost to a missed grant"),
  errorRate("lostToNackToAck", "Blocks lost to NACK→ACK"),
  errorRate("lostToDtxToAck", "Blocks lost to DTX→ACK"),
  errorRate("lostOutOfTransmissions", "Blocks lost for want of transmissions"),
  errorRate("bler", "Block error rate of the first transmission"),
  GRANT_MISSED_METRIC,
  ACK_MISSED_METRIC,
  NACK_TO_ACK_METRIC,
  DTX_TO_ACK_METRIC,
];
