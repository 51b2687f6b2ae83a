// How the curves of one plot are told apart, from two variants to hundreds of values of a sweep.
import { distinctVariants, type ShownResults } from "../presentation.js";
import type { Curve } from "../results.js";
import { keysOf, type SweptKey } from "../sweep.js";
import type { Trace } from "./figure.js";
import { series } from "./plotly.js";
import {
  colourAt,
  DASHES,
  DISTINCT_COLOURS,
  RISING_COLOURS,
  styleOf,
  type VariantStyle,
  variantStyle,
} from "./variant-style.js";

/** With more curves than this, lines and markers are thinner. */
const UNCROWDED_CURVES = 16;
/** The scale's yellow end is too pale for a line. */
const DARKEST_SHARE = 0.88;
const KEY_COLOUR = "#555555";

export type Case = Pick<Curve, "variant" | "sweepValue">;

export interface Look {
  readonly name: string;
  readonly style: VariantStyle;
  /** A click on the legend hides all curves of a group. */
  readonly group: string;
  readonly isInLegend: boolean;
  readonly isCrowded: boolean;
}

export interface Looks {
  readonly lookOf: (one: Case) => Look;
  /** Entries of the legend that stand for several curves. */
  readonly keys: readonly Trace[];
}

/** One way in which curves differ: by variant, or by a swept key. */
interface Dimension {
  readonly labels: readonly string[];
  readonly styles: readonly VariantStyle[];
  /** Whether a place has an entry in the legend. */
  isListed(place: number): boolean;
  placeOf(one: Case): number;
}

function variantDimension(results: ShownResults): Dimension {
  const variants = distinctVariants(results);
  const names = variants.map(({ name }) => name);
  return {
    // The name of a scenario's only variant would tell a reader nothing.
    labels: names.join() === "default" ? ["simulated"] : names,
    styles: names.map((name) => styleOf({ variants }, name)),
    isListed: () => true,
    placeOf: ({ variant }) => names.indexOf(variant),
  };
}

/** Many numbers get a scale of colours, of which the legend lists a few. */
function keyDimension(key: SweptKey): Dimension {
  const { values } = key;
  const isScale = key.isNumeric && values.length > DISTINCT_COLOURS;
  const rising = values.toSorted((a, b) => Number(a) - Number(b));
  const rankOf = (place: number): number => rising.indexOf(values[place]);
  const step = isScale ? Math.ceil((values.length - 1) / (DISTINCT_COLOURS - 1)) : 1;
  const onScale = (place: number): VariantStyle => ({
    ...variantStyle(0),
    colour: colourAt(RISING_COLOURS, (DARKEST_SHARE * rankOf(place)) / (values.length - 1)),
  });
  return {
    labels: values.map((_, place) => key.labelOf(place)),
    styles: values.map((_, place) => (isScale ? onScale(place) : variantStyle(place))),
    isListed: (place) => !isScale || rankOf(place) % step === 0,
    placeOf: ({ sweepValue }) => key.placeAt(sweepValue),
  };
}

/** Every pair of their places. */
function crossed(first: Dimension, second: Dimension): Dimension {
  const labels = first.labels.flatMap((one) => second.labels.map((other) => `${one}, ${other}`));
  return {
    labels,
    styles: labels.map((_, place) => variantStyle(place)),
    isListed: () => true,
    placeOf: (one) => first.placeOf(one) * second.labels.length + second.placeOf(one),
  };
}

/** Whether the legend lists only some of the values of the sweep. */
export function hasColourScale(results: ShownResults): boolean {
  const [byColour] = dimensionsOf(results);
  return byColour.labels.some((_, place) => !byColour.isListed(place));
}

/** The one that has the colours comes first. A variant keeps its own while dashes are enough for the rest. */
function dimensionsOf(
  results: ShownResults,
  keys: readonly SweptKey[] = keysOf(results),
): Dimension[] {
  const variants = variantDimension(results);
  const swept = keys.map(keyDimension).sort((a, b) => b.labels.length - a.labels.length);
  if (swept.length === 0) return [variants];
  if (variants.labels.length === 1) return swept;
  const values = swept.reduce((count, { labels }) => count * labels.length, 1);
  return values <= DASHES.length ? [variants, ...swept] : [...swept, variants];
}

/** `keys` are the swept keys that the curves differ by. */
export function looksOf(results: ShownResults, keys: readonly SweptKey[] = keysOf(results)): Looks {
  const [byColour, ...rest] = dimensionsOf(results, keys);
  const byDash = rest.length > 0 ? rest.reduce(crossed) : undefined;
  const isCrowded = byColour.labels.length * (byDash?.labels.length ?? 1) > UNCROWDED_CURVES;
  const lookOf = (one: Case): Look => {
    const place = byColour.placeOf(one);
    const [group, style] = [byColour.labels[place], byColour.styles[place]];
    if (!byDash)
      return { name: group, group, style, isCrowded, isInLegend: byColour.isListed(place) };
    const other = byDash.placeOf(one);
    return {
      name: `${group}, ${byDash.labels[other]}`,
      group,
      style: { ...variantStyle(other), colour: style.colour },
      isCrowded,
      isInLegend: false,
    };
  };
  if (!byDash) return { lookOf, keys: [] };
  const keyFor = (name: string, style: VariantStyle): Trace => ({
    ...series(name, style),
    x: [null],
    y: [null],
  });
  const colourKeys = byColour.labels.flatMap((name, place) =>
    byColour.isListed(place)
      ? {
          ...keyFor(name, { ...byColour.styles[place], dash: "solid" }),
          mode: "lines",
          legendgroup: name,
        }
      : [],
  );
  const dashKeys = byDash.labels.map((name, place) =>
    keyFor(name, { ...variantStyle(place), colour: KEY_COLOUR }),
  );
  return { lookOf, keys: [...colourKeys, ...dashKeys] };
}

/** In a crowd, the curves that the legend names stand out. */
export function lookedAt({ name, style, group, isInLegend, isCrowded }: Look): Trace {
  const trace = { ...series(name, style), legendgroup: group, showlegend: isInLegend };
  if (!isCrowded) return trace;
  return {
    ...trace,
    line: { ...trace.line, width: isInLegend ? 1.8 : 0.8 },
    marker: { ...trace.marker, size: isInLegend ? 5 : 3 },
  };
}
