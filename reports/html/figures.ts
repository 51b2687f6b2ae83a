// Error curves, and gains over the baseline.
import type { Reference } from "../reference.js";
import type { Curve, Metric, Point, Results } from "../results.js";
import { simulatedSnrs } from "../values.js";
import { curvesOf, gainGap, standings } from "../verdict.js";
import { formatInterval, formatRate, formatTarget, metricName } from "../wording.js";
import {
  AXIS,
  axis,
  errorBars,
  type Figure,
  label,
  LAYOUT,
  legendKey,
  series,
  SNR_AXIS,
  wrappedLabel,
  ZERO_LINE,
} from "./plotly.js";
import { styleOf, variantStyle } from "./variant-style.js";

const BOUND_MARKER = { symbol: "triangle-down-open", size: 9 };
/** Names beside an axis leave room for the data. */
const TICK_CHARACTERS = 20;

function hoverText(point: Point, { kind }: Metric): string {
  const errors =
    point.effectiveErrors === undefined
      ? `${point.errors} errors in ${point.samples}`
      : `${Math.round(point.effectiveErrors)} effective errors`;
  const counts = `${kind === "mean" ? "" : `${errors}, `}${point.trials} trials`;
  const user = point.user === undefined ? "" : `, user ${point.user}`;
  return `${point.snrDb} dB: ${formatRate(point.value)} ${formatInterval(point, formatRate)}<br>${counts}${user}`;
}

function isBound(point: Point, { kind }: Metric): boolean {
  return kind === "errorRate" && point.errors === 0;
}

/** Bounds that coincide are drawn around each other. */
function boundSize({ snrDb, high }: Point, earlier: readonly Curve[]): number {
  const hidden = earlier.filter(({ points }) =>
    points.some((other) => other.errors === 0 && other.snrDb === snrDb && other.high === high),
  );
  return BOUND_MARKER.size + 4 * (hidden.length % 4);
}

/** At a single SNR the variants may stand side by side. */
function curveTraces(
  results: Results,
  metric: Metric,
  index: number,
  isSideBySide: boolean,
): object[] {
  const curves = curvesOf(results, metric.name);
  const { variant, points } = curves[index];
  const style = styleOf(results, variant);
  const { colour } = style;
  const placeOf = ({ snrDb }: Point): number => (isSideBySide ? index : snrDb);
  const bounds = points.filter((point) => isBound(point, metric));
  const common = { ...series(variant, style), legendgroup: variant, hoverinfo: "text+name" };
  return [
    {
      ...common,
      x: points.map(placeOf),
      y: points.map((point) => (isBound(point, metric) ? null : point.value)),
      error_y: errorBars(
        points.map((point) => point.value),
        points,
        colour,
      ),
      text: points.map((point) => hoverText(point, metric)),
    },
    {
      ...common,
      mode: "markers",
      showlegend: false,
      x: bounds.map(placeOf),
      y: bounds.map((point) => point.high),
      text: bounds.map((point) => hoverText(point, metric)),
      marker: {
        ...BOUND_MARKER,
        color: colour,
        opacity: 1,
        size: bounds.map((point) => boundSize(point, isSideBySide ? [] : curves.slice(0, index))),
      },
    },
  ];
}

/** Open markers tell a user's points from simulated ones. */
function referenceTrace({ name, points }: Reference, index: number): object {
  const { colour, marker } = variantStyle(index);
  const values = points.map(({ value }) => value);
  const intervals = points.map(({ value, low = value, high = value }) => ({ low, high }));
  return {
    name: wrappedLabel(name),
    mode: "markers",
    hoverinfo: "x+y+name",
    x: points.map(({ snrDb }) => snrDb),
    y: values,
    ...(intervals.some(({ low, high }) => low < high) && {
      error_y: errorBars(values, intervals, colour),
    }),
    marker: { color: colour, symbol: `${marker}-open`, size: 9, line: { width: 1.5 } },
  };
}

/** From the decade below the lowest point. A wide lower bound must not flatten the curves. */
function logarithmicAxis(points: readonly Point[], others: readonly number[]): object {
  const shown = [
    ...others,
    ...points.map((point) => (point.errors > 0 ? point.value : point.high)),
  ];
  const lowest = shown.reduce((least, value) => Math.min(least, value), 0.9);
  const bottom = Math.floor(Math.log10(lowest) - 0.05);
  const highest = [...others, ...points.map(({ high }) => high)].reduce(
    (most, value) => Math.max(most, value),
    10 ** (bottom + 1),
  );
  return {
    type: "log",
    range: [bottom, Math.ceil(Math.log10(highest)) + 0.05],
    dtick: 1,
    exponentformat: "power",
    minexponent: 0,
    minor: { dtick: "D1", showgrid: true, gridcolor: "#f3f3f3" },
  };
}

function targetLine(target: number): object {
  return {
    type: "line",
    xref: "paper",
    x0: 0,
    x1: 1,
    y0: target,
    y1: target,
    line: { color: "#777", width: 1, dash: "4px,3px" },
    label: {
      text: `\u00a0${label(formatTarget(target))}`,
      textposition: "start",
      yanchor: "top",
      padding: 0,
      font: { size: 12, color: "#555" },
    },
  };
}

export function axisTitle({ label: text, unit }: Metric): string {
  return unit ? `${text} (${unit})` : text;
}

function variantAxis(curves: readonly Curve[], snrDb: number): object {
  return axis(`At an SNR of ${snrDb} dB`, {
    range: [-0.5, curves.length - 0.5],
    tickvals: curves.map((_, place) => place),
    ticktext: curves.map(({ variant }) => wrappedLabel(variant, TICK_CHARACTERS)),
  });
}

/** One metric against SNR, for every variant. At a single SNR the variants stand side by side. */
export function curveFigure(
  results: Results,
  metric: Metric,
  references: readonly Reference[],
): Figure {
  const { compare } = results.scenario;
  const curves = curvesOf(results, metric.name);
  const points = curves.flatMap((curve) => curve.points);
  const targets = metric.kind !== "mean" && metric.name === compare.metric ? compare.targets : [];
  const own = references.filter((reference) => reference.metric === metric.name);
  const others = [
    ...targets,
    ...own.flatMap((reference) => reference.points.map(({ value }) => value)),
  ];
  const linear = metric.kind === "mean" ? { rangemode: "tozero" } : { range: [0, 1.03] };
  const hasBounds = points.some((point) => isBound(point, metric));
  const snrsDb = simulatedSnrs(results);
  const isSideBySide = snrsDb.length === 1 && own.length === 0;
  return {
    name: metric.name,
    shrinks: true,
    data: [
      ...curves.flatMap((_, index) => curveTraces(results, metric, index, isSideBySide)),
      ...own.map((reference, index) => referenceTrace(reference, results.variants.length + index)),
      ...(hasBounds ? [legendKey("upper bound", { ...BOUND_MARKER, color: "#555" })] : []),
    ],
    layout: {
      ...LAYOUT,
      height: isSideBySide ? 340 : 450,
      showlegend: (!isSideBySide && results.variants.length + own.length > 1) || hasBounds,
      xaxis: isSideBySide ? variantAxis(curves, snrsDb[0]) : SNR_AXIS,
      yaxis: axis(
        axisTitle(metric),
        metric.kind === "errorRate" ? logarithmicAxis(points, others) : linear,
      ),
      shapes: targets.map(targetLine),
    },
  };
}

export function gainTitle({ scenario }: Results, target: number): string {
  const { baseline, metric } = scenario.compare;
  return `Gain over ${baseline} at ${formatTarget(target)} ${metricName(metric)} (dB)`;
}

/** Each variant's gain over the baseline at one target. One without a gain has the reason in its row. */
export function gainFigure(results: Results, target: number): Figure {
  const comparisons = results.comparisons
    .filter((comparison) => comparison.target === target)
    .sort((a, b) => a.gainDb - b.gainDb);
  const all = standings(results, target);
  const lacking = all.filter(({ comparison, verdict }) => !comparison && verdict !== "baseline");
  const rows = [
    ...lacking.filter(({ verdict }) => verdict === "no verdict"),
    ...lacking.filter(({ verdict }) => verdict === "worse"),
    ...comparisons,
    ...lacking.filter(({ verdict }) => verdict === "better"),
  ];
  const names = rows.map(({ variant }) => wrappedLabel(variant, TICK_CHARACTERS));
  const lines = Math.max(
    ...names.map((name) => name.split("<br>").length),
    lacking.length > 0 ? 2 : 1,
  );
  return {
    name: `gain at ${target}`,
    data: comparisons.map((comparison) => {
      const style = styleOf(results, comparison.variant);
      return {
        ...series(comparison.variant, style),
        mode: "markers",
        hoverinfo: "x+name",
        x: [comparison.gainDb],
        y: [rows.indexOf(comparison)],
        error_x: errorBars([comparison.gainDb], [comparison], style.colour),
      };
    }),
    layout: {
      ...LAYOUT,
      height: 90 + (10 + 17 * lines) * rows.length,
      xaxis: axis(gainTitle(results, target), {
        ...ZERO_LINE,
        rangemode: "tozero",
        hoverformat: ".2f",
      }),
      yaxis: {
        ...AXIS,
        range: [-0.6, rows.length - 0.4],
        tickvals: rows.map((_, row) => row),
        ticktext: names,
      },
      annotations: lacking.map((row) => ({
        xref: "paper",
        x: row.verdict === "better" ? 0.99 : row.verdict === "worse" ? 0.01 : 0.5,
        y: rows.indexOf(row),
        text: `${label(row.gainBound ? `${row.gainBound} dB` : row.verdict)}<br>${label(gainGap(row, all))}`,
        showarrow: false,
        bgcolor: "#eee",
        font: { size: 12 },
      })),
    },
  };
}
