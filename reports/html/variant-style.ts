import type { OverlaidVariant } from "../overlay.js";
import type { Results } from "../results.js";

/** The colour-blind-safe colours of Okabe and Ito, with the pale yellow darkened. */
const COLOURS = [
  "#000000",
  "#e69f00",
  "#56b4e9",
  "#009e73",
  "#0072b2",
  "#d55e00",
  "#cc79a7",
  "#8f8400",
];
// Lists of different lengths give each of many variants a look of its own, also in grey print.
const MARKERS = ["circle", "square", "diamond", "cross", "x", "star", "triangle-up"];
const DASHES = ["solid", "7px,3px", "2px,2px", "8px,2px,2px,2px", "13px,4px"];

export interface VariantStyle {
  readonly colour: string;
  readonly marker: string;
  readonly dash: string;
}

export function variantStyle(index: number): VariantStyle {
  return {
    colour: COLOURS[index % COLOURS.length],
    marker: MARKERS[index % MARKERS.length],
    dash: DASHES[index % DASHES.length],
  };
}

/** A variant has its look in every figure. In an overlay it keeps colour and marker, and its run has the dash. */
export function styleOf(results: Results, variant: string): VariantStyle {
  const variants: readonly Partial<OverlaidVariant>[] = results.variants;
  const index = variants.findIndex(({ name }) => name === variant);
  const { origin } = variants[index];
  const isCrossed =
    variants.some((one) => one.origin?.variant) &&
    variants.every((one) => (one.origin?.run ?? 0) < DASHES.length);
  return origin && isCrossed
    ? { ...variantStyle(origin.variant), dash: DASHES[origin.run] }
    : variantStyle(index);
}
