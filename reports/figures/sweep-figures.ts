// The SNR needed, the gain, or a compared value, against the swept key.
import { distinctVariants, type ShownResults } from "../presentation.js";
import type { Interval, Metric, Results } from "../results.js";
import { keysOf, slicesOf } from "../sweep.js";
import { readingsAt } from "../values.js";
import { gainGap, standings } from "../verdict.js";
import { formatTarget, metricName } from "../wording.js";
import { axisTitle } from "./curve-figures.js";
import { lookedAt, looksOf } from "./curve-looks.js";
import type { Axis, Figure } from "./figure.js";
import { gainTitle } from "./gain-figure.js";
import { type Gap, gapLayout, gapTraces, type PlacedGap } from "./gap-marks.js";
import { axis, errorBars, LAYOUT, TICK_CHARACTERS, wrappedLabel, ZERO_LINE } from "./plotly.js";

type Reading = Interval & { readonly value: number };

const NEEDED_MEANINGS = {
  above: "target not reached",
  below: "met at the lowest SNR",
  unknown: "too few trials to tell",
};
const GAIN_MEANINGS = {
  above: "better, gain unknown",
  below: "worse, loss unknown",
  unknown: "no verdict",
};
/** Of the axis: how far apart the marks of two variants stand. */
const MARK_STEP = 0.035;

/** With more numbers than this, the axis has round ticks in place of one for each. */
const MOST_TICKED_VALUES = 8;

/** What one value of the sweep gives, by variant. A variant that is left out is not drawn there. */
type Reader = (slice: Results) => (readonly [string, Reading | Gap])[];

const NOT_MEASURED: Gap = { side: "unknown", meaning: "not measured", detail: "not measured" };

export function sweptValueFigure(results: ShownResults, metric: Metric, snrDb: number): Figure {
  const yAxis = axis(`${axisTitle(metric)} at ${snrDb} dB`, { rangemode: "tozero" });
  return againstSweep(results, `${metric.name} at ${snrDb} dB`, yAxis, (slice) => {
    const readings = readingsAt(slice, snrDb);
    return slice.variants.map(({ name }) => [
      name,
      readings.find(({ variant }) => variant === name)?.point ?? NOT_MEASURED,
    ]);
  });
}

export function neededSnrFigure(results: ShownResults, target: number): Figure {
  const title = `SNR for ${formatTarget(target)} ${metricName(results.scenario.compare.metric)} (dB)`;
  return againstSweep(results, `snr at ${target}`, axis(title), (slice) =>
    standings(slice, target).map(({ variant, crossing, beyond, gap = "" }) => {
      const side = beyond ?? "unknown";
      return [
        variant,
        crossing
          ? { ...crossing, value: crossing.snrDb }
          : { side, meaning: NEEDED_MEANINGS[side], detail: gap },
      ];
    }),
  );
}

export function sweptGainFigure(results: ShownResults, target: number): Figure {
  const gainAxis = axis(gainTitle(results, target), { ...ZERO_LINE, rangemode: "tozero" });
  return againstSweep(results, `gain at ${target}`, gainAxis, (slice) => {
    const rows = standings(slice, target);
    return rows
      .filter(({ verdict }) => verdict !== "baseline")
      .map((row) => {
        const { variant, comparison, verdict, gainBound } = row;
        if (comparison) return [variant, { ...comparison, value: comparison.gainDb }];
        const side = verdict === "better" ? "above" : verdict === "worse" ? "below" : "unknown";
        const detail = `${gainBound ? `${gainBound} dB, ` : ""}${gainGap(row, rows)}`;
        return [variant, { side, meaning: GAIN_MEANINGS[side], detail }];
      });
  });
}

/**
 * Numbers get a true scale. Any other values are evenly spaced, with the variants side by side. Of two
 * swept keys the first has the axis, and each value of the second a line.
 */
function againstSweep(
  results: ShownResults,
  figureName: string,
  yAxis: Axis,
  read: Reader,
): Figure {
  const [key, ...otherKeys] = keysOf(results);
  const { isNumeric } = key;
  const xs = key.values.map((value, place) => (isNumeric ? Number(value) : place));
  const [first, last] = [Math.min(...xs), Math.max(...xs)];
  const { lookOf, keys } = looksOf(results, otherKeys);
  const order = distinctVariants(results).map(({ name }) => name);
  const cells = slicesOf(results).flatMap(({ value: sweepValue, results: slice }) =>
    read(slice)
      .sort(([a], [b]) => order.indexOf(a) - order.indexOf(b))
      .map(([variant, cell]) => ({
        x: xs[key.placeAt(sweepValue)],
        look: lookOf({ variant, sweepValue }),
        cell,
      })),
  );
  const lines = [...new Set(cells.map(({ look }) => look.name))];
  const placeOf = (x: number, line: string): number =>
    isNumeric ? x : x + (0.5 * (lines.indexOf(line) + 0.5)) / lines.length - 0.25;
  const data = lines.map((line) => {
    const own = cells.filter(({ look }) => look.name === line).sort((a, b) => a.x - b.x);
    const known = own.map(({ cell }) => ("value" in cell ? cell : { value: 0, low: 0, high: 0 }));
    return {
      ...lookedAt(own[0].look),
      mode: isNumeric ? "lines+markers" : "markers",
      x: own.map(({ x }) => placeOf(x, line)),
      y: own.map(({ cell }) => ("value" in cell ? cell.value : null)),
      error_y: errorBars(
        known.map(({ value }) => value),
        known,
        own[0].look.style.colour,
      ),
    };
  });
  const gaps = xs.flatMap((x) => {
    const own = cells.flatMap(({ cell, look, ...at }) =>
      at.x === x && "side" in cell ? { cell, look } : [],
    );
    // The marks at one value stand side by side, and nearer to it than to the next.
    const nearest = Math.min(...xs.map((other) => Math.abs(other - x) || Infinity));
    const step = Math.min(MARK_STEP * (last - first || 2), (0.8 * nearest) / own.length);
    return own.map(({ cell, look }, place): PlacedGap => ({
      ...cell,
      variant: look.name,
      x: isNumeric ? x + step * (place - (own.length - 1) / 2) : placeOf(x, look.name),
      colour: look.style.colour,
    }));
  });
  const margin = isNumeric ? 0.05 * (last - first) || 1 : 0.5;
  const overhang = gaps.reduce((most, { x }) => Math.max(most, first - x, x - last), 0);
  const reach = margin + (isNumeric ? overhang : 0);
  const yaxis = { ...yAxis, hoverformat: ".2f" };
  const shown = [
    ...cells.flatMap(({ cell }) => ("value" in cell ? cell : [])),
    ...(yAxis.rangemode === "tozero" ? [{ low: 0, high: 0 }] : []),
  ];
  const ticks = {
    tickvals: xs,
    ticktext: xs.map((_, place) => wrappedLabel(key.textOf(place), TICK_CHARACTERS)),
  };
  return {
    name: figureName,
    shrinks: true,
    data: [
      ...data,
      ...keys.filter(
        ({ legendgroup }) => !legendgroup || data.some((one) => one.legendgroup === legendgroup),
      ),
      ...(gaps.length > 0 ? gapTraces(gaps) : []),
    ],
    layout: {
      ...LAYOUT,
      height: 360,
      showlegend: order.length > 1 || otherKeys.length > 0 || gaps.length > 0,
      xaxis: axis(key.title, {
        range: [first - reach, last + reach],
        ...(!(isNumeric && xs.length > MOST_TICKED_VALUES) && ticks),
      }),
      yaxis,
      ...(gaps.length > 0 && gapLayout(gaps, shown, yaxis)),
    },
  };
}
