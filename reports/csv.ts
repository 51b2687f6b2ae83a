import { stringify } from "csv-stringify/sync";
import type { Results } from "./results.js";
import { formatSweepValue } from "./wording.js";

const COLUMNS = [
  "variant",
  "metric",
  "snrDb",
  "trials",
  "errors",
  "samples",
  "value",
  "low",
  "high",
  "stopped",
];

/** A row for each point. A name that a spreadsheet would take for a formula gets a leading '. */
export function renderCsv(results: Results): string {
  const rows = results.curves.flatMap(({ variant, metric, points, sweepValue: value }) => {
    const sweepValue = typeof value === "number" ? value : formatSweepValue(value);
    return points.map((point) => ({ variant, metric, sweepValue, ...point }));
  });
  return stringify(rows, {
    header: true,
    columns: results.scenario.sweep ? [...COLUMNS, "sweepValue"] : COLUMNS,
    cast: { string: (value) => ({ value, escape_formulas: true }) },
  });
}
