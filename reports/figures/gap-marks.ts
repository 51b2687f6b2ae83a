// Marks for the values that a plot against a sweep lacks. They stand in bands beyond the scale.
import type { Interval } from "../results.js";
import type { Axis, Layout, Trace } from "./figure.js";
import { label, legendKey, ticksWithin } from "./plotly.js";

/** Where the missing value lies, if that is known. */
export type Side = "above" | "below" | "unknown";

export interface Gap {
  readonly side: Side;
  /** Its entry in the legend. */
  readonly meaning: string;
  readonly detail: string;
}

export interface PlacedGap extends Gap {
  readonly x: number;
  readonly variant: string;
  readonly colour: string;
}

const SYMBOLS = { above: "triangle-up-open", below: "triangle-down-open", unknown: "x-thin-open" };
const MARKER = { size: 9, line: { width: 1.5 } };
/** Of the plot's height. */
const BAND_SHARE = 0.09;
const MARGIN_SHARE = 0.05;

const isOnTop = ({ side }: Gap): boolean => side === "above";

export function gapTraces(gaps: readonly PlacedGap[]): Trace[] {
  const keys = new Map(gaps.map(({ meaning, side }) => [meaning, SYMBOLS[side]]));
  return [
    {
      mode: "markers",
      showlegend: false,
      hoverinfo: "text",
      yaxis: "y2",
      x: gaps.map(({ x }) => x),
      y: gaps.map((gap) => (isOnTop(gap) ? 1 - BAND_SHARE / 2 : BAND_SHARE / 2)),
      text: gaps.map(({ variant, detail }) => label(`${variant}: ${detail}`)),
      marker: {
        ...MARKER,
        symbol: gaps.map(({ side }) => SYMBOLS[side]),
        color: gaps.map(({ colour }) => colour),
      },
    },
    ...[...keys].map(([meaning, symbol]) =>
      legendKey(meaning, { ...MARKER, symbol, color: "#555" }),
    ),
  ];
}

/** The bands, and a scale that ends before them, so that no mark seems to have a value. */
export function gapLayout(
  gaps: readonly Gap[],
  shown: readonly Interval[],
  yAxis: Axis,
): Pick<Layout, "yaxis" | "yaxis2" | "shapes"> {
  const least = shown.reduce((value, { low }) => Math.min(value, low), Infinity);
  const most = shown.reduce((value, { high }) => Math.max(value, high), -Infinity);
  const margin = MARGIN_SHARE * (most - least) || 0.5;
  const [low, high] = shown.length > 0 ? [least - margin, most + margin] : [0, 1];
  const [top, bottom] = [true, false].map((wanted) =>
    gaps.some((gap) => isOnTop(gap) === wanted) ? BAND_SHARE : 0,
  );
  const whole = (high - low) / (1 - top - bottom);
  const tickvals = shown.length > 0 ? ticksWithin(low, high) : [];
  const bands = [
    [0, bottom],
    [1 - top, 1],
  ].filter(([from, to]) => to > from);
  return {
    yaxis: {
      ...yAxis,
      range: [low - bottom * whole, high + top * whole],
      tickvals,
      ticktext: tickvals.map((tick) => String(tick).replace("-", "−")),
    },
    yaxis2: { overlaying: "y", range: [0, 1], fixedrange: true, visible: false },
    shapes: bands.map(([y0, y1]) => ({
      type: "rect",
      xref: "paper",
      yref: "paper",
      x0: 0,
      x1: 1,
      y0,
      y1,
      layer: "below",
      fillcolor: "#eee",
      line: { width: 0 },
    })),
  };
}
