import Table from "cli-table3";
import type { ChartCell, MappingChart } from "./mapping-chart.js";
import type { Results } from "./results.js";
import {
  falseAlarmTable,
  mappingTable,
  pilotsDiffer,
  pointsTable,
  powerTable,
  standingsTable,
  sweptTable,
  type TextTable,
} from "./tables.js";
import { breakdownTable, comparedValue, valueHeadlines, valuesTable } from "./values.js";
import { headlines } from "./verdict.js";
import { printable } from "./safe-text.js";

export function renderTable({ head, rows }: TextTable): string {
  const table = new Table({
    head: head.map(printable),
    style: { head: [], border: [], compact: true },
  });
  table.push(...rows.map((row) => row.map(printable)));
  return table.toString();
}

/** What `run` prints: the verdict first, then the figures behind it. */
export function renderSummary(results: Results): string {
  const { name, compare, sweep } = results.scenario;
  const label = results.metrics.find((metric) => metric.name === compare.metric)?.label;
  const value = comparedValue(results);
  const extras = [
    falseAlarmTable(results),
    breakdownTable(results),
    sweptTable(results, pilotsDiffer(results.variants) ? powerTable : mappingTable),
  ];
  const lines = value
    ? valueHeadlines(results, value)
    : compare.targets.flatMap((target) => headlines(results, target));
  return [
    printable(`${name}${results.complete ? "" : " (interrupted: the results are incomplete)"}`),
    ...(lines.length > 0
      ? [
          lines.map(printable).join("\n"),
          renderTable(value ? valuesTable(results, value) : standingsTable(results)),
        ]
      : []),
    ...((sweep ?? value) ? [] : [`${label}\n${renderTable(pointsTable(results, compare.metric))}`]),
    ...extras.flatMap((table) => (table ? renderTable(table) : [])),
  ].join("\n\n");
}

const COLUMNS_PER_LINE = 25;

/** Marked cells are in brackets. */
export function renderChart({ columnName, rows }: MappingChart): string {
  const textOf = ({ number, kind }: ChartCell): string =>
    kind === "own" ? `[${number}]` : `${number ?? "·"} `;
  const lines = [
    { label: columnName, texts: rows[0].cells.map((_, column) => `${column} `) },
    ...rows.map(({ label, cells }) => ({ label, texts: cells.map(textOf) })),
  ];
  const labelWidth = Math.max(...lines.map(({ label }) => label.length)) + 2;
  const width =
    Math.max(...lines.flatMap(({ texts }) => texts.map((text) => text.replace("[", "").length))) +
    1;
  const paragraphs = [];
  for (let first = 0; first < rows[0].cells.length; first += COLUMNS_PER_LINE) {
    const shown = lines.map(({ label, texts }) => {
      const cells = texts
        .slice(first, first + COLUMNS_PER_LINE)
        .map((text) => text.padStart(width));
      return (label.padEnd(labelWidth) + cells.join("")).trimEnd();
    });
    paragraphs.push(shown.join("\n"));
  }
  return paragraphs.join("\n\n");
}
