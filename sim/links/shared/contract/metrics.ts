import type { Metric } from "../../../../reports/results.js";

export function errorRate(name: string, label: string): Metric {
  return { name, label, kind: "errorRate" };
}

export function meanOf(name: string, label: string, unit?: string): Metric {
  return { name, label, kind: "mean", ...(unit && { unit }) };
}

export function withWorstUser(metrics: readonly Metric[]): Metric[] {
  const worst = metrics.map(({ name, label }) => ({
    ...errorRate(`worst${name[0].toUpperCase()}${name.slice(1)}`, `${label}, worst user`),
    worstOf: name,
  }));
  return [...metrics, ...worst];
}

export const BLER_METRIC = errorRate("bler", "Block error rate");
export const BER_METRIC = errorRate("ber", "Bit error rate");
export const RESIDUAL_BLER_METRIC = errorRate(
  "residualBler",
  "Block error rate after all transmissions",
);
export const THROUGHPUT_METRIC: Metric = {
  name: "throughput",
  label: "Blocks delivered per transmission",
  kind: "successRate",
};
export const GRANT_MISSED_METRIC = errorRate("grantMissed", "Missed grant rate");
export const ACK_MISSED_METRIC = errorRate("ackMissed", "Missed ACK rate");
export const DTX_TO_ACK_METRIC = errorRate("dtxToAck", "DTX→ACK rate");
export const NACK_TO_ACK_METRIC = errorRate("nackToAck", "NACK→ACK rate");
export const PCFICH_ERROR_METRIC = errorRate("pcfichError", "PCFICH error rate");

export function metricIndex(metrics: readonly Metric[], name: string): number {
  const index = metrics.findIndex((metric) => metric.name === name);
  if (index < 0) throw new RangeError(`there is no metric ${name}`);
  return index;
}

/** The estimation error is no count, and is recorded in the place after a link's metrics. */
export function estimationErrorIndex(metrics: readonly Metric[]): number {
  return metrics.length;
}
