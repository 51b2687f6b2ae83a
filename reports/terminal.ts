import Table from "cli-table3";
import type { MappingSummary, Results } from "./results.js";
import { pointsTable, resourceUseTable, standingsTable, type TextTable } from "./tables.js";
import { headline } from "./verdict.js";
import { printable } from "./wording.js";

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
  const { name, compare } = results.scenario;
  const label = results.metrics.find((metric) => metric.name === compare.metric)?.label;
  const use = resourceUseTable(results.variants);
  return [
    printable(`${name}${results.complete ? "" : " (interrupted: the results are incomplete)"}`),
    compare.targets.map((target) => printable(headline(results, target))).join("\n"),
    renderTable(standingsTable(results)),
    `${label}\n${renderTable(pointsTable(results, compare.metric))}`,
    ...(use ? [`Resource blocks\n${renderTable(use)}`] : []),
  ].join("\n\n");
}

const BLOCKS_PER_LINE = 25;

/** A row for each sub-block and a column for each RB, with the channel that sits there. */
export function renderMapping({ table, resourceBlocks, allocation }: MappingSummary): string {
  const cell = (subBlock: number, block: number): string => {
    const channel = table.findIndex((blocks) => blocks[subBlock] === block);
    if (channel < 0) return "· ";
    return channel >= allocation.start && channel < allocation.start + allocation.count
      ? `[${channel}]`
      : `${channel} `;
  };
  const width = String(resourceBlocks - 1).length + 2;
  const paragraphs = [];
  for (let first = 0; first < resourceBlocks; first += BLOCKS_PER_LINE) {
    const blocks = Array.from(
      { length: Math.min(BLOCKS_PER_LINE, resourceBlocks - first) },
      (_, index) => first + index,
    );
    const line = (label: string, text: (block: number) => string): string =>
      (label.padEnd(13) + blocks.map((block) => text(block).padStart(width)).join("")).trimEnd();
    const rows = table[0].map((_, subBlock) =>
      line(`sub-block ${subBlock}`, (block) => cell(subBlock, block)),
    );
    paragraphs.push([line("RB", (block) => `${block} `), ...rows].join("\n"));
  }
  return paragraphs.join("\n\n");
}
