// A report's page, and the pieces that its sections are built from.
import type { TextTable } from "../tables.js";
import { html, jsonElement, type Markup, trusted } from "./markup.js";
import type { Figure } from "./plotly.js";
import { drawingScript, PAGE_SCRIPT } from "./scripts.js";
import { STYLE } from "./style.js";

export interface Page {
  /** It needs no other file and no network. */
  readonly html: string;
  readonly figures: readonly Figure[];
}

/** Registers a figure with the page, and gives the element that it is drawn in. */
export type Plot = (figure: Figure | undefined) => Markup | undefined;

/** For a kind of figure that a page has several of. */
export function plotFor(subject: string, plot: Plot): Plot {
  return (figure) => plot(figure && { ...figure, name: `${figure.name} ${subject}` });
}

/** Where it is narrow, an interval goes below its value, and stays in one piece. */
function tableCell(text: string): Markup {
  const pieces = text.split(/(\[[^[\]]{1,30}\])/);
  return html`<td>${pieces.map((piece, index) => (index % 2 === 1 ? html`<span>${piece}</span>` : piece))}</td>`;
}

export function table(content: TextTable | undefined): Markup | undefined {
  if (!content) return undefined;
  const header = content.head.map((cell) => html`<th>${cell}</th>`);
  const body = content.rows.map((row) => html`<tr>${row.map(tableCell)}</tr>`);
  return html`<div class="scrolls"><table><thead><tr>${header}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function composePage(
  { title, question, footer }: { title: string; question?: string; footer: string },
  sectionsWith: (plot: Plot) => readonly (Markup | undefined)[],
): Page {
  const figures: Figure[] = [];
  const sections = sectionsWith(
    (figure) => figure && html`<div class="plot" data-figure="${figures.push(figure) - 1}"></div>`,
  );
  const { source } = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href="data:," />
        <title>${title}</title>
        ${trusted("style", STYLE)}
      </head>
      <body>
        <h1>${title}</h1>
        <p class="question">${question}</p>
        ${sections}
        <footer>${footer}</footer>
        ${jsonElement("figures", figures)} ${trusted("script", drawingScript())} ${trusted("script", PAGE_SCRIPT)}
      </body>
    </html>`;
  return { html: source, figures };
}
