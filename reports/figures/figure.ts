// A figure is plain data for Plotly. The keys named here are those that the pgfplots writer reads too.
import type { MappingChart } from "../mapping-chart.js";

export type Coordinate = number | string | null;

export interface Stroke {
  readonly color?: string;
  readonly width?: number;
  /** "solid", or lengths such as "7px,3px". */
  readonly dash?: string;
}

/** A list has an entry for each point. */
export interface Marker {
  readonly color?: string | readonly string[];
  readonly symbol?: string | readonly string[];
  readonly size?: number | readonly number[];
  /** Its outline. */
  readonly line?: Stroke;
  readonly [other: string]: unknown;
}

export interface ErrorBars {
  readonly array: readonly number[];
  readonly arrayminus: readonly number[];
  /** Of the caps. */
  readonly width: number;
  readonly [other: string]: unknown;
}

/** From 0 to 1, rising. */
export type ColourScale = readonly (readonly [share: number, colour: string])[];

export interface Trace {
  /** Default: points and lines. */
  readonly type?: "bar" | "heatmap";
  readonly name?: string;
  readonly mode?: string;
  readonly showlegend?: boolean;
  readonly legendgroup?: string;
  /** The upper bounds of points without errors, and their entry in the legend. */
  readonly meta?: "bound";
  /** Default: 0, 1, 2, … */
  readonly x?: readonly Coordinate[];
  readonly y?: readonly Coordinate[];
  /** "y2" for the layout's `yaxis2`, and so on. */
  readonly yaxis?: string;
  readonly line?: Stroke;
  readonly marker?: Marker;
  readonly error_x?: ErrorBars;
  readonly error_y?: ErrorBars;
  readonly z?: readonly (readonly number[])[];
  readonly zmin?: number;
  readonly zmax?: number;
  readonly colorscale?: ColourScale;
  readonly colorbar?: { readonly title: Title; readonly [other: string]: unknown };
  readonly [other: string]: unknown;
}

export interface Title {
  readonly text: string;
  readonly [other: string]: unknown;
}

export interface Axis {
  readonly title?: Title;
  readonly type?: "log" | "category";
  /** On a logarithmic axis these are exponents. */
  readonly range?: readonly number[];
  readonly rangemode?: "tozero";
  readonly autorange?: false | "reversed";
  readonly autorangeoptions?: { readonly include: readonly number[] };
  readonly tickvals?: readonly number[];
  readonly ticktext?: readonly string[];
  readonly showgrid?: boolean;
  readonly zeroline?: boolean;
  /** It lies over the first axis. Otherwise it has a panel of its own. */
  readonly overlaying?: "y";
  readonly [other: string]: unknown;
}

/** Across the whole width: a line at a value, or a band between two shares of the height. */
export interface Shape {
  readonly type: "line" | "rect";
  readonly y0: number;
  readonly y1: number;
  readonly label?: Title;
  readonly [other: string]: unknown;
}

/** `x` is a share of the width. */
export interface Annotation extends Title {
  readonly x: number;
  readonly y: number;
}

export interface Layout {
  /** It leaves out a legend above the plot, whose size only the browser knows. */
  readonly height: number;
  readonly margin: Readonly<Record<"l" | "r" | "t" | "b", number>>;
  readonly title?: Title;
  readonly showlegend: boolean;
  /** "h" stands above the plot, and "v" in the corner of its anchors. */
  readonly legend: {
    readonly orientation: string;
    readonly xanchor?: string;
    readonly yanchor: string;
    readonly [other: string]: unknown;
  };
  readonly xaxis: Axis;
  readonly [yaxis: `yaxis${string}`]: Axis | undefined;
  readonly shapes?: readonly Shape[];
  readonly annotations?: readonly Annotation[];
  readonly [other: string]: unknown;
}

interface Named {
  /** Says what it shows, and names its files. */
  readonly name: string;
  /** The report leads with it, so it gets files by default. */
  readonly leads?: boolean;
}

/** A mapping, with the user's places in a colour. */
export interface Picture extends Named {
  readonly chart: MappingChart;
  readonly colour: string;
}

export interface Figure extends Named {
  readonly data: readonly Trace[];
  readonly layout: Layout;
  /** It shows curves, and may be lower where it is narrow. */
  readonly shrinks?: boolean;
  readonly isAgainstSnr?: boolean;
  /** It is the main plot of the `plot` section, or one of the same metric. */
  readonly isStyled?: boolean;
}
