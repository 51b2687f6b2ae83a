import type { Metric } from "../../reports/results.js";

function errorRate(name: string, label: string): Metric {
  return { name, label, kind: "errorRate" };
}

function withWorstUser(metrics: readonly Metric[]): Metric[] {
  const worst = metrics.map(({ name, label }) => ({
    ...errorRate(`worst${name[0].toUpperCase()}${name.slice(1)}`, `${label}, worst user`),
    worstOf: name,
  }));
  return [...metrics, ...worst];
}

const bler = errorRate("bler", "Block error rate");
const ber = errorRate("ber", "Bit error rate");
const nackToAck = errorRate("nackToAck", "NACK→ACK rate");
const pcfichError = errorRate("pcfichError", "PCFICH error rate");

export const DATA_METRICS = [
  bler,
  ber,
  errorRate("rawBer", "Bit error rate before decoding"),
  { name: "throughput", label: "Blocks delivered per transmission", kind: "successRate" },
  errorRate("residualBler", "Block error rate after all transmissions"),
] as const satisfies readonly Metric[];

/** Each link's metrics, the main one first. A link records them by their place here. */
export const LINK_METRICS = {
  code: [bler, ber],
  pdsch: DATA_METRICS,
  pusch: DATA_METRICS,
  pdcch: [
    ...withWorstUser([
      errorRate("grantMissed", "Missed grant rate"),
      errorRate("falseGrant", "False grant rate"),
    ]),
    pcfichError,
  ],
  phich: [
    ...withWorstUser([errorRate("ackToNack", "ACK→NACK rate"), nackToAck]),
    errorRate("ber", "Error rate of ACKs and NACKs together"),
    pcfichError,
  ],
  pucch: withWorstUser([
    errorRate("ackMissed", "Missed ACK rate"),
    nackToAck,
    errorRate("dtxToAck", "DTX→ACK rate"),
  ]),
} as const satisfies Record<string, readonly Metric[]>;

export function metricIndex(metrics: readonly Metric[], name: string): number {
  const index = metrics.findIndex((metric) => metric.name === name);
  if (index < 0) throw new RangeError(`there is no metric ${name}`);
  return index;
}

/** The estimation error is no count, and is recorded in the place after a link's metrics. */
export function estimationErrorIndex(metrics: readonly Metric[]): number {
  return metrics.length;
}
