import { dirname, resolve } from "node:path";
import { renderReport } from "../../reports/html/report.js";
import { renderSummary } from "../../reports/terminal.js";
import { REPORT_FILE } from "../storage/files.js";
import { OutputFolder } from "../storage/output-folder.js";
import { readResults, resultsFileAt } from "../storage/stored-results.js";
import { tell, warn } from "./console.js";

interface ReportOptions {
  readonly out?: string;
  readonly force?: boolean;
}

/** A run's own report may be drawn again. Another run's is replaced only when asked. */
export function report(path: string, { out, force = false }: ReportOptions): void {
  const file = resultsFileAt(path);
  const results = readResults(file);
  const target = out ?? dirname(file);
  const folder = new OutputFolder(target, force || resolve(target) === resolve(dirname(file)));
  try {
    results.warnings.forEach(warn);
    console.log(renderSummary(results));
    tell(`Report: ${folder.save({ [REPORT_FILE]: () => renderReport(results) })}`);
  } finally {
    folder.close();
  }
}
