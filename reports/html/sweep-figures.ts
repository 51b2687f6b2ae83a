// The SNR needed, the gain, or a compared value, against the swept key.
import type { Interval, Metric, Results } from "../results.js";
import { slicesOf } from "../sweep.js";
import { readingsAt } from "../values.js";
import { gainGap, type Standing, standings } from "../verdict.js";
import { formatSweepValue, formatTarget, metricName } from "../wording.js";
import { axisTitle, gainTitle } from "./figures.js";
import { type Gap, gapLayout, gapTraces, type PlacedGap } from "./gap-marks.js";
import { axis, errorBars, type Figure, LAYOUT, series, wrappedLabel, ZERO_LINE } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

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
    (slice, name) =>
      readingsAt(slice, snrDb).find(({ variant }) => variant === name)?.point ?? {
        side: "unknown",
        meaning: "not measured",
        detail: "not measured",
      },
    true,
  );
}

export function neededSnrFigure(results: Results, target: number): Figure {
  const title = `SNR for ${formatTarget(target)} ${metricName(results.scenario.compare.metric)} (dB)`;
  return againstSweep(results, `snr at ${target}`, axis(title), (slice, name) => {
    const { crossing, beyond, gap = "" } = standingOf(slice, target, name) ?? {};
    if (crossing) return { ...crossing, value: crossing.snrDb };
    const side = beyond ?? "unknown";
    return { side, meaning: NEEDED_MEANINGS[side], detail: gap };
  });
}

export function sweptGainFigure(results: Results, target: number): Figure {
  const gainAxis = axis(gainTitle(results, target), { ...ZERO_LINE, rangemode: "tozero" });
  const read = (slice: Results, name: string): Reading | Gap | undefined => {
    const rows = standings(slice, target);
    const row = rows.find(({ variant }) => variant === name);
    if (!row || row.verdict === "baseline") return undefined;
    const { comparison, verdict, gainBound } = row;
    if (comparison) return { ...comparison, value: comparison.gainDb };
    const side = verdict === "better" ? "above" : verdict === "worse" ? "below" : "unknown";
    const detail = `${gainBound ? `${gainBound} dB, ` : ""}${gainGap(row, rows)}`;
    return { side, meaning: GAIN_MEANINGS[side], detail };
  };
  return againstSweep(results, `gain at ${target}`, gainAxis, read, true);
}

/** Numbers get a true scale. Any other values are evenly spaced, with the variants side by side. */
function againstSweep(
  results: Results,
  figureName: string,
  yAxis: object,
  read: (slice: Results, variant: string) => Reading | Gap | undefined,
  showsZero = false,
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
  const [first, last] = [columns[0].x, columns[columns.length - 1].x];
  const placeOf = (x: number, variant: number): number =>
    numeric ? x : x + (0.5 * (variant + 0.5)) / variants.length - 0.25;
  const table = variants.map(({ name }) => columns.map(({ slice }) => read(slice, name)));
  const readings = table.map((row) =>
    row.map((cell) => (cell && "value" in cell ? cell : undefined)),
  );
  const data = variants.flatMap(({ name }, index) => {
    if (!table[index].some(Boolean)) return [];
    const known = readings[index].map((reading) => reading ?? { value: 0, low: 0, high: 0 });
    return {
      ...series(name, variantStyle(index)),
      mode: numeric ? "lines+markers" : "markers",
      x: columns.map(({ x }) => placeOf(x, index)),
      y: readings[index].map((reading) => reading?.value ?? null),
      error_y: errorBars(
        known.map(({ value }) => value),
        known,
        variantStyle(index).colour,
      ),
    };
  });
  const gaps = columns.flatMap(({ x }, column) => {
    const own = variants.flatMap(({ name }, index) => {
      const cell = table[index][column];
      return cell && "side" in cell ? { ...cell, variant: name, index } : [];
    });
    // The marks at one value stand side by side, and nearer to it than to the next.
    const nearest = Math.min(...columns.map((other) => Math.abs(other.x - x) || Infinity));
    const step = Math.min(MARK_STEP * (last - first || 2), (0.8 * nearest) / own.length);
    return own.map(({ index, ...gap }, place): PlacedGap => ({
      ...gap,
      x: numeric ? x + step * (place - (own.length - 1) / 2) : placeOf(x, index),
      colour: variantStyle(index).colour,
    }));
  });
  const key = results.scenario.sweep?.key ?? "";
  const margin = numeric ? 0.05 * (last - first) || 1 : 0.5;
  const overhang = gaps.reduce((most, { x }) => Math.max(most, first - x, x - last), 0);
  const reach = margin + (numeric ? overhang : 0);
  const yaxis = { ...yAxis, hoverformat: ".2f" };
  const shown = [
    ...readings.flat().filter((reading) => reading !== undefined),
    ...(showsZero ? [{ low: 0, high: 0 }] : []),
  ];
  return {
    name: figureName,
    shrinks: true,
    data: [...data, ...(gaps.length > 0 ? gapTraces(gaps) : [])],
    layout: {
      ...LAYOUT,
      height: 360,
      showlegend: variants.length > 1 || gaps.length > 0,
      xaxis: axis(KEY_TITLES[key] ?? key, {
        range: [first - reach, last + reach],
        tickvals: columns.map(({ x }) => x),
        ticktext: columns.map(({ text }) => text),
      }),
      yaxis,
      ...(gaps.length > 0 && gapLayout(gaps, shown, yaxis)),
    },
  };
}
