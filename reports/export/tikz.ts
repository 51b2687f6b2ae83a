// What the writers of TikZ source share: lengths, colours and the picture around them.
import type { Picture } from "../figures/figure.js";
import { BORDER_COLOUR, keyedDrawingOf, PICTURE_FONT_PIXELS } from "../figures/mapping-picture.js";
import { linesOf } from "../figures/plotly.js";
import { type FileSize, PIXELS_PER_MM } from "./file-size.js";
import { latexText } from "./latex-text.js";

const ANCHORS = { start: "base west", end: "base east" };
const POINTS_PER_MM = 72.27 / 25.4;

export const number = (value: number): string => String(Number(value.toPrecision(6)));
export const millimetres = (value: number): string => `${value.toFixed(1)}mm`;
export const points = (pixels: number): string =>
  `${((pixels / PIXELS_PER_MM) * POINTS_PER_MM).toFixed(2)}pt`;

export function font(pixels: number): string {
  const size = Math.round((pixels / PIXELS_PER_MM) * POINTS_PER_MM);
  return `font=\\fontsize{${size}}{${size + 1}}\\selectfont`;
}

/** A label of a figure, in braces. Its lines need a node with `align`. */
export function text(label: string): string {
  return `{${linesOf(label)
    .map((line) => latexText(line.trim()))
    .join("\\\\")}}`;
}

/** Names each colour once, at the top, where a user can change it. */
export class Palette {
  private readonly names = new Map<string, string>();

  nameOf(colour: string): string {
    const digits = colour.slice(1).toUpperCase();
    const code = digits.length === 3 ? digits.replace(/./g, "$&$&") : digits;
    const name = this.names.get(code) ?? `linksim${this.names.size}`;
    this.names.set(code, name);
    return name;
  }

  definitions(): string[] {
    return [...this.names].map(([code, name]) => `\\definecolor{${name}}{HTML}{${code}}`);
  }
}

export function tikzPicture(options: string, palette: Palette, body: readonly string[]): string {
  return [
    "% Written by linksim. It needs \\usepackage{pgfplots}. Put it in a figure environment with \\input.",
    `\\begin{tikzpicture}[${options}]`,
    ...palette.definitions(),
    ...body,
    "\\end{tikzpicture}%",
    "",
  ].join("\n");
}

export function pictureSource(picture: Picture, { widthMm }: FileSize): string {
  const { boxes, texts } = keyedDrawingOf(picture, Math.floor(widthMm * PIXELS_PER_MM) - 2);
  const palette = new Palette();
  const border = `draw=${palette.nameOf(BORDER_COLOUR)}, line width=${points(0.6)}`;
  const body = [
    ...boxes.map(
      ({ x, y, width, height, fill }) =>
        `\\path[box, fill=${palette.nameOf(fill)}] (${number(x)},${number(y)}) rectangle +(${width},${height});`,
    ),
    ...texts.map(({ x, y, text: words, colour, anchor, isBold }) => {
      const options = `anchor=${anchor ? ANCHORS[anchor] : "base"}, text=${palette.nameOf(colour)}`;
      return `\\node[${options}] at (${number(x)},${number(y)}) {${isBold ? "\\bfseries " : ""}${latexText(words)}};`;
    }),
  ];
  const unit = `${number(1 / PIXELS_PER_MM)}mm`;
  return tikzPicture(
    `x=${unit}, y=-${unit}, inner sep=0, ${font(PICTURE_FONT_PIXELS)}, box/.style={${border}}`,
    palette,
    body,
  );
}
