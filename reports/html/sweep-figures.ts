// The SNR needed, and the gain, against the swept key.
import type { Interval, Results } from "../results.js";
import { slicesOf } from "../sweep.js";
import { type Standing, standings } from "../verdict.js";
import { formatSweepValue, formatTarget, metricName } from "../wording.js";
import { AXIS, errorBars, type Figure, label, LAYOUT, LEGEND } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

type Reading = (Interval & { readonly db: number }) | undefined;

export function neededSnrFigure(results: Results, target: number): Figure {
  const title = `SNR for ${formatTarget(target)} ${metricName(results.scenario.compare.metric)} (dB)`;
  return againstSweep(
    results,
    target,
    { title: { text: label(title) } },
    ({ crossing }) => crossing && { ...crossing, db: crossing.snrDb },
  );
}

export function sweptGainFigure(results: Results, target: number): Figure {
  const title = `Gain over ${results.scenario.compare.baseline} at ${formatTarget(target)} (dB)`;
  const axis = {
    title: { text: label(title) },
    rangemode: "tozero",
    zeroline: true,
    zerolinecolor: "#555",
  };
  return againstSweep(
    results,
    target,
    axis,
    ({ comparison }) => comparison && { ...comparison, db: comparison.gainDb },
  );
}

/** Numbers get a true scale. Any other values are evenly spaced, with the variants side by side. */
function againstSweep(
  results: Results,
  target: number,
  yAxis: object,
  read: (standing: Standing) => Reading,
): Figure {
  const slices = slicesOf(results);
  const numeric = slices.every(({ value }) => typeof value === "number");
  const columns = slices
    .map(({ value, results: slice }, index) => ({
      x: numeric ? Number(value) : index,
      text: label(formatSweepValue(value)),
      rows: standings(slice, target),
    }))
    .sort((a, b) => a.x - b.x);
  const { variants } = slices[0].results;
  const data = variants.flatMap(({ name }, index) => {
    const { colour, marker, dash } = variantStyle(index);
    const readings = columns.map(
      ({ rows }) => rows.filter(({ variant }) => variant === name).map(read)[0],
    );
    if (!readings.some(Boolean)) return [];
    const known = readings.map((reading) => reading ?? { db: 0, low: 0, high: 0 });
    return {
      name: label(name),
      mode: numeric ? "lines+markers" : "markers",
      hoverinfo: "y+name",
      x: columns.map(({ x }) => (numeric ? x : x + (0.5 * (index + 0.5)) / variants.length - 0.25)),
      y: readings.map((reading) => reading?.db ?? null),
      error_y: errorBars(
        known.map(({ db }) => db),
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
