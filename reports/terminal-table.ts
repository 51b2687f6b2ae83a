// Text that fits the terminal's width.
import Table from "cli-table3";
import { printable } from "./safe-text.js";
import { dataColumnsOf, labelColumnsOf, type TextTable, withColumns } from "./text-table.js";

/** A border and two spaces. */
const COLUMN_OVERHEAD = 3;
/** Names are broken to the first of these before figures go on two lines, and to the second after. */
const LABEL_WIDTHS = [24, 10];
/** An interval, or a word, with the spaces after it. */
const PIECE = /\[[^[\]]{1,30}\] *|\S+ */gu;

export const WIDTH_OF_A_PIPE = 100;
const LEAST_WIDTH = 40;

/** Nothing in a pipe, unless COLUMNS is set. */
export function terminalWidth(): number | undefined {
  const width = (process.stdout.isTTY && process.stdout.columns) || Number(process.env.COLUMNS);
  return width > 0 ? Math.max(Math.floor(width), LEAST_WIDTH) : undefined;
}

const lengthOf = (text: string): number => Array.from(text).length;

/** Lines end between words, and inside one only if it is longer than a line. */
export function wrapped(text: string, width: number): string {
  if (lengthOf(text) <= width) return text;
  const lines = [""];
  for (const piece of text.match(PIECE) ?? [])
    for (const part of piece.match(new RegExp(`.{1,${width}} *`, "gu")) ?? []) {
      const line = lines[lines.length - 1];
      if (line && lengthOf((line + part).trimEnd()) > width) lines.push(part);
      else lines[lines.length - 1] += part;
    }
  return lines.map((line) => line.trimEnd()).join("\n");
}

const longest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, lengthOf(text)), 1);
const longestPiece = (texts: readonly string[]): number =>
  longest(texts.flatMap((text) => text.match(PIECE) ?? []).map((piece) => piece.trimEnd()));
const totalWidth = (widths: readonly number[]): number =>
  widths.reduce((total, width) => total + width + COLUMN_OVERHEAD, 1);

/** Ever narrower columns: as they are, with broken heads, with broken names, and so on. */
function narrowings(table: TextTable): number[][] {
  const labels = labelColumnsOf(table);
  const stages = table.head.map((head, column) => {
    const cells = table.rows.map((row) => row[column]);
    const [whole, headed] = [
      longest([head, ...cells]),
      Math.max(longestPiece([head]), longest(cells)),
    ];
    const [roomy, tight] = LABEL_WIDTHS.map((width) => Math.min(headed, width));
    if (labels.includes(column)) return [whole, headed, roomy, roomy, tight];
    const broken = Math.min(longestPiece([head, ...cells]), LABEL_WIDTHS[0]);
    return [whole, headed, headed, broken, broken];
  });
  return stages[0].map((_, stage) => stages.map((widths) => widths[stage]));
}

/** Nothing if even the narrowest columns do not fit. */
function widthsWithin(table: TextTable, width: number): number[] | undefined {
  const stages = narrowings(table);
  const widths = [...stages[0]];
  for (const least of stages) {
    while (totalWidth(widths) > width) {
      const spare = widths.map((own, column) => own - least[column]);
      if (Math.max(...spare) <= 0) break;
      widths[spare.indexOf(Math.max(...spare))]--;
    }
  }
  return totalWidth(widths) <= width ? widths : undefined;
}

export function fitsUnbroken(table: TextTable, width: number): boolean {
  return totalWidth(narrowings(table)[1]) <= width;
}

/** Several tables side by side become several below each other, each with the labels. */
function blocksOf(table: TextTable, width: number): TextTable[] {
  const [labels, widths] = [labelColumnsOf(table), narrowings(table)[2]];
  const blocks: number[][] = [];
  for (const column of dataColumnsOf(table)) {
    const last = blocks.at(-1);
    if (last && totalWidth([...labels, ...last, column].map((one) => widths[one])) <= width)
      last.push(column);
    else blocks.push([column]);
  }
  return blocks.map((columns) => withColumns(table, labels, columns));
}

function boxed({ head, rows }: TextTable, widths: readonly number[]): string {
  const fitted = (row: readonly string[]): string[] =>
    row.map((cell, column) => wrapped(cell, widths[column]));
  const table = new Table({ head: fitted(head), style: { head: [], border: [], compact: true } });
  table.push(...rows.map(fitted));
  return table.toString();
}

export function renderTable(given: TextTable, width = Infinity): string {
  const table = {
    ...given,
    head: given.head.map(printable),
    rows: given.rows.map((row) => row.map(printable)),
  };
  const widths = widthsWithin(table, width);
  if (widths) return boxed(table, widths);
  return blocksOf(table, width)
    .map((block) => boxed(block, widthsWithin(block, width) ?? narrowings(block).at(-1) ?? []))
    .join("\n");
}
