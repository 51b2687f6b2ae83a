// A metric against SNR.
import { LEGEND_WORDS, shownName, type ShownResults } from "../presentation.js";
import type { Reference } from "../reference.js";
import type { Curve, Metric, Point } from "../results.js";
import { simulatedSnrs } from "../values.js";
import { curvesOf } from "../verdict.js";
import { formatInterval, formatRate, formatTarget } from "../wording.js";
import { type Look, lookedAt, looksOf } from "./curve-looks.js";
import type { Axis, Figure, Shape, Trace } from "./figure.js";
import {
  axis,
  errorBars,
  label,
  LAYOUT,
  legendKey,
  SNR_AXIS,
  TICK_CHARACTERS,
  wrappedLabel,
} from "./plotly.js";
import { referenceTraces } from "./reference-traces.js";

const BOUND_MARKER = { symbol: "triangle-down-open", size: 9 };
const FAINT_BOUND_SIZE = 5;

function hoverText(point: Point, { kind }: Metric): string {
  const errors =
    point.effectiveErrors === undefined
      ? `${point.errors} errors${point.samples === point.trials ? "" : ` of ${point.samples}`}`
      : `${Math.round(point.effectiveErrors)} effective errors`;
  const counts = `${kind === "mean" ? "" : `${errors} in `}${point.trials} trials`;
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
  curves: readonly Curve[],
  index: number,
  look: Look,
  metric: Metric,
  isSideBySide: boolean,
): Trace[] {
  const { points } = curves[index];
  const { colour } = look.style;
  const placeOf = ({ snrDb }: Point): number => (isSideBySide ? index : snrDb);
  const bounds = points.filter((point) => isBound(point, metric));
  const common = { ...lookedAt(look), hoverinfo: "text+name" };
  const bars = errorBars(
    points.map((point) => point.value),
    points,
    colour,
  );
  const sizeOf = (point: Point): number =>
    look.isCrowded
      ? FAINT_BOUND_SIZE
      : boundSize(point, isSideBySide ? [] : curves.slice(0, index));
  return [
    {
      ...common,
      x: points.map(placeOf),
      y: points.map((point) => (isBound(point, metric) ? null : point.value)),
      error_y: look.isCrowded ? { ...bars, width: 0, thickness: 0.6 } : bars,
      text: points.map((point) => hoverText(point, metric)),
    },
    {
      ...common,
      mode: "markers",
      meta: "bound",
      showlegend: false,
      x: bounds.map(placeOf),
      y: bounds.map((point) => point.high),
      text: bounds.map((point) => hoverText(point, metric)),
      marker: { ...BOUND_MARKER, color: colour, opacity: 1, size: bounds.map(sizeOf) },
    },
  ];
}

/** From the decade below the lowest point. A wide lower bound must not flatten the curves. */
function logarithmicAxis(points: readonly Point[], others: readonly number[]): Axis {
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

function targetLine(target: number): Shape {
  return {
    type: "line",
    xref: "paper",
    x0: 0,
    x1: 1,
    y0: target,
    y1: target,
    line: { color: "#777", width: 1, dash: "4px,3px" },
    label: {
      text: `\u00a0${label(formatTarget(target))}\u00a0`,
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

function variantAxis(curves: readonly Curve[], snrDb: number): Axis {
  return axis(`At an SNR of ${snrDb} dB`, {
    range: [-0.5, curves.length - 0.5],
    tickvals: curves.map((_, place) => place),
    ticktext: curves.map(({ variant }) => wrappedLabel(variant, TICK_CHARACTERS)),
  });
}

/**
 * One metric against SNR, for every variant at every value of the sweep. At a single SNR the
 * variants stand side by side.
 */
export function curveFigure(
  results: ShownResults,
  metric: Metric,
  references: readonly Reference[],
): Figure {
  const { compare, sweep, plot } = results.scenario;
  const curves = curvesOf(results, metric.name);
  const points = curves.flatMap((curve) => curve.points);
  const targets = metric.kind !== "mean" && metric.name === compare.metric ? compare.targets : [];
  const own = references.filter((reference) => reference.metric === metric.name);
  // A closed form falls for ever, and must not stretch the axis.
  const others = [
    ...targets,
    ...own.flatMap(({ points, theoryOf }) => (theoryOf ? [] : points.map(({ value }) => value))),
  ];
  const linear: Axis = metric.kind === "mean" ? { rangemode: "tozero" } : { range: [0, 1.03] };
  const hasBounds = points.some((point) => isBound(point, metric));
  const snrsDb = simulatedSnrs(results);
  const isSideBySide = snrsDb.length === 1 && own.length === 0 && !sweep && !plot?.x;
  const boundKey: Trace = {
    ...legendKey(wrappedLabel(shownName(plot, LEGEND_WORDS.bound)), {
      ...BOUND_MARKER,
      color: "#555",
    }),
    meta: "bound",
  };
  const { lookOf, keys } = looksOf(results);
  return {
    name: metric.name,
    shrinks: true,
    isAgainstSnr: !isSideBySide,
    data: [
      ...curves.flatMap((curve, index) =>
        curveTraces(curves, index, lookOf(curve), metric, isSideBySide),
      ),
      ...keys,
      ...referenceTraces(results, own, lookOf),
      ...(hasBounds ? [boundKey] : []),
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
