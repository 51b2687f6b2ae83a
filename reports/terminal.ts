import { answerTable } from "./answer-tables.js";
import { headlineParagraphs } from "./headlines.js";
import type { ChartCell, MappingChart } from "./mapping-chart.js";
import type { Results } from "./results.js";
import { printable } from "./safe-text.js";
import {
  derivedTables,
  falseAlarmTable,
  mappingTable,
  pilotsDiffer,
  pointsTable,
  powerTable,
  withSweptKeys,
} from "./tables.js";
import {
  fitsUnbroken,
  renderTable,
  terminalWidth,
  WIDTH_OF_A_PIPE,
  wrapped,
} from "./terminal-table.js";
import { type TextTable, whereItVaries } from "./text-table.js";
import { breakdownTable, comparedValue } from "./values.js";

/** In a pipe a sentence keeps to one line, for scripts. */
function sentence(text: string, width: number | undefined): string {
  return wrapped(printable(text), width ?? Infinity);
}

/** The terminal speaks as the scenario's file does, whatever `plot` calls things. */
function underOwnNames<Run extends Pick<Results, "scenario">>(run: Run): Run {
  return { ...run, scenario: { ...run.scenario, plot: undefined } };
}

/** What `run` prints: the verdict first, then the figures behind it. */
export function renderSummary(stored: Results, width = terminalWidth()): string {
  const results = underOwnNames(stored);
  const { name, compare, sweep } = results.scenario;
  const tableWidth = width ?? WIDTH_OF_A_PIPE;
  const label = results.metrics.find((metric) => metric.name === compare.metric)?.label;
  const points =
    (sweep ?? comparedValue(results)) ? undefined : pointsTable(results, compare.metric);
  const costs = (pilotsDiffer(results.variants) ? powerTable : mappingTable)(results.variants);
  const boxed = (table: TextTable | undefined): string[] =>
    table ? [renderTable(table, tableWidth)] : [];
  return [
    sentence(
      `${name}${results.complete ? "" : " (interrupted: the results are incomplete)"}`,
      width,
    ),
    headlineParagraphs(results)
      .flat()
      .map((line) => sentence(line, width))
      .join("\n"),
    ...boxed(answerTable(results)),
    // Many variants' points are for results.csv.
    ...(points && fitsUnbroken(points, tableWidth)
      ? [`${label}\n${renderTable(points, tableWidth)}`]
      : []),
    ...[
      falseAlarmTable(results),
      breakdownTable(results),
      costs && whereItVaries(withSweptKeys(results, costs)),
    ].flatMap(boxed),
  ]
    .filter(Boolean)
    .join("\n\n");
}

/** What `check` prints. */
export function renderDerived(
  derived: Pick<Results, "scenario" | "variants">,
  width = terminalWidth(),
): string {
  return derivedTables(underOwnNames(derived))
    .map((table) => renderTable(table, width ?? WIDTH_OF_A_PIPE))
    .join("\n");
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
