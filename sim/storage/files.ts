// What each command writes.
import { type Conformance, conformanceCsv } from "../../reports/conformance.js";
import { renderCsv, renderEnvelopeCsv, renderSummaryCsv } from "../../reports/csv.js";
import { renderConformanceReport } from "../../reports/html/conformance-report.js";
import type { Results } from "../../reports/results.js";
import { pageOf } from "./report-page.js";

/** By file name, what makes its content. */
export type Files = Readonly<Record<string, () => string | Buffer>>;

export const RESULTS_FILE = "results.json";
export const REPORT_FILE = "report.html";
export const SUMMARY_FILE = "summary.csv";
export const ENVELOPE_FILE = "envelope.csv";
export const FIGURES_FOLDER = "figures";
export const TABLES_FOLDER = "tables";

export const asJson = (data: object): string => `${JSON.stringify(data, undefined, 2)}\n`;

export function summaryFiles(results: Results): Files {
  const envelope = renderEnvelopeCsv(results);
  return {
    [SUMMARY_FILE]: () => renderSummaryCsv(results),
    ...(envelope !== undefined && { [ENVELOPE_FILE]: () => envelope }),
  };
}

/** `onWarning` is told what of the `plot` section has no effect. */
export function resultFiles(results: Results, onWarning: (warning: string) => void): Files {
  return {
    [RESULTS_FILE]: () => asJson(results),
    "results.csv": () => renderCsv(results),
    ...summaryFiles(results),
    [REPORT_FILE]: () => {
      const { html, warnings } = pageOf(results);
      warnings.forEach(onWarning);
      return html;
    },
  };
}

export function conformanceFiles(conformance: Conformance): Files {
  return {
    "conformance.json": () => asJson(conformance),
    "conformance.csv": () => conformanceCsv(conformance),
    [REPORT_FILE]: () => renderConformanceReport(conformance),
  };
}
