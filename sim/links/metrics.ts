import type { Metric } from "../../reports/results.js";

const bler: Metric = { name: "bler", label: "Block error rate", kind: "errorRate" };
const ber: Metric = { name: "ber", label: "Bit error rate", kind: "errorRate" };

/** Each link's metrics, the main one first. A link records them by their place here. */
export const LINK_METRICS = {
  code: [bler, ber],
  pdsch: [
    bler,
    ber,
    { name: "rawBer", label: "Bit error rate before decoding", kind: "errorRate" },
    { name: "throughput", label: "Blocks delivered per transmission", kind: "successRate" },
    { name: "residualBler", label: "Block error rate after all transmissions", kind: "errorRate" },
  ],
} as const satisfies Record<string, readonly Metric[]>;

export function metricIndex(metrics: readonly Metric[], name: string): number {
  const index = metrics.findIndex((metric) => metric.name === name);
  if (index < 0) throw new RangeError(`there is no metric ${name}`);
  return index;
}
