// The pieces that a report's sections are built from.
import type { TextTable } from "../tables.js";
import { html, type Markup } from "./markup.js";
import type { Figure } from "./plotly.js";

/** Registers a figure with the page, and gives the element that it is drawn in. */
export type Plot = (figure: Figure | undefined) => Markup | undefined;

export function table(content: TextTable | undefined): Markup | undefined {
  if (!content) return undefined;
  const header = content.head.map((cell) => html`<th>${cell}</th>`);
  const body = content.rows.map(
    (row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`,
  );
  return html`<div class="scrolls"><table><thead><tr>${header}</tr></thead><tbody>${body}</tbody></table></div>`;
}
