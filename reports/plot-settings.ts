// A scenario's `plot` section: how its figures look. It changes no count.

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
  /** Of the main plot. */
  readonly title?: string;
  /** Of every plot against SNR. */
  readonly x?: AxisSettings;
  /** Of the main plot. */
  readonly y?: AxisSettings;
  /** What to show in place of a variant's name, a run's or a reference curve's. */
  readonly names?: Readonly<Record<string, string>>;
  readonly variants?: readonly string[];
  /** The first has the main plot. */
  readonly metrics?: readonly string[];
  readonly legend?: LegendPlace;
  /** These two are of figure files. */
  readonly widthMm?: number;
  readonly heightMm?: number;
  readonly theory?: boolean;
  readonly references?: "points" | "lines";
}
