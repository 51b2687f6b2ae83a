// The report of a sweep: all curves in one plot, one table, and each value's own plots folded away.
import { isDeepStrictEqual } from "node:util";
import { neededSnrFigure, sweptValueFigure } from "../figures/sweep-figures.js";
import { distinctVariants, type Presentation, type ShownResults } from "../presentation.js";
import type { Reference } from "../reference.js";
import { keysOf, type Slice, slicesOf, sweepsAlong } from "../sweep.js";
import { comparedValue, middleSnr, simulatedSnrs } from "../values.js";
import { curvesOf } from "../verdict.js";
import { formatList, formatTarget } from "../wording.js";
import { type Canvas, gainPlots, mainCurves } from "./curve-sections.js";
import { measuredSections, setUpSections } from "./detail-sections.js";
import { html, type Markup } from "./markup.js";
import { folded, leading, note, paired, type Plot, plotFor } from "./page.js";

/** More curves than these are a haze, and the SNR needed says it better. */
const MOST_LEADING_CURVES = 120;
const MOST_LISTED_VALUES = 8;

function isHaze({ variants }: ShownResults): boolean {
  return variants.length > MOST_LEADING_CURVES;
}

function neededPlots(results: ShownResults, plot: Plot): Markup | undefined {
  if (comparedValue(results)) return undefined;
  const { metric, targets } = results.scenario.compare;
  const crossed = targets.filter((target) =>
    curvesOf(results, metric).some(({ crossings }) =>
      crossings.some((crossing) => crossing.target === target),
    ),
  );
  const figures = crossed.map((target) => neededSnrFigure(results, target));
  const uncrossed = targets.filter((target) => !crossed.includes(target));
  return html`${paired(figures.map(leading(plot)))} ${note(
    figures.some(({ layout }) => "yaxis2" in layout) &&
      "A mark in a grey band stands for a value that is missing, and the table says why.",
    uncrossed.length > 0 &&
      `No curve crosses ${formatList(uncrossed.map(formatTarget))}, so only the table shows ${uncrossed.length > 1 ? "those targets" : "that target"}.`,
  )}`;
}

/** What stands above the table. */
export function sweepLead({ plotted, references }: Presentation, plot: Plot): Markup | undefined {
  const [value, snrDb] = [comparedValue(plotted), middleSnr(plotted)];
  const curves = (): Markup => mainCurves(plotted, { plot: leading(plot), references });
  if (!value || snrDb === undefined) return isHaze(plotted) ? neededPlots(plotted, plot) : curves();
  const hasCurves =
    simulatedSnrs(plotted).length > 1 || plotted.scenario.plot?.metrics !== undefined;
  return html`${hasCurves ? curves() : undefined} ${leading(plot)(sweptValueFigure(plotted, value, snrDb))} ${note("Bars are 95% intervals.")}`;
}

/** What stands below it. */
export function sweepPlots({ plotted, compared }: Presentation, plot: Plot): Markup {
  return html`${isHaze(plotted) ? undefined : neededPlots(plotted, plot)} ${paired(gainPlots(compared, plot))}`;
}

/** Whether every value has the same mappings, grid and powers. */
function sharesSetUp(slices: readonly Slice[]): boolean {
  const setUps = slices.map(({ results }) =>
    results.variants.map(({ mapping, bands, codes, control, symbolPowersDb, grid }) => [
      mapping,
      bands,
      codes,
      control,
      symbolPowersDb,
      grid,
    ]),
  );
  return setUps.every((setUp) => isDeepStrictEqual(setUp, setUps[0]));
}

/** A part of a sweep of two keys is a sweep itself, of the first. */
function referencesIn(
  whole: ShownResults,
  { value }: Slice,
  references: readonly Reference[],
): Reference[] {
  const [first, second] = [keysOf(whole)[0], keysOf(whole).at(1)];
  return references.flatMap((reference) => {
    const { sweepValue } = reference;
    if (sweepValue === undefined) return reference;
    if (!isDeepStrictEqual(second ? second.values[second.placeAt(sweepValue)] : sweepValue, value))
      return [];
    return { ...reference, sweepValue: second && first.values[first.placeAt(sweepValue)] };
  });
}

export function sweepDetails({ plotted, references }: Presentation, plot: Plot): Markup {
  const [slices, keys] = [slicesOf(plotted), keysOf(plotted)];
  const isShared = sharesSetUp(slices);
  const key = keys[keys.length - 1];
  const parts = (keys.length > 1 ? sweepsAlong(plotted, 0) : slices).map((part, place) => {
    const canvas: Canvas = {
      plot: plotFor(part.title, plot),
      references: referencesIn(plotted, part, references),
    };
    const own = slicesOf(part.results);
    const setUp =
      !isShared && sharesSetUp(own)
        ? setUpSections(own[0].results.variants, canvas.plot)
        : undefined;
    return folded(key.labelOf(place), [
      mainCurves(part.results, canvas),
      measuredSections(part.results, canvas),
      setUp,
    ]);
  });
  const others = measuredSections(plotted, { plot, references });
  return html`<h2>Details</h2>
    ${parts.length > MOST_LISTED_VALUES ? folded(`Each value of ${key.title} on its own`, parts) : parts}
    ${others && folded("Other metrics, at all values", others)}
    ${isShared ? setUpSections(distinctVariants(plotted), plot) : undefined}`;
}
