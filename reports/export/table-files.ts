// Tables for a paper or a README.
import { printable } from "../safe-text.js";
import { labelColumnsOf, type TextTable } from "../text-table.js";
import { latexText } from "./latex-text.js";

/** A head longer than this is broken, so that its column is no wider than its figures. */
const HEAD_LINE = /\S.{0,21}(?= |$)|\S+/gu;

/** In running text a minus sign would be a hyphen. */
function latexFigures(cell: string): string {
  return latexText(cell).replace(/(?<![\w}])[-+](?=\d)|(?<=\{\[\})[-+]/g, (sign) => `$${sign}$`);
}

function latexHead(text: string, side: string): string {
  const lines = (text.match(HEAD_LINE) ?? []).map(latexText);
  return lines.length > 1
    ? `\\begin{tabular}[b]{@{}${side}@{}}${lines.join(" \\\\ ")}\\end{tabular}`
    : lines.join("");
}

/** A `tabular` that needs no package. */
export function latexTable(table: TextTable): string {
  const labels = labelColumnsOf(table);
  const sides = table.head.map((_, column) => (labels.includes(column) ? "l" : "r"));
  const rowOf = (cells: readonly string[]): string => `  ${cells.join(" & ")} \\\\`;
  const body = table.rows.map((row) =>
    rowOf(
      row.map((cell, column) =>
        labels.includes(column) && Number.isNaN(Number(cell))
          ? latexText(cell)
          : latexFigures(cell),
      ),
    ),
  );
  return [
    "% Written by linksim. Put it in a table environment with \\input.",
    `\\begin{tabular}{@{}${sides.join("")}@{}}`,
    "  \\hline",
    rowOf(table.head.map((text, column) => latexHead(text, sides[column]))),
    "  \\hline",
    ...body,
    "  \\hline",
    "\\end{tabular}%",
    "",
  ].join("\n");
}

/** A bracket alone is text, and stays easy to read. With "(" or "[" after it, it would make a link. */
function markdownText(text: string): string {
  return printable(text).replace(/[\\`*_<>|&~$]|\](?=[([])/g, "\\$&");
}

export function markdownTable(table: TextTable): string {
  const labels = labelColumnsOf(table);
  const rules = table.head.map((_, column) => (labels.includes(column) ? "---" : "---:"));
  return [table.head.map(markdownText), rules, ...table.rows.map((row) => row.map(markdownText))]
    .map((cells) => `| ${cells.join(" | ")} |\n`)
    .join("");
}
