// A scenario's `plot` section: how its figures look. It changes no count.

/** One column of a paper. */
export const COLUMN_MM = 88;

export const LEGEND_PLACES = [
  "outside",
  "top-left",
  "top-right",
  "bottom-left",
  "bottom-right",
] as const;
export type LegendPlace = (typeof LEGEND_PLACES)[number];

export interface AxisSettings {
  readonly range?: readonly number[];
  readonly label?: string;
}

export interface PlotSettings {
  /** The main plot, which the next three and `legend` are for. Default: the report's first. */
  readonly figure?: string;
  readonly title?: string;
  readonly x?: AxisSettings;
  readonly y?: AxisSettings;
  /** What to show in place of a variant's name, a run's or a reference curve's. */
  readonly names?: Readonly<Record<string, string>>;
  readonly variants?: readonly string[];
  /** Those that the report leads with. */
  readonly metrics?: readonly string[];
  readonly legend?: LegendPlace;
  /** These two are of figure files. */
  readonly widthMm?: number;
  readonly heightMm?: number;
  readonly theory?: boolean;
  readonly references?: "points" | "lines";
}
