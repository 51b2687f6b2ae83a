// A mapping as boxes and numbers, laid out once for the report and for every kind of file.
import type { ChartCell } from "../mapping-chart.js";
import { escapeText } from "../safe-text.js";
import type { Picture } from "./figure.js";

const CELL = { width: 30, leastWidth: 22, height: 20 };
const CHARACTER_WIDTH = 6.5;
const KEY_CHARACTER_WIDTH = 5.6;
const KEY_PIXELS = 11;
export const PICTURE_FONT_PIXELS = 11;
export const BORDER_COLOUR = "#999999";
const [DARK, PALE] = ["#333333", "#777777"];

/** In pixels, from the top left. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly { x: number; y: number; width: number; height: number; fill: string }[];
  /** `y` is that of the baseline. By default a text is centred on `x`. */
  readonly texts: readonly {
    x: number;
    y: number;
    text: string;
    colour: string;
    anchor?: "start" | "end";
    isBold?: boolean;
  }[];
}

function fillsFor(colour: string): Record<ChartCell["kind"], string> {
  return { own: colour, idle: "#d6d6d6", free: "#ffffff" };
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
  const fills = fillsFor(colour);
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
      anchor: "end" as const,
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

/** For a file, which has no note beside it: the drawing with a line that says what it shows. */
export function keyedDrawingOf(picture: Picture, mostPixels: number): Drawing {
  const { width, height, boxes, texts } = drawingOf(picture, mostPixels);
  const { keys, rows } = picture.chart;
  const fills = fillsFor(picture.colour);
  const kinds = (["own", "idle"] as const).filter((kind) =>
    rows.some(({ cells }) => cells.some((cell) => cell.kind === kind)),
  );
  const words = [...kinds.map((kind) => keys[kind]), `(numbers are ${keys.number}s)`];
  const startOf = (place: number): number =>
    words
      .slice(0, place)
      .reduce((x, word) => x + 2 * KEY_PIXELS + KEY_CHARACTER_WIDTH * word.length, 1);
  const keyBoxes = kinds.map((kind, place) => ({
    x: startOf(place),
    y: height,
    width: KEY_PIXELS,
    height: KEY_PIXELS,
    fill: fills[kind],
  }));
  const keyTexts = words.map((text, place) => ({
    x: startOf(place) + (place < kinds.length ? KEY_PIXELS + 4 : 0),
    y: height + KEY_PIXELS - 1,
    text,
    colour: DARK,
    anchor: "start" as const,
  }));
  return {
    width,
    height: height + KEY_PIXELS + 4,
    boxes: [...boxes, ...keyBoxes],
    texts: [...texts, ...keyTexts],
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
    ({ x, y, text, colour, anchor, isBold }) =>
      `<text x="${x}" y="${y}" fill="${colour}"${anchor ? ` text-anchor="${anchor}"` : ""}${isBold ? ' font-weight="bold"' : ""}>${escapeText(text)}</text>`,
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${attributes} viewBox="0 0 ${width} ${height}" role="img" aria-label="Marked in ${escapeText(chart.columnName)} ${marked.join(", ")}">`,
    `<g stroke="${BORDER_COLOUR}" stroke-width="0.6">${rectangles.join("")}</g>`,
    `<g font-family="Arial, Helvetica, sans-serif" font-size="${PICTURE_FONT_PIXELS}" text-anchor="middle">${words.join("")}</g></svg>`,
  ].join("");
}
