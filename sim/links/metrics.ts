import type { Metric } from "../../reports/results.js";

function errorRate(name: string, label: string): Metric {
  return { name, label, kind: "errorRate" };
}

function meanOf(name: string, label: string, unit?: string): Metric {
  return { name, label, kind: "mean", ...(unit && { unit }) };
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
const residualBler = errorRate("residualBler", "Block error rate after all transmissions");
const throughput: Metric = {
  name: "throughput",
  label: "Blocks delivered per transmission",
  kind: "successRate",
};
const grantMissed = errorRate("grantMissed", "Missed grant rate");
const ackMissed = errorRate("ackMissed", "Missed ACK rate");
const dtxToAck = errorRate("dtxToAck", "DTX→ACK rate");
const nackToAck = errorRate("nackToAck", "NACK→ACK rate");
const pcfichError = errorRate("pcfichError", "PCFICH error rate");

export const DATA_METRICS = [
  bler,
  ber,
  errorRate("rawBer", "Bit error rate before decoding"),
  throughput,
  residualBler,
] as const satisfies readonly Metric[];

/** Each link's metrics, the main one first. A link records them by their place here. */
export const LINK_METRICS = {
  code: [bler, ber],
  pdsch: DATA_METRICS,
  pusch: DATA_METRICS,
  pdcch: [
    ...withWorstUser([grantMissed, errorRate("falseGrant", "False grant rate")]),
    pcfichError,
  ],
  phich: [
    ...withWorstUser([errorRate("ackToNack", "ACK→NACK rate"), nackToAck]),
    errorRate("ber", "Error rate of ACKs and NACKs together"),
    pcfichError,
  ],
  pucch: withWorstUser([ackMissed, nackToAck, dtxToAck]),
  harq: [
    residualBler,
    throughput,
    meanOf("delayMs", "Delay of the delivered blocks", "ms"),
    errorRate("lostToMissedGrant", "Blocks lost to a missed grant"),
    errorRate("lostToNackToAck", "Blocks lost to NACK→ACK"),
    errorRate("lostToDtxToAck", "Blocks lost to DTX→ACK"),
    errorRate("lostOutOfTransmissions", "Blocks lost for want of transmissions"),
    errorRate("bler", "Block error rate of the first transmission"),
    grantMissed,
    ackMissed,
    nackToAck,
    dtxToAck,
  ],
  cell: [
    meanOf("cellThroughput", "Cell throughput", "Mb/s"),
    meanOf("userThroughput", "Mean user throughput", "Mb/s"),
    {
      ...meanOf("worstUserThroughput", "Throughput of the worst user", "Mb/s"),
      worstOf: "userThroughput",
    },
    meanOf("localizedThroughput", "Throughput of the localized users", "Mb/s"),
    meanOf("distributedThroughput", "Throughput of the distributed users", "Mb/s"),
    meanOf("resourceBlockUse", "Share of the carrier that has a user"),
    bler,
    errorRate("localizedBler", "Block error rate of the localized users"),
    errorRate("distributedBler", "Block error rate of the distributed users"),
  ],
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
