// What all figures share.
import type { Interval } from "../results.js";
import { escapeText } from "../safe-text.js";
import type { Axis, ErrorBars, Marker, Trace } from "./figure.js";
import type { VariantStyle } from "./variant-style.js";

export const FONT_PIXELS = 13;
/** What fits a phone, or a column of a paper. */
const LEGEND_CHARACTERS = 36;
export const TITLE_CHARACTERS = 40;
/** Names beside an axis leave room for the data. */
export const TICK_CHARACTERS = 20;

export const AXIS = {
  gridcolor: "#e2e2e2",
  linecolor: "#555",
  mirror: true,
  showline: true,
  zeroline: false,
  automargin: true,
};
export const ZERO_LINE = { zeroline: true, zerolinecolor: "#555" };
export const LAYOUT = {
  font: { family: "Arial, Helvetica, sans-serif", size: FONT_PIXELS, color: "#222" },
  margin: { l: 50, r: 12, t: 10, b: 44 },
  showlegend: false,
  legend: {
    orientation: "h",
    x: 0,
    y: 1.01,
    yanchor: "bottom",
    itemwidth: 44,
    traceorder: "normal",
    maxheight: 100_000,
  },
};

/** Plotly reads tags and entities in its labels, and %{…} in its hover text. */
export function label(text: string): string {
  return escapeText(text).replaceAll("%", "&#37;");
}

/** Lines end after a space or a slash if they can, but not at an equals sign. */
export function wrappedLabel(text: string, characters = LEGEND_CHARACTERS): string {
  const line = new RegExp(`.{1,${characters}}(?:[ /]|$)|.{${characters}}`, "gsu");
  return (text.replaceAll(" = ", "\u00a0=\u00a0").match(line) ?? []).map(label).join("<br>");
}

/** The lines of what `label` or `wrappedLabel` made, as they were typed. */
export function linesOf(text: string): string[] {
  return text
    .split("<br>")
    .map((line) => line.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code))));
}

export function axis(title: string, settings: Axis = {}): Axis {
  const text = wrappedLabel(title, TITLE_CHARACTERS);
  return { ...AXIS, title: { text, font: { size: FONT_PIXELS }, standoff: 8 }, ...settings };
}

export const SNR_AXIS = axis("SNR, Es/N0 (dB)", { nticks: 10 });

export function series(name: string, { colour, marker, dash }: VariantStyle): Trace {
  return {
    name: wrappedLabel(name),
    mode: "lines+markers",
    hoverinfo: "y+name",
    line: { color: colour, dash, width: 1.6 },
    marker: { color: colour, symbol: marker, size: 7 },
  };
}

/** A trace that is only its entry in the legend. */
export function legendKey(name: string, marker: Marker): Trace {
  return { name, mode: "markers", x: [null], y: [null], marker };
}

export function errorBars(
  values: readonly number[],
  intervals: readonly Interval[],
  colour: string,
): ErrorBars {
  return {
    type: "data",
    array: intervals.map(({ high }, index) => high - values[index]),
    arrayminus: intervals.map(({ low }, index) => values[index] - low),
    color: colour,
    thickness: 1,
    width: 3,
  };
}

const MOST_STEPS = 7;

/** Round numbers. */
export function ticksWithin(low: number, high: number): number[] {
  const decade = Number(`1e${Math.floor(Math.log10((high - low) / MOST_STEPS))}`);
  const step = decade * ([1, 2, 5].find((one) => one * decade * MOST_STEPS >= high - low) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, tick) =>
    Number(((first + tick) * step).toPrecision(12)),
  );
}
