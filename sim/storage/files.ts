// What each command writes.
import { type Conformance, conformanceCsv } from "../../reports/conformance.js";
import { renderCsv } from "../../reports/csv.js";
import { renderConformanceReport } from "../../reports/html/conformance-report.js";
import { renderReport } from "../../reports/html/report.js";
import type { Results } from "../../reports/results.js";

/** By file name, what makes its content. */
export type Files = Readonly<Record<string, () => string | Buffer>>;

export const RESULTS_FILE = "results.json";
export const REPORT_FILE = "report.html";
export const FIGURES_FOLDER = "figures";

export const asJson = (data: object): string => `${JSON.stringify(data, undefined, 2)}\n`;

export function resultFiles(results: Results): Files {
  return {
    [RESULTS_FILE]: () => asJson(results),
    "results.csv": () => renderCsv(results),
    [REPORT_FILE]: () => renderReport(results),
  };
}

export function conformanceFiles(conformance: Conformance): Files {
  return {
    "conformance.json": () => asJson(conformance),
    "conformance.csv": () => conformanceCsv(conformance),
    [REPORT_FILE]: () => renderConformanceReport(conformance),
  };
}
