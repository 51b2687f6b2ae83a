// A mapping as boxes and numbers, laid out once for the report and for every kind of file.
import type { ChartCell } from "../mapping-chart.js";
import { escapeText } from "../safe-text.js";
import type { Picture } from "./figure.js";

const CELL = { width: 30, leastWidth: 22, height: 20 };
const CHARACTER_WIDTH = 6.5;
export const PICTURE_FONT_PIXELS = 11;
export const BORDER_COLOUR = "#999999";
const [DARK, PALE] = ["#333333", "#777777"];

/** In pixels, from the top left. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly { x: number; y: number; width: number; height: number; fill: string }[];
  /** `y` is that of the baseline. A label ends at `x`, and any other text is centred on it. */
  readonly texts: readonly {
    x: number;
    y: number;
    text: string;
    colour: string;
    isLabel?: boolean;
    isBold?: boolean;
  }[];
}

/** A long row is continued on further lines, so that its numbers keep their size in any width. */
export function drawingOf(
  { chart: { columnName, rows }, colour }: Picture,
  mostPixels: number,
): Drawing {
  const labels = [...rows.map(({ label }) => label), columnName];
  const margin = CHARACTER_WIDTH * Math.max(...labels.map(({ length }) => length)) + 6;
  const room = mostPixels - margin - 1;
  const columns = rows[0].cells.length;
  const lines = Math.ceil(columns / Math.max(Math.floor(room / CELL.leastWidth), 1));
  const perLine = Math.ceil(columns / lines);
  const width = Math.min(CELL.width, Math.floor(room / perLine));
  const lineHeight = (rows.length + 1.3) * CELL.height;
  const fills: Record<ChartCell["kind"], string> = {
    own: colour,
    idle: "#d6d6d6",
    free: "#ffffff",
  };
  const inks: Record<ChartCell["kind"], string> = { own: "#ffffff", idle: DARK, free: PALE };
  const places = rows[0].cells.map((_, column) => ({
    column,
    x: margin + (column % perLine) * width,
    topOf: (row: number): number =>
      Math.floor(column / perLine) * lineHeight + 1 + row * CELL.height,
  }));
  const boxes = places.flatMap(({ column, x, topOf }) =>
    rows.map(({ cells }, row) => ({
      x,
      y: topOf(row),
      width,
      height: CELL.height,
      fill: fills[cells[column].kind],
    })),
  );
  const texts = places.flatMap(({ column, x, topOf }) => {
    const at = (row: number): { x: number; y: number } => ({
      x: x + width / 2,
      y: topOf(row + 0.7),
    });
    const numbers = rows.flatMap(
      (
        {
          cells: {
            [column]: { number, kind },
          },
        },
        row,
      ) =>
        number === undefined
          ? []
          : { ...at(row), text: String(number), colour: inks[kind], isBold: kind === "own" },
    );
    const names = labels.map((text, row) => ({
      ...at(row),
      x: margin - 5,
      text,
      colour: DARK,
      isLabel: true,
    }));
    return [
      ...numbers,
      { ...at(rows.length), text: String(column), colour: DARK },
      ...(column % perLine === 0 ? names : []),
    ];
  });
  return {
    width: margin + perLine * width + 1,
    height: Math.ceil(lines * lineHeight),
    boxes,
    texts,
  };
}

/** `attributes` are our own, never users' text. */
export function pictureSvg(
  { chart }: Picture,
  { width, height, boxes, texts }: Drawing,
  attributes: string,
): string {
  const marked = [...chart.rows[0].cells.keys()].filter((column) =>
    chart.rows.some(({ cells }) => cells[column].kind === "own"),
  );
  const rectangles = boxes.map(
    (box) =>
      `<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" fill="${box.fill}"/>`,
  );
  const words = texts.map(
    ({ x, y, text, colour, isLabel, isBold }) =>
      `<text x="${x}" y="${y}" fill="${colour}"${isLabel ? ' text-anchor="end"' : ""}${isBold ? ' font-weight="bold"' : ""}>${escapeText(text)}</text>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${attributes} viewBox="0 0 ${width} ${height}" role="img" aria-label="Marked in ${escapeText(chart.columnName)} ${marked.join(", ")}">`,
    `<g stroke="${BORDER_COLOUR}" stroke-width="0.6">${rectangles.join("")}</g>`,
    `<g font-family="Arial, Helvetica, sans-serif" font-size="${PICTURE_FONT_PIXELS}" text-anchor="middle">${words.join("")}</g></svg>`,
  ].join("");
}
