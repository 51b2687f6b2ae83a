// Runs that compare a value at each SNR, such as a throughput, and not the SNR needed for a rate.
import type { Difference, Metric, Point, Results } from "./results.js";
import { overSweep } from "./tables.js";
import type { TextTable } from "./text-table.js";
import { curvesOf } from "./verdict.js";
import { formatInterval, formatRate, formatSigned, metricName } from "./wording.js";

/** Nothing if the SNR needed is compared: that for an error rate, or for a success rate that has a curve. */
export function comparedValue(results: Results): Metric | undefined {
  const metric = results.metrics.find(({ name }) => name === results.scenario.compare.metric);
  const isLone = simulatedSnrs(results).length === 1;
  return metric?.kind === "mean" || (metric?.kind === "successRate" && isLone) ? metric : undefined;
}

export const formatValue = (value: number): string =>
  value >= 1000 ? value.toFixed(0) : formatRate(value);

/** With as many decimals as its interval warrants. */
function changeFormat({ low, high }: Difference): (value: number) => string {
  const decimals = high > low ? Math.ceil(-Math.log10((high - low) / 5)) : 2;
  return (value) => formatSigned(value, Math.min(Math.max(decimals, 0), 20));
}

export function formatChange(difference: Difference): string {
  return changeFormat(difference)(difference.difference);
}

export function verdictOf({ low, high }: Difference): string {
  return low > 0 ? "higher" : high < 0 ? "lower" : "not distinguishable";
}

interface Reading {
  readonly variant: string;
  readonly point: Point;
  readonly difference: Difference | undefined;
}

export function simulatedSnrs({ curves }: Pick<Results, "curves">): number[] {
  return [...new Set(curves.flatMap(({ points }) => points.map(({ snrDb }) => snrDb)))].sort(
    (a, b) => a - b,
  );
}

/** The one that headlines and sweep figures speak of. */
export function middleSnr(results: Results): number | undefined {
  const snrs = simulatedSnrs(results);
  return snrs.at(Math.floor(snrs.length / 2));
}

/** The highest value first. */
export function readingsAt(results: Results, snrDb: number): Reading[] {
  return curvesOf(results, results.scenario.compare.metric)
    .flatMap(({ variant, points }) =>
      points
        .filter((point) => point.snrDb === snrDb)
        .map((point) => ({
          variant,
          point,
          difference: results.differences?.find(
            (one) => one.variant === variant && one.snrDb === snrDb,
          ),
        })),
    )
    .sort((a, b) => b.point.value - a.point.value);
}

export function valuesTable(results: Results, metric: Metric): TextTable {
  const { baseline } = results.scenario.compare;
  const columns = results.variants.some(({ name }) => name !== baseline) ? 5 : 3;
  return overSweep(results, (slice) => ({
    head: [
      "SNR, dB",
      "variant",
      `${columnName(metric)} [95%]`,
      "difference [95%]",
      "verdict",
    ].slice(0, columns),
    labelColumns: 2,
    rows: simulatedSnrs(slice).flatMap((snrDb) =>
      readingsAt(slice, snrDb).map(({ variant, point, difference }) =>
        [
          String(snrDb),
          variant,
          `${formatValue(point.value)} ${formatInterval(point, formatValue)}`,
          difference
            ? `${formatChange(difference)} ${formatInterval(difference, changeFormat(difference))}`
            : "",
          difference ? verdictOf(difference) : variant === baseline ? "baseline" : "no verdict",
        ].slice(0, columns),
      ),
    ),
  }));
}

function columnName({ name, unit }: Metric): string {
  return metricName(name) + (unit ? `, ${unit}` : "");
}

/** By link, the metrics that explain the main one, and their column heads. */
const BREAKDOWNS: Readonly<Partial<Record<string, Readonly<Record<string, string>>>>> = {
  harq: {
    throughput: "throughput",
    delayMs: "delay, ms",
    lostToMissedGrant: "lost: grant",
    lostToNackToAck: "NACK→ACK",
    lostToDtxToAck: "DTX→ACK",
    lostOutOfTransmissions: "out of tries",
  },
  cell: {
    localizedThroughput: "localized, Mb/s",
    distributedThroughput: "distributed, Mb/s",
    worstUserThroughput: "worst user, Mb/s",
    resourceBlockUse: "RB use",
    bler: "BLER",
  },
};

/** Nothing for a link without one. */
export function breakdownTable(results: Results): TextTable | undefined {
  const columns = Object.entries(BREAKDOWNS[results.scenario.link] ?? {});
  if (columns.length === 0) return undefined;
  return overSweep(results, (slice) => ({
    head: ["variant", "SNR, dB", ...columns.map(([, head]) => head)],
    labelColumns: 2,
    rows: slice.variants.flatMap(({ name }, variant) =>
      simulatedSnrs({ curves: slice.curves.filter((curve) => curve.variant === name) }).map(
        (snrDb) => [
          name,
          String(snrDb),
          ...columns.map(([metric]) => {
            const point = curvesOf(slice, metric)[variant].points.find(
              (one) => one.snrDb === snrDb,
            );
            return point ? formatRate(point.value) : "";
          }),
        ],
      ),
    ),
  }));
}

/** Each user's throughput in a cell. Nothing for another link. */
export function usersTable(results: Results): TextTable | undefined {
  const rows = curvesOf(results, "worstUserThroughput").flatMap(({ variant, points }) =>
    points.map(({ snrDb, users = [] }) => [
      variant,
      String(snrDb),
      ...users.map(({ value }) => formatValue(value)),
    ]),
  );
  if (rows.length === 0) return undefined;
  const users = Math.max(...rows.map((row) => row.length)) - 2;
  return {
    head: ["variant", "SNR, dB", ...Array.from({ length: users }, (_, user) => `user ${user}`)],
    rows,
  };
}
