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
const DASHES = ["solid", "dash", "dot", "dashdot", "longdash"];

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
