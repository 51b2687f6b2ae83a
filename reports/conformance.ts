// The outcome of `linksim conformance`, described for users in `docs/conformance.md`.
import { stringify } from "csv-stringify/sync";
import type { Interval, RecordedScenario } from "./results.js";
import type { TextTable } from "./text-table.js";
import { formatDb, formatInterval } from "./wording.js";

export const CONFORMANCE_FORMAT = 1;

export const CONFORMANCE_ESTIMATORS = ["lmmse", "practical"] as const;
export type ConformanceEstimator = (typeof CONFORMANCE_ESTIMATORS)[number];

/** The SNR, its interval and the margin are absent if the curve did not cross near the required SNR. */
export interface ConformanceRow extends Partial<Interval> {
  readonly clause: string;
  readonly name: string;
  /** Such as "70% throughput". */
  readonly requirement: string;
  readonly requiredSnrDb: number;
  readonly snrDb?: number;
  readonly marginDb?: number;
  /** On the uplink ACK/NACK rows, at the required SNR. */
  readonly dtxToAck?: number;
  readonly met: boolean;
  /** The run that the SNR was read from. */
  readonly scenario: RecordedScenario;
}

export interface Conformance {
  readonly format: typeof CONFORMANCE_FORMAT;
  readonly version: string;
  /** Default: `lmmse`. */
  readonly estimator?: ConformanceEstimator;
  readonly complete: boolean;
  readonly rows: readonly ConformanceRow[];
  readonly wallSeconds: number;
}

export function conformanceConditions({ estimator = "lmmse" }: Conformance): string {
  return `The channel is estimated from the pilots (${estimator}). The downlink leaves out subframes 0 and 5, and uses the block size of the other subframes. Blocks follow each other on one channel. The soft buffer has no limit, and there are no hardware impairments, for which the requirements leave a margin.`;
}

export function conformanceVerdict({ rows, complete }: Conformance): string {
  const met = rows.filter((row) => row.met);
  const margins = met.map(({ marginDb = 0 }) => marginDb);
  const span = [
    ...new Set([Math.min(...margins), Math.max(...margins)].map((db) => db.toFixed(1))),
  ];
  const by = met.length > 0 ? `, by ${span.join(" to ")} dB` : "";
  return `${met.length} of ${rows.length} requirements met${by}.${complete ? "" : " The run was interrupted."}`;
}

export function conformanceTable(rows: readonly ConformanceRow[]): TextTable {
  return {
    head: ["clause", "test", "requirement", "required, dB", "linksim, dB [95%]", "margin, dB", ""],
    rows: rows.map(({ snrDb, low = 0, high = 0, marginDb = 0, dtxToAck, ...row }) => [
      row.clause,
      row.name,
      row.requirement +
        (dtxToAck === undefined ? "" : ` (DTX→ACK ${(100 * dtxToAck).toFixed(2)}%)`),
      row.requiredSnrDb.toFixed(1),
      snrDb === undefined
        ? "no crossing"
        : `${formatDb(snrDb)} ${formatInterval({ low, high }, formatDb)}`,
      snrDb === undefined ? "" : formatDb(marginDb),
      row.met ? "met" : "FAILED",
    ]),
  };
}

export function conformanceCsv({ rows }: Conformance): string {
  const columns = [
    "clause",
    "name",
    "requirement",
    "requiredSnrDb",
    "snrDb",
    "low",
    "high",
    "marginDb",
    "dtxToAck",
    "met",
  ];
  return stringify([...rows], { header: true, columns, cast: { boolean: String } });
}
