// Users' own points, and closed forms, beside the simulated curves.
import { distinctVariants, type ShownResults } from "../presentation.js";
import type { Reference } from "../reference.js";
import { keysOf, valueLabel } from "../sweep.js";
import type { Looks } from "./curve-looks.js";
import type { Trace } from "./figure.js";
import { errorBars, wrappedLabel } from "./plotly.js";
import { type VariantStyle, variantStyle } from "./variant-style.js";

const THEORY_WIDTH = 0.8;
const SHARED_THEORY_COLOUR = "#777777";
/** Closed forms that several curves share are told apart by these. */
const THEORY_DASHES = ["solid", "5px,2px", "1px,2px", "8px,2px,1px,2px"];

function coordinatesOf({ name, points }: Reference): Trace {
  return {
    name: wrappedLabel(name),
    mode: "lines",
    hoverinfo: "x+y+name",
    x: points.map(({ snrDb }) => snrDb),
    y: points.map(({ value }) => value),
  };
}

/** Open markers tell a user's points from simulated ones. */
function pointsTrace(reference: Reference, { colour, marker }: VariantStyle): Trace {
  const values = reference.points.map(({ value }) => value);
  const intervals = reference.points.map(({ value, low = value, high = value }) => ({ low, high }));
  return {
    ...coordinatesOf(reference),
    mode: "markers",
    ...(intervals.some(({ low, high }) => low < high) && {
      error_y: errorBars(values, intervals, colour),
    }),
    marker: { color: colour, symbol: `${marker}-open`, size: 9, line: { width: 1.5 } },
  };
}

/** A file's rows may be in any order. One point makes no line. */
function lineTrace(reference: Reference, style: VariantStyle): Trace {
  if (reference.points.length < 2) return pointsTrace(reference, style);
  const points = reference.points.toSorted((a, b) => a.snrDb - b.snrDb);
  return {
    ...coordinatesOf({ ...reference, points }),
    line: { color: style.colour, dash: style.dash, width: 1.6 },
  };
}

/** A thin line with its curve's colour and dash, or grey if it has several. Each name is in the legend once. */
function theoryTraces(forms: readonly Reference[], lookOf: Looks["lookOf"]): Trace[] {
  const names = [...new Set(forms.map(({ name }) => name))];
  const stylesOf = ({ theoryOf = [], sweepValue }: Reference): VariantStyle[] =>
    theoryOf.map((variant) => lookOf({ variant, sweepValue }).style);
  return names.flatMap((name, place) => {
    const lineFor = (styles: readonly VariantStyle[]): Trace["line"] => ({
      color: styles.every(({ colour }) => colour === styles[0].colour)
        ? styles[0].colour
        : SHARED_THEORY_COLOUR,
      dash: styles.every(({ dash }) => dash === styles[0].dash)
        ? styles[0].dash
        : THEORY_DASHES[place % THEORY_DASHES.length],
      width: THEORY_WIDTH,
    });
    const own = forms.filter((form) => form.name === name);
    const legendgroup = `closed form ${name}`;
    return [
      ...own.map((form) => ({
        ...coordinatesOf(form),
        line: lineFor(stylesOf(form)),
        legendgroup,
        showlegend: false,
      })),
      {
        ...coordinatesOf(own[0]),
        x: [null],
        y: [null],
        line: lineFor(own.flatMap(stylesOf)),
        legendgroup,
      },
    ];
  });
}

export function referenceTraces(
  results: ShownResults,
  references: readonly Reference[],
  lookOf: Looks["lookOf"],
): Trace[] {
  const draw = results.scenario.plot?.references === "lines" ? lineTrace : pointsTrace;
  const [firstFree, keys] = [results.places ?? distinctVariants(results).length, keysOf(results)];
  return [
    ...references
      .filter(({ theoryOf }) => !theoryOf)
      .map((reference, index) => {
        const { name, sweepValue } = reference;
        const style = variantStyle(firstFree + index);
        const isOfOneValue = keys.length > 0 && sweepValue !== undefined;
        return draw(
          isOfOneValue
            ? { ...reference, name: `${name}, ${valueLabel(keys, sweepValue)}` }
            : reference,
          style,
        );
      }),
    ...theoryTraces(
      references.filter(({ theoryOf }) => theoryOf),
      lookOf,
    ),
  ];
}
