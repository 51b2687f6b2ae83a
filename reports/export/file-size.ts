import type { Figure } from "../figures/figure.js";
import { COLUMN_MM } from "../plot-settings.js";

/** At this scale a figure's text has 8 points, whatever its width. */
export const PIXELS_PER_MM = 406 / COLUMN_MM;

export interface FileSize {
  readonly widthMm: number;
  readonly heightMm?: number;
}

/** Only curves can have any height. Other figures need room for their rows. */
export function heightMmFor({ shrinks }: Figure, { heightMm }: FileSize): number | undefined {
  return shrinks ? heightMm : undefined;
}
