// A figure's curves, bars and heat maps as pgfplots commands.
import type { Axis, Coordinate, Marker, Stroke, Trace } from "../figures/figure.js";
import { colourAt } from "../figures/variant-style.js";
import { crossings, Reach } from "./clipping.js";
import { number, type Palette, points } from "./tikz.js";

/** By Plotly's symbol: the mark, how far it is turned, and how large it must be to look the same. */
const MARKS: Readonly<
  Partial<Record<string, { filled: string; open: string; turn?: number; scale?: number }>>
> = {
  circle: { filled: "*", open: "o" },
  square: { filled: "square*", open: "square", scale: 0.9 },
  diamond: { filled: "diamond*", open: "diamond", scale: 1.3 },
  cross: { filled: "+", open: "+", scale: 1.2 },
  x: { filled: "x", open: "x", scale: 1.3 },
  "x-thin": { filled: "x", open: "x", scale: 1.3 },
  star: { filled: "star", open: "asterisk", scale: 1.3 },
  "triangle-up": { filled: "triangle*", open: "triangle", scale: 1.2 },
  "triangle-down": { filled: "triangle*", open: "triangle", turn: 180, scale: 1.2 },
};

/** It breaks a line. */
const GAP = "  (nan,nan)";

export interface Panel {
  readonly palette: Palette;
  readonly xAxis: Axis;
  readonly yAxis: Axis;
}

/** On an axis of categories, a point stands at its place in the list. */
export function placesOf(
  values: readonly Coordinate[] | undefined,
  count: number,
  axis: Axis,
): (number | null)[] {
  return Array.from({ length: count }, (_, place) => {
    const value = values ? values[place] : place;
    if (axis.type === "category" || typeof value === "string") return place;
    return axis.type === "log" && value !== null && value <= 0 ? null : value;
  });
}

function strokeOptions({ width = 1, dash = "solid" }: Stroke): string[] {
  const lengths = dash
    .split(",")
    .map((length, place) => `${place % 2 === 0 ? "on" : "off"} ${points(parseFloat(length))}`);
  return [
    `line width=${points(width)}`,
    dash === "solid" ? "solid" : `dash pattern=${lengths.join(" ")}`,
  ];
}

function markOptions(symbol: string, size: number, outline?: string): string[] {
  const isOpen = symbol.endsWith("-open");
  const { filled = "*", open = "o", turn, scale = 1 } = MARKS[symbol.replace("-open", "")] ?? {};
  return [
    `mark=${isOpen ? open : filled}`,
    `mark size=${points(0.42 * scale * size)}`,
    `mark options={solid, line width=${points(1.1)}${turn ? `, rotate=${turn}` : ""}${outline ? `, draw=${outline}` : ""}}`,
  ];
}

function at<Value>(values: Value | readonly Value[], point: number): Value {
  return Array.isArray(values) ? (values as readonly Value[])[point] : (values as Value);
}

/** Of a trace at one of its points. */
export function lookOptions(
  { type, mode = "lines+markers", line, marker = {} }: Trace,
  palette: Palette,
  point = 0,
): string[] {
  const { color = "#000000", symbol = "circle", size = 6 }: Marker = marker;
  const colour = palette.nameOf(line?.color ?? at(color, point));
  if (type === "bar") return ["area legend", `fill=${colour}`, "draw=none"];
  return [
    `color=${colour}`,
    ...(mode.includes("lines") ? strokeOptions(line ?? {}) : ["only marks"]),
    ...(mode.includes("markers")
      ? markOptions(
          at(symbol, point),
          at(size, point),
          marker.line?.color && palette.nameOf(marker.line.color),
        )
      : ["no marks"]),
  ];
}

/** For `\pgfplotsset`. `interval` takes the direction of the bars. */
export const INTERVAL_STYLES = [
  `  error bars/error bar style={solid, line width=${points(0.8)}},`,
  `  error bars/error mark options={solid, rotate=90, mark size=${points(3)}, line width=${points(0.8)}},`,
  "  interval/.style={error bars/#1 dir=both, error bars/#1 explicit},",
];

/** `shift` moves a bar beside those of other traces, and `width` is its share of a category. */
export function plotCommands(
  trace: Trace,
  { palette, xAxis, yAxis }: Panel,
  bar = { shift: 0, width: 0 },
): string[] {
  const count = trace.y?.length ?? 0;
  const [xs, ys] = [placesOf(trace.x, count, xAxis), placesOf(trace.y, count, yAxis)];
  const bars = trace.error_y ?? trace.error_x;
  const direction = trace.error_y ? "y" : "x";
  const reaches = [xAxis, yAxis].map((axis) => new Reach(axis));
  const rowOf = (x: number, y: number): string => `  (${number(x + bar.shift)},${number(y)})`;
  const intervalAt = (point: number, value: number): string => {
    if (!bars) return "";
    const reach = reaches[direction === "y" ? 1 : 0];
    const [above, below] = [
      reach.clamped(value + bars.array[point]) - value,
      value - reach.clamped(value - bars.arrayminus[point]),
    ].map((length) => (direction === "y" ? `(0,${number(length)})` : `(${number(length)},0)`));
    return ` += ${above} -= ${below}`;
  };
  const rowsByLook = new Map<string, string[]>();
  for (const [point, x] of xs.entries()) {
    if (x === null) continue;
    const look = lookOptions(trace, palette, point).join(", ");
    const rows = rowsByLook.get(look) ?? [];
    const [y, lastX, lastY] = [ys[point], xs[point - 1] ?? null, ys[point - 1] ?? null];
    if (y !== null && lastX !== null && lastY !== null && trace.mode?.includes("lines"))
      rows.push(...crossings(reaches, [lastX, lastY], [x, y]).map((end) => rowOf(...end)));
    if (y !== null && reaches[0].holds(x) && reaches[1].holds(y))
      rows.push(rowOf(x, y) + intervalAt(point, direction === "y" ? y : x));
    else if (rows.length > 0 && rows.at(-1) !== GAP) rows.push(GAP);
    rowsByLook.set(look, rows);
  }
  const more = [
    ...(trace.type === "bar" ? [`ybar, bar width=${number(bar.width)}`] : []),
    ...(bars
      ? [`interval=${direction}${bars.width > 0 ? "" : ", error bars/error mark=none"}`]
      : []),
    // The legend has entries of its own.
    "forget plot",
  ];
  return [...rowsByLook]
    .filter(([, rows]) => rows.length > 0)
    .flatMap(([look, rows]) => [
      `\\addplot[${[look, ...more].join(", ")}] coordinates {`,
      ...rows,
      "};",
    ]);
}

/** Only the cells in view, with equal neighbours as one rectangle: TeX has little memory. */
export function heatMapCommands(
  { z = [], zmin = 0, zmax = 1, colorscale = [] }: Trace,
  { palette, xAxis, yAxis }: Panel,
): string[] {
  const isInView = (place: number, { range }: Axis): boolean =>
    !range || (place > Math.min(...range) && place < Math.max(...range));
  return z.flatMap((values, row) => {
    const runs: { colour: string; first: number; last: number }[] = [];
    for (const [column, value] of isInView(row, yAxis) ? values.entries() : []) {
      if (!isInView(column, xAxis)) continue;
      const colour = colourAt(colorscale, (value - zmin) / (zmax - zmin));
      const run = runs.at(-1);
      if (run?.colour === colour) run.last = column;
      else runs.push({ colour, first: column, last: column });
    }
    return runs.map(
      ({ colour, first, last }) =>
        `\\fill[${palette.nameOf(colour)}] (${first - 0.5},${row - 0.5}) rectangle (${last + 0.5},${row + 0.5});`,
    );
  });
}
