// A report's page, and the pieces that its sections are built from.
import type { Figure, Picture } from "../figures/figure.js";
import { drawingOf, pictureSvg } from "../figures/mapping-picture.js";
import type { Drawable } from "../figures/naming.js";
import { styled } from "../figures/styling.js";
import type { PlotSettings } from "../plot-settings.js";
import type { TextTable } from "../text-table.js";
import { html, jsonElement, Markup, trusted } from "./markup.js";
import { drawingScript, PAGE_SCRIPT } from "./scripts.js";
import { STYLE } from "./style.js";

/** A longer table scrolls in a box of its own. */
const MOST_OPEN_ROWS = 32;
/** By the class that shows it. */
const PICTURE_PIXELS = { wide: 928, narrow: 370 };

export interface Page {
  /** It needs no other file and no network. */
  readonly html: string;
  readonly figures: readonly Figure[];
  readonly pictures: readonly Picture[];
  /** Plots that the page leaves out, but that may be asked for as files. */
  readonly spares: readonly Figure[];
  /** About the `plot` section. */
  readonly warnings: readonly string[];
}

/** Registers a figure with the page, and gives the element that shows it. */
export type Plot = (figure: Drawable | undefined) => Markup | undefined;

/** For a kind of figure that a page has several of. */
export function plotFor(subject: string, plot: Plot): Plot {
  return (figure) => plot(figure && { ...figure, name: `${figure.name} ${subject}` });
}

/** For the figures that give a report's answer. */
export function leading(plot: Plot): Plot {
  return (figure) => plot(figure && { ...figure, leads: true });
}

/** Side by side, where there is room. */
export function paired(plots: readonly (Markup | undefined)[]): Markup {
  return plots.length > 1
    ? html`<div class="pairs">${plots.map((one) => html`<div>${one}</div>`)}</div>`
    : html`${plots}`;
}

export function note(...sentences: readonly (string | false | undefined)[]): Markup | undefined {
  const text = sentences.filter(Boolean).join(" ");
  return text ? html`<p class="note">${text}</p>` : undefined;
}

/** What is inside is drawn when it is opened. */
export function folded(
  summary: string,
  content: Markup | readonly (Markup | undefined)[] | undefined,
): Markup {
  return html`<details><summary>${summary}</summary>${content}</details>`;
}

/** No line ends inside an interval, or after a minus sign. */
export function withWholeFigures(text: string): Markup {
  const pieces = text.split(/(\[[^[\]]{1,30}\]|(?<![\w-])-\d[\d.]*)/);
  return html`${pieces.map((piece, index) => (index % 2 === 1 ? html`<span>${piece}</span>` : piece))}`;
}

export function table(content: TextTable | undefined): Markup | undefined {
  if (!content) return undefined;
  const header = content.head.map((cell) => html`<th>${cell}</th>`);
  const body = content.rows.map(
    (row) => html`<tr>${row.map((cell) => html`<td>${withWholeFigures(cell)}</td>`)}</tr>`,
  );
  return html`<div class="scrolls${body.length > MOST_OPEN_ROWS ? " tall" : ""}"><table><thead><tr>${header}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function pictureElement(picture: Picture): Markup {
  const forms = Object.entries(PICTURE_PIXELS).map(([kind, pixels]) => {
    const drawing = drawingOf(picture, pixels);
    return pictureSvg(
      picture,
      drawing,
      `class="mapping ${kind}" style="max-width: ${drawing.width}px"`,
    );
  });
  return new Markup(forms.join(""));
}

interface Heading {
  readonly title: string;
  readonly question?: string;
  readonly footer: string;
}

interface Styling {
  readonly plot?: PlotSettings;
  /** Those whose names the page's own figures have are dropped. */
  readonly spares?: readonly Figure[];
}

export function composePage(
  { title, question, footer }: Heading,
  sectionsWith: (plot: Plot) => readonly (Markup | undefined)[],
  { plot, spares = [] }: Styling = {},
): Page {
  const [plain, pictures]: [Figure[], Picture[]] = [[], []];
  const sections = sectionsWith((figure) => {
    if (!figure || !("chart" in figure))
      return figure && html`<div class="plot" data-figure="${plain.push(figure) - 1}"></div>`;
    pictures.push(figure);
    return pictureElement(figure);
  });
  const unshown = spares.filter((spare) => !plain.some(({ name }) => name === spare.name));
  const { figures: all, warnings } = styled([...plain, ...unshown], plot);
  const figures = all.slice(0, plain.length);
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
  return { html: source, figures, pictures, spares: all.slice(plain.length), warnings };
}
