// The SNR needed, the gain, or a compared value, against the swept key.
import type { Interval, Metric, Results } from "../results.js";
import { slicesOf } from "../sweep.js";
import { readingsAt } from "../values.js";
import { type Standing, standings } from "../verdict.js";
import { formatSweepValue, formatTarget, metricName } from "../wording.js";
import { axisTitle } from "./figures.js";
import { AXIS, errorBars, type Figure, label, LAYOUT, LEGEND } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

type Reading = (Interval & { readonly value: number }) | undefined;

function standingOf(results: Results, target: number, name: string): Standing | undefined {
  return standings(results, target).find(({ variant }) => variant === name);
}

export function sweptValueFigure(results: Results, metric: Metric, snrDb: number): Figure {
  return againstSweep(
    results,
    { title: { text: `${axisTitle(metric)} at ${snrDb} dB` }, rangemode: "tozero" },
    (slice, name) => readingsAt(slice, snrDb).find(({ variant }) => variant === name)?.point,
  );
}

export function neededSnrFigure(results: Results, target: number): Figure {
  const title = `SNR for ${formatTarget(target)} ${metricName(results.scenario.compare.metric)} (dB)`;
  return againstSweep(results, { title: { text: label(title) } }, (slice, name) => {
    const crossing = standingOf(slice, target, name)?.crossing;
    return crossing && { ...crossing, value: crossing.snrDb };
  });
}

export function sweptGainFigure(results: Results, target: number): Figure {
  const title = `Gain over ${results.scenario.compare.baseline} at ${formatTarget(target)} (dB)`;
  const axis = {
    title: { text: label(title) },
    rangemode: "tozero",
    zeroline: true,
    zerolinecolor: "#555",
  };
  return againstSweep(results, axis, (slice, name) => {
    const comparison = standingOf(slice, target, name)?.comparison;
    return comparison && { ...comparison, value: comparison.gainDb };
  });
}

/** Numbers get a true scale. Any other values are evenly spaced, with the variants side by side. */
function againstSweep(
  results: Results,
  yAxis: object,
  read: (slice: Results, variant: string) => Reading,
): Figure {
  const slices = slicesOf(results);
  const numeric = slices.every(({ value }) => typeof value === "number");
  const columns = slices
    .map(({ value, results: slice }, index) => ({
      x: numeric ? Number(value) : index,
      text: label(formatSweepValue(value)),
      slice,
    }))
    .sort((a, b) => a.x - b.x);
  const { variants } = slices[0].results;
  const data = variants.flatMap(({ name }, index) => {
    const { colour, marker, dash } = variantStyle(index);
    const readings = columns.map(({ slice }) => read(slice, name));
    if (!readings.some(Boolean)) return [];
    const known = readings.map((reading) => reading ?? { value: 0, low: 0, high: 0 });
    return {
      name: label(name),
      mode: numeric ? "lines+markers" : "markers",
      hoverinfo: "y+name",
      x: columns.map(({ x }) => (numeric ? x : x + (0.5 * (index + 0.5)) / variants.length - 0.25)),
      y: readings.map((reading) => reading?.value ?? null),
      error_y: errorBars(
        known.map(({ value }) => value),
        known,
        colour,
      ),
      line: { color: colour, dash, width: 1.6 },
      marker: { color: colour, symbol: marker, size: 8 },
    };
  });
  const margin = numeric ? 0.05 * (columns[columns.length - 1].x - columns[0].x) || 1 : 0.5;
  return {
    data,
    layout: {
      ...LAYOUT,
      height: 380,
      showlegend: variants.length > 1,
      legend: LEGEND,
      xaxis: {
        ...AXIS,
        title: { text: label(results.scenario.sweep?.key ?? "") },
        range: [columns[0].x - margin, columns[columns.length - 1].x + margin],
        tickvals: columns.map(({ x }) => x),
        ticktext: columns.map(({ text }) => text),
      },
      yaxis: { ...AXIS, ...yAxis, hoverformat: ".2f" },
    },
  };
}
