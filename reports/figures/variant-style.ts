import type { ShownResults } from "../presentation.js";
import type { ColourScale } from "./figure.js";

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
export const DASHES = ["solid", "7px,3px", "2px,2px", "8px,2px,2px,2px", "13px,4px"];

export const DISTINCT_COLOURS = COLOURS.length;

/** Viridis (Smith and van der Walt), which also rises steadily in grey. */
export const RISING_COLOURS: ColourScale = [
  [0, "#440154"],
  [0.25, "#3b528b"],
  [0.5, "#21918c"],
  [0.75, "#5ec962"],
  [1, "#fde725"],
];

export function colourAt(scale: ColourScale, share: number): string {
  const within = Math.min(Math.max(share, 0), 1);
  const end = Math.max(
    scale.findIndex(([edge]) => edge >= within),
    1,
  );
  const [[from, first], [to, second]] = [scale[end - 1], scale[end]];
  const channels = [1, 3, 5].map((at) => {
    const [low, high] = [first, second].map((colour) => parseInt(colour.slice(at, at + 2), 16));
    return Math.round(low + ((high - low) * (within - from)) / (to - from));
  });
  return `#${channels.map((level) => level.toString(16).padStart(2, "0")).join("")}`;
}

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
export function styleOf(
  { variants }: Pick<ShownResults, "variants">,
  variant: string,
): VariantStyle {
  const index = variants.findIndex(({ name }) => name === variant);
  const { origin, place = index } = variants[index];
  const isCrossed =
    variants.some((one) => one.origin?.variant) &&
    variants.every((one) => (one.origin?.run ?? 0) < DASHES.length);
  return origin && isCrossed
    ? { ...variantStyle(origin.variant), dash: DASHES[origin.run] }
    : variantStyle(place);
}
