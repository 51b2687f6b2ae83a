// What each column of a table of reference points holds, going by its head.
import type { Metric } from "../../reports/results.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { type NumberTable, WANTED_COLUMNS } from "./number-table.js";

/** The heads of the columns that hold no values, as `wordsOf` gives them. */
const ROLES = {
  bitSnr: /\beb ?n[0o]|\bsi?nr per bit/,
  snr: /^(si?nr|es ?n[0o])/,
  name: /^(variant|name|series|curve|label|source)$/,
  metric: /^metric$/,
  sweepValue: /^sweep value$/,
  low: /^low$/,
  high: /^high$/,
  unused: /^(trials|errors|samples|stopped|frames|blocks|notes?|comments?|remarks?|nr|no|index)$/,
};

/** Where no head starts with the SNR's name. */
const NAMES_SNR = /\b(si?nr|es ?n[0o]|c ?n ?r?)\b/;
const RAW_BER = /\b(uncoded|pre ?fec|channel) (ber|bit error rate)\b|\bber before decoding\b/;

export interface Columns extends Partial<Record<keyof typeof ROLES, number>> {
  readonly snr: number;
  readonly values: readonly number[];
}

/** "residualBler" and "Residual FER" both give "residual bler". */
function wordsOf(text: string): string {
  return text
    .replace(/(?<=[a-z])(?=[A-Z][a-z])/g, " ")
    .toLowerCase()
    .replace(/→|->/, " to ")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .replace(/\bfer\b/, "bler")
    .replace(RAW_BER, "raw ber")
    .trim();
}

/** Without a head that says so, the SNR is in the first column. */
export function columnsOf({ head, rows }: NumberTable, file: string): Columns {
  const titles = head.map(wordsOf);
  const roles = titles.map(
    (words) => Object.entries(ROLES).find(([, pattern]) => pattern.test(words))?.[0],
  );
  if (!roles.includes("snr")) {
    const named = titles.findIndex((words, column) => !roles[column] && NAMES_SNR.test(words));
    if (named >= 0) roles[named] = "snr";
  }
  // A data frame's index has no head.
  if (head.at(0) === "" && roles.includes("snr")) roles[0] = "unused";
  const found: Partial<Columns> = Object.fromEntries(
    roles.flatMap((role, column) =>
      role && roles.indexOf(role) === column ? [[role, column]] : [],
    ),
  );
  if (found.snr === undefined && found.bitSnr !== undefined)
    throw ScenarioError.at(
      file,
      `its SNR is ${head[found.bitSnr]}; allowed: Es/N0. For link code, linksim check prints the difference`,
    );
  if (roles.lastIndexOf("snr") !== roles.indexOf("snr"))
    throw ScenarioError.at(
      file,
      "has several columns of SNRs; allowed: one, with empty cells where a curve has no value",
    );
  const filled = new Set(
    rows.flatMap(({ cells }) => cells.flatMap((cell, column) => (cell ? column : []))),
  );
  const free = [...filled].filter((column) => !roles.at(column)).sort((a, b) => a - b);
  const snr = found.snr ?? free.shift();
  if (snr === undefined || free.length === 0)
    throw ScenarioError.at(file, `has no values; allowed: ${WANTED_COLUMNS}`);
  if (/\blin(ear)?\b/.test(titles.at(snr) ?? ""))
    throw ScenarioError.at(file, `its SNR is ${head[snr]}; allowed: in dB`);
  return { ...found, snr, values: free };
}

/** Of several, the one with the longest name. */
export function metricNamedIn(text: string, metrics: readonly Metric[]): Metric | undefined {
  const words = ` ${wordsOf(text)} `;
  const fit = (metric: Metric): number =>
    Math.max(...namesOf(metric).map((name) => (words.includes(` ${name} `) ? name.length : 0)));
  return metrics
    .filter(fit)
    .sort((a, b) => fit(b) - fit(a))
    .at(0);
}

/** Whether a head says no more than what the axis does. */
export function isGeneric(title: string, metric: Metric): boolean {
  return ["", "value", ...namesOf(metric)].includes(wordsOf(title));
}

function namesOf({ name, label }: Metric): string[] {
  return [name, label].map(wordsOf);
}
