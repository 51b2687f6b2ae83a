// What all figures share. A figure is plain data for Plotly.
import type { Interval } from "../results.js";
import { escapeText } from "./markup.js";

export interface Figure {
  readonly data: readonly object[];
  readonly layout: object;
}

export const AXIS = {
  gridcolor: "#e2e2e2",
  linecolor: "#555",
  mirror: true,
  showline: true,
  zeroline: false,
  automargin: true,
};
export const LEGEND = { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" };
export const LAYOUT = {
  font: { family: "system-ui, sans-serif", size: 13 },
  margin: { l: 60, r: 20, t: 30, b: 50 },
};

/** Plotly reads tags and entities in its labels, and %{…} in its hover text. */
export function label(text: string): string {
  return escapeText(text).replaceAll("%", "&#37;");
}

export function errorBars(
  values: readonly number[],
  intervals: readonly Interval[],
  colour: string,
): object {
  return {
    type: "data",
    array: intervals.map(({ high }, index) => high - values[index]),
    arrayminus: intervals.map(({ low }, index) => values[index] - low),
    color: colour,
    thickness: 1,
    width: 3,
  };
}
