import type { Metric } from "../../../reports/results.js";
import { BLER_METRIC, errorRate, meanOf } from "../shared/contract/metrics.js";

export const CELL_METRICS: readonly Metric[] = [
  meanOf("cellThroughput", "Cell throughput", "Mb/s"),
  meanOf("userThroughput", "Mean user throughput", "Mb/s"),
  {
    ...meanOf("worstUserThroughput", "Throughput of the worst user", "Mb/s"),
    worstOf: "userThroughput",
  },
  meanOf("localizedThroughput", "Throughput of the localized users", "Mb/s"),
  meanOf("distributedThroughput", "Throughput of the distributed users", "Mb/s"),
  meanOf("resourceBlockUse", "Share of the carrier that has a user"),
  BLER_METRIC,
  errorRate("localizedBler", "Block error rate of the localized users"),
  errorRate("distributedBler", "Block error rate of the distributed users"),
];
