import type { Metric } from "../../../../reports/results.js";
import {
  BER_METRIC,
  BLER_METRIC,
  errorRate,
  RESIDUAL_BLER_METRIC,
  THROUGHPUT_METRIC,
} from "../contract/metrics.js";

export const DATA_METRICS: readonly Metric[] = [
  BLER_METRIC,
  BER_METRIC,
  errorRate("rawBer", "Bit error rate before decoding"),
  THROUGHPUT_METRIC,
  RESIDUAL_BLER_METRIC,
];
