// The few shapes that the manual's pictures are made of. Each returns SVG text, or a list of such.

export const WIDTH = 720;
export const INK = "#1a1a1a";
export const MUTED = "#555";
export const WHITE = "#fff";
export const GREY = "#dcdcdc";
/** Tints of Okabe and Ito's colour-blind-safe palette, light enough for black text. */
export const COLOURS = ["#7cc4ee", "#f2b84b", "#6fcfb0", "#e3a6c8", "#f3ea75"];
export const [BLUE, ORANGE] = COLOURS;

const attributesOf = (values) =>
  Object.entries(values)
    .map(([name, value]) => ` ${name}="${typeof value === "number" ? +value.toFixed(1) : value}"`)
    .join("");

/** `y` is the baseline. */
export const text = (x, y, words, style = {}) =>
  `<text${attributesOf({ x, y, ...style })}>${words}</text>`;

export const centred = (x, y, words, style = {}) =>
  text(x, y, words, { "text-anchor": "middle", ...style });

export const note = (x, y, words, anchor = "start") =>
  text(x, y, words, { "text-anchor": anchor, fill: MUTED, "font-size": 12 });

export const box = (x, y, width, height, fill, style = {}) =>
  `<rect${attributesOf({ x, y, width, height, fill, stroke: "#888", ...style })}/>`;

export const line = (path, style = {}) =>
  `<path${attributesOf({ d: path, fill: "none", stroke: INK, ...style })}/>`;

export const heading = (x, y, name, remark = "") =>
  text(x, y, `<tspan font-weight="bold">${name}</tspan>${remark && ` ${remark}`}`);

/** `cellAt(column, row)` gives `{ fill, label }`, or nothing for an empty cell. */
export function cells(x, y, { columns, rows, width, height }, cellAt) {
  return Array.from({ length: columns * rows }, (_, index) => {
    const [column, row] = [index % columns, Math.floor(index / columns)];
    const { fill = WHITE, label } = cellAt(column, row) ?? {};
    const [left, top] = [x + column * width, y + row * height];
    return [
      box(left, top, width, height, fill),
      label === undefined
        ? []
        : centred(left + width / 2, top + height / 2 + 4, label, { "font-size": 12 }),
    ];
  });
}

/** The numbers from 0 along a row of columns. */
export const columnNumbers = (x, y, { columns, width }) =>
  Array.from({ length: columns }, (_, column) =>
    note(x + (column + 0.5) * width, y, column, "middle"),
  );

/** Each entry is [x, fill, words]. */
export const legend = (y, entries) =>
  entries.map(([x, fill, words]) => [box(x, y - 11, 13, 13, fill), note(x + 19, y, words)]);

/** The white ground keeps a picture readable on a dark page. */
export function picture(title, height, shapes) {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width: WIDTH,
    height,
    viewBox: `0 0 ${WIDTH} ${height}`,
    role: "img",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": 13,
    fill: INK,
  };
  const ground = box(0, 0, WIDTH, height, WHITE, { stroke: "none", rx: 6 });
  const parts = [`<svg${attributesOf(root)}>`, `<title>${title}</title>`, ground, shapes];
  return `${parts.flat(Infinity).join("\n")}\n</svg>\n`;
}
