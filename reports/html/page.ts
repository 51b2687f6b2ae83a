// A report's page, and the pieces that its sections are built from.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { TextTable } from "../tables.js";
import { html, jsonElement, type Markup, trusted } from "./markup.js";
import type { Figure } from "./plotly.js";
import { STYLE } from "./style.js";

/** A plot in a closed section has no size yet, so it is drawn when that opens. */
const DRAW_FIGURES = `
const figures = JSON.parse(document.getElementById("figures").textContent);
const config = { responsive: true, displaylogo: false, showSendToCloud: false, toImageButtonOptions: { format: "svg" } };
function drawVisible() {
  document.querySelectorAll(".plot:empty:not(details:not([open]) *)").forEach((element) => {
    const { data, layout } = figures[element.dataset.figure];
    Plotly.newPlot(element, data, layout, config);
  });
}
document.addEventListener("toggle", drawVisible, true);
drawVisible();`;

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

/** One page that needs no other file and no network. */
export function renderPage(
  { title, question, footer }: { title: string; question?: string; footer: string },
  sectionsWith: (plot: Plot) => readonly Markup[],
): string {
  const figures: Figure[] = [];
  const sections = sectionsWith(
    (figure) => figure && html`<div class="plot" data-figure="${figures.push(figure) - 1}"></div>`,
  );
  const plotly = readFileSync(createRequire(import.meta.url).resolve("plotly.js-dist-min"), "utf8");
  return html`<!doctype html>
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
        ${jsonElement("figures", figures)} ${trusted("script", plotly)} ${trusted("script", DRAW_FIGURES)}
      </body>
    </html>`.source;
}
