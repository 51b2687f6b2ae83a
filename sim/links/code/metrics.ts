import type { Metric } from "../../../reports/results.js";
import { BER_METRIC, BLER_METRIC } from "../shared/contract/metrics.js";

export const CODE_METRICS: readonly Metric[] = [BLER_METRIC, BER_METRIC];
