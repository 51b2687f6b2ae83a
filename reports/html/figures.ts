// Error curves, and gains over the baseline.
import type { Curve, Metric, Point, Results } from "../results.js";
import { curvesOf } from "../verdict.js";
import { formatInterval, formatRate, formatTarget, metricName } from "../wording.js";
import { AXIS, errorBars, type Figure, label, LAYOUT, LEGEND } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

function hoverText(point: Point, { kind }: Metric): string {
  const errors =
    point.effectiveErrors === undefined
      ? `${point.errors} errors in ${point.samples}`
      : `${Math.round(point.effectiveErrors)} effective errors`;
  const counts = `${kind === "mean" ? "" : `${errors}, `}${point.trials} trials`;
  const user = point.user === undefined ? "" : `, user ${point.user}`;
  return `${point.snrDb} dB: ${formatRate(point.value)} ${formatInterval(point, formatRate)}<br>${counts}${user}`;
}

function curveTraces({ variant, points }: Curve, index: number, metric: Metric): object[] {
  const { colour, marker, dash } = variantStyle(index);
  const isBound = (point: Point): boolean => metric.kind === "errorRate" && point.errors === 0;
  const bounds = points.filter(isBound);
  const common = { name: label(variant), legendgroup: String(index), hoverinfo: "text+name" };
  return [
    {
      ...common,
      mode: "lines+markers",
      x: points.map((point) => point.snrDb),
      y: points.map((point) => (isBound(point) ? null : point.value)),
      error_y: errorBars(
        points.map((point) => point.value),
        points,
        colour,
      ),
      text: points.map((point) => hoverText(point, metric)),
      line: { color: colour, dash, width: 1.6 },
      marker: { color: colour, symbol: marker, size: 7 },
    },
    {
      ...common,
      mode: "markers",
      showlegend: false,
      x: bounds.map((point) => point.snrDb),
      y: bounds.map((point) => point.high),
      text: bounds.map((point) => hoverText(point, metric)),
      marker: { color: colour, symbol: "triangle-down-open", size: 9 },
    },
  ];
}

/** From the decade below the lowest point. A wide lower bound must not flatten the curves. */
function logarithmicAxis(curves: readonly Curve[], targets: readonly number[]): object {
  const points = curves.flatMap((curve) => curve.points);
  const shown = [
    ...targets,
    ...points.map((point) => (point.errors > 0 ? point.value : point.high)),
  ];
  const bottom = Math.floor(Math.log10(Math.min(0.9, ...shown)) - 0.05);
  const top = Math.ceil(
    Math.log10(Math.max(10 ** (bottom + 1), ...targets, ...points.map((point) => point.high))),
  );
  const minor = { dtick: "D1", showgrid: true, gridcolor: "#f3f3f3" };
  return {
    type: "log",
    range: [bottom, top + 0.05],
    dtick: 1,
    exponentformat: "power",
    minexponent: 0,
    minor,
  };
}

export function axisTitle({ label: text, unit }: Metric): string {
  return label(unit ? `${text} (${unit})` : text);
}

/** One metric against SNR, for every variant. */
export function curveFigure(results: Results, metric: Metric): Figure {
  const { compare } = results.scenario;
  const curves = curvesOf(results, metric.name);
  const logarithmic = metric.kind === "errorRate";
  const linear = metric.kind === "mean" ? { rangemode: "tozero" } : { range: [0, 1.03] };
  const targets = metric.kind !== "mean" && metric.name === compare.metric ? compare.targets : [];
  return {
    data: curves.flatMap((curve, index) => curveTraces(curve, index, metric)),
    layout: {
      ...LAYOUT,
      height: 500,
      showlegend: curves.length > 1,
      legend: LEGEND,
      xaxis: { ...AXIS, title: { text: "SNR, Es/N0 (dB)" } },
      yaxis: {
        ...AXIS,
        title: { text: axisTitle(metric) },
        ...(logarithmic ? logarithmicAxis(curves, targets) : linear),
      },
      shapes: targets.map((target) => ({
        type: "line",
        layer: "below",
        xref: "paper",
        x0: 0,
        x1: 1,
        y0: target,
        y1: target,
        line: { color: "#888", width: 1, dash: "dash" },
      })),
    },
  };
}

/** Each variant's gain over the baseline at one target. */
export function gainFigure(results: Results, target: number): Figure {
  const { baseline, metric } = results.scenario.compare;
  const comparisons = results.comparisons
    .filter((comparison) => comparison.target === target)
    .sort((a, b) => a.gainDb - b.gainDb);
  return {
    data: comparisons.map((comparison, row) => {
      const { colour, marker } = variantStyle(
        results.variants.findIndex(({ name }) => name === comparison.variant),
      );
      return {
        name: label(comparison.variant),
        mode: "markers",
        hoverinfo: "x+name",
        x: [comparison.gainDb],
        y: [row],
        error_x: errorBars([comparison.gainDb], [comparison], colour),
        marker: { color: colour, symbol: marker, size: 9 },
      };
    }),
    layout: {
      ...LAYOUT,
      height: 100 + 30 * comparisons.length,
      showlegend: false,
      xaxis: {
        ...AXIS,
        title: {
          text: label(
            `Gain over ${baseline} at ${formatTarget(target)} ${metricName(metric)} (dB)`,
          ),
        },
        rangemode: "tozero",
        zeroline: true,
        zerolinecolor: "#555",
        hoverformat: ".2f",
      },
      yaxis: {
        ...AXIS,
        range: [-0.6, comparisons.length - 0.4],
        tickvals: comparisons.map((_, row) => row),
        ticktext: comparisons.map(({ variant }) => label(variant)),
      },
    },
  };
}
