import type { MappingChart } from "../mapping-chart.js";
import { html, type Markup } from "./markup.js";

const CELL_WIDTH = 30;
const CELL_HEIGHT = 20;
const CHARACTER_WIDTH = 6.5;
const COLUMNS_PER_LINE = 30;

export function mappingPicture({ columnName, rows }: MappingChart, colour: string): Markup {
  const columns = rows[0].cells.length;
  const lines = Math.ceil(columns / COLUMNS_PER_LINE);
  const perLine = Math.ceil(columns / lines);
  const lineHeight = (rows.length + 1.3) * CELL_HEIGHT;
  const labels = [...rows.map(({ label }) => label), columnName];
  const margin = CHARACTER_WIDTH * Math.max(...labels.map(({ length }) => length)) + 6;

  const marks = rows[0].cells.map((_, column) => {
    const x = margin + (column % perLine) * CELL_WIDTH;
    const top = Math.floor(column / perLine) * lineHeight + 1;
    const text = (
      row: number,
      value: string | number,
      kind: string,
      centre = x + CELL_WIDTH / 2,
    ): Markup =>
      html`<text class="${kind}" x="${centre}" y="${top + (row + 0.7) * CELL_HEIGHT}">${value}</text>`;
    const cells = rows.map(({ cells: { [column]: cell } }, row) => [
      html`<rect class="${cell.kind}" x="${x}" y="${top + row * CELL_HEIGHT}" width="${CELL_WIDTH}" height="${CELL_HEIGHT}" />`,
      text(row, cell.number ?? "", cell.kind),
    ]);
    const names =
      column % perLine === 0
        ? labels.map((label, row) => text(row, label, "label", margin - 5))
        : undefined;
    return [cells, text(rows.length, column, "axis"), names];
  });
  const marked = [...rows[0].cells.keys()].filter((column) =>
    rows.some(({ cells }) => cells[column].kind === "own"),
  );
  const width = margin + perLine * CELL_WIDTH + 1;
  return html`<svg class="mapping" role="img" aria-label="Marked in ${columnName} ${marked.join(", ")}" viewBox="0 0 ${width} ${lines * lineHeight}" style="max-width: ${width}px; color: ${colour}">${marks}</svg>`;
}
