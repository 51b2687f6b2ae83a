// The SNR needed, the gain, or a compared value, against the swept key.
import type { Interval, Metric, Results } from "../results.js";
import { slicesOf } from "../sweep.js";
import { readingsAt } from "../values.js";
import { type Standing, standings } from "../verdict.js";
import { formatSweepValue, formatTarget, metricName } from "../wording.js";
import { axisTitle, gainTitle } from "./figures.js";
import { axis, errorBars, type Figure, LAYOUT, series, wrappedLabel, ZERO_LINE } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

type Reading = (Interval & { readonly value: number }) | undefined;

const KEY_TITLES: Readonly<Partial<Record<string, string>>> = {
  "channel.dopplerHz": "Doppler frequency (Hz)",
  "channel.speedKmh": "Speed (km/h)",
  "channel.delaySpreadNs": "RMS delay spread (ns)",
  "channel.timingOffsetUs": "Timing offset (µs)",
  "channel.frequencyOffsetHz": "Frequency offset (Hz)",
  "channel.model": "Channel model",
  "carrier.resourceBlocks": "Bandwidth (resource blocks)",
  "antennas.tx": "Transmit antennas",
  "antennas.rx": "Receive antennas",
  "pilots.boostDb": "Pilot boost (dB)",
  "pdsch.mcs": "MCS",
  "pusch.mcs": "MCS",
};

function standingOf(results: Results, target: number, name: string): Standing | undefined {
  return standings(results, target).find(({ variant }) => variant === name);
}

export function sweptValueFigure(results: Results, metric: Metric, snrDb: number): Figure {
  return againstSweep(
    results,
    `${metric.name} at ${snrDb} dB`,
    axis(`${axisTitle(metric)} at ${snrDb} dB`, { rangemode: "tozero" }),
    (slice, name) => readingsAt(slice, snrDb).find(({ variant }) => variant === name)?.point,
  );
}

export function neededSnrFigure(results: Results, target: number): Figure {
  const title = `SNR for ${formatTarget(target)} ${metricName(results.scenario.compare.metric)} (dB)`;
  return againstSweep(results, `snr at ${target}`, axis(title), (slice, name) => {
    const crossing = standingOf(slice, target, name)?.crossing;
    return crossing && { ...crossing, value: crossing.snrDb };
  });
}

export function sweptGainFigure(results: Results, target: number): Figure {
  const gainAxis = axis(gainTitle(results, target), { ...ZERO_LINE, rangemode: "tozero" });
  return againstSweep(results, `gain at ${target}`, gainAxis, (slice, name) => {
    const comparison = standingOf(slice, target, name)?.comparison;
    return comparison && { ...comparison, value: comparison.gainDb };
  });
}

/** Numbers get a true scale. Any other values are evenly spaced, with the variants side by side. */
function againstSweep(
  results: Results,
  figureName: string,
  yAxis: object,
  read: (slice: Results, variant: string) => Reading,
): Figure {
  const slices = slicesOf(results);
  const numeric = slices.every(({ value }) => typeof value === "number");
  const columns = slices
    .map(({ value, results: slice }, index) => ({
      x: numeric ? Number(value) : index,
      text: wrappedLabel(formatSweepValue(value), 20),
      slice,
    }))
    .sort((a, b) => a.x - b.x);
  const { variants } = slices[0].results;
  const data = variants.flatMap(({ name }, index) => {
    const readings = columns.map(({ slice }) => read(slice, name));
    if (!readings.some(Boolean)) return [];
    const known = readings.map((reading) => reading ?? { value: 0, low: 0, high: 0 });
    return {
      ...series(name, variantStyle(index)),
      mode: numeric ? "lines+markers" : "markers",
      x: columns.map(({ x }) => (numeric ? x : x + (0.5 * (index + 0.5)) / variants.length - 0.25)),
      y: readings.map((reading) => reading?.value ?? null),
      error_y: errorBars(
        known.map(({ value }) => value),
        known,
        variantStyle(index).colour,
      ),
    };
  });
  const key = results.scenario.sweep?.key ?? "";
  const margin = numeric ? 0.05 * (columns[columns.length - 1].x - columns[0].x) || 1 : 0.5;
  return {
    name: figureName,
    shrinks: true,
    data,
    layout: {
      ...LAYOUT,
      height: 360,
      showlegend: variants.length > 1,
      xaxis: axis(KEY_TITLES[key] ?? key, {
        range: [columns[0].x - margin, columns[columns.length - 1].x + margin],
        tickvals: columns.map(({ x }) => x),
        ticktext: columns.map(({ text }) => text),
      }),
      yaxis: { ...yAxis, hoverformat: ".2f" },
    },
  };
}
