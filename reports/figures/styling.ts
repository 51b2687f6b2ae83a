// What `plot` changes in figures that are already made: title, axes and the legend's place.
import {
  type AxisSettings,
  COLUMN_MM,
  type LegendPlace,
  type PlotSettings,
} from "../plot-settings.js";
import type { Axis, Coordinate, Figure, Layout, Trace } from "./figure.js";
import { byFileName, nameChoices, namesMatching } from "./naming.js";
import { axis, FONT_PIXELS, ticksWithin, TITLE_CHARACTERS, wrappedLabel } from "./plotly.js";

const TITLE_LINE_PIXELS = 19;
/** Of the plot's width and height. */
const LEGEND_INSET = 0.015;

function withAxisSettings(own: Axis, { label, range }: AxisSettings = {}): Axis {
  const titled = label === undefined ? own : { ...own, title: axis(label).title };
  if (!range) return titled;
  if (own.type !== "log") return { ...titled, range, autorange: false };
  const exponents = range.map(Math.log10);
  // Less than a decade may have no power of ten to label.
  const tickvals = exponents[1] - exponents[0] < 1 ? ticksWithin(range[0], range[1]) : undefined;
  return {
    ...titled,
    range: exponents,
    ...(tickvals && { tickvals, ticktext: tickvals.map(String), dtick: undefined }),
  };
}

function withVerticalAxis(layout: Layout, settings: AxisSettings): Layout {
  const { yaxis = {}, yaxis2, shapes } = layout;
  const [low, high] = settings.range ?? [-Infinity, Infinity];
  // Beside the bands for missing values, the ticks were chosen for the old range.
  const ticks = settings.range &&
    yaxis2?.overlaying && { tickvals: undefined, ticktext: undefined };
  return {
    ...layout,
    yaxis: { ...withAxisSettings(yaxis, settings), ...ticks },
    shapes: shapes?.filter(({ type, y0 }) => type !== "line" || (y0 > low && y0 < high)),
  };
}

function withTitle(layout: Layout, title: string, widthMm = COLUMN_MM): Layout {
  const text = wrappedLabel(title, Math.round((1.2 * TITLE_CHARACTERS * widthMm) / COLUMN_MM));
  const pixels = TITLE_LINE_PIXELS * text.split("<br>").length + 4;
  return {
    ...layout,
    title: {
      text,
      font: { size: FONT_PIXELS + 1 },
      xref: "paper",
      x: 0.5,
      y: 1,
      yanchor: "top",
      pad: { t: 6 },
    },
    height: layout.height + pixels,
    margin: { ...layout.margin, t: layout.margin.t + pixels },
  };
}

function withLegendAt(layout: Layout, place: LegendPlace): Layout {
  if (place === "outside") return layout;
  const [yanchor, xanchor] = place.split("-");
  // The targets' labels move out of the legend's way.
  const textposition = xanchor === "left" ? "end" : "start";
  return {
    ...layout,
    shapes: layout.shapes?.map((shape) =>
      shape.label ? { ...shape, label: { ...shape.label, textposition } } : shape,
    ),
    legend: {
      ...layout.legend,
      orientation: "v",
      xanchor,
      yanchor,
      x: xanchor === "left" ? LEGEND_INSET : 1 - LEGEND_INSET,
      y: yanchor === "bottom" ? LEGEND_INSET : 1 - LEGEND_INSET,
      font: { size: FONT_PIXELS - 1 },
      tracegroupgap: 0,
      itemwidth: 30,
      bgcolor: "rgba(255,255,255,0.9)",
      bordercolor: "#999",
      borderwidth: 0.6,
    },
  };
}

function isWithin(value: Coordinate | undefined, { range, type }: Axis = {}): boolean {
  if (typeof value !== "number") return typeof value === "string";
  const place = type === "log" ? Math.log10(value) : value;
  return !range || (place >= Math.min(...range) && place <= Math.max(...range));
}

function isInView({ x, y = [], type }: Trace, { xaxis, yaxis }: Layout): boolean {
  return (
    type === "heatmap" ||
    y.some((value, point) => isWithin(x ? x[point] : point, xaxis) && isWithin(value, yaxis))
  );
}

/** Markers on the edge stay whole, and the legend has no upper bound if none is in view. */
function tracesWithin({ data }: Figure, layout: Layout): Trace[] {
  const showsBounds = data.some((trace) => trace.meta === "bound" && isInView(trace, layout));
  return data
    .filter(({ meta }) => showsBounds || meta !== "bound")
    .map((trace) => ({ ...trace, cliponaxis: false }));
}

/** The main plot is the first of `figures`, unless `plot.figure` names others. */
export function styled(
  figures: readonly Figure[],
  plot: PlotSettings = {},
): { figures: Figure[]; warnings: string[] } {
  const named = byFileName(figures);
  const names = [...named.keys()];
  const chosen = plot.figure === undefined ? names.slice(0, 1) : namesMatching(names, plot.figure);
  const mains = [...named].flatMap(([name, figure]) => (chosen.includes(name) ? figure : []));
  const main = mains.at(0);
  if (!main) {
    const warning = `plot.figure names no plot with axes, so the title, axes and legend are left as they were. There are: ${nameChoices(names)}.`;
    return { figures: [...figures], warnings: plot.figure === undefined ? [] : [warning] };
  }
  const isLogarithmic = main.layout.yaxis?.type === "log";
  const misfits = isLogarithmic && (plot.y?.range?.[0] ?? 1) <= 0;
  const y = misfits ? { label: plot.y?.label } : plot.y;
  const restyled = figures.map((figure): Figure => {
    const isMain = mains.includes(figure);
    const sharesX = isMain || (main.isAgainstSnr && figure.isAgainstSnr);
    // Such as the same metric at one value of the sweep.
    const sharesY =
      isMain || (sharesX && figure.layout.yaxis?.title?.text === main.layout.yaxis?.title?.text);
    const isAlike =
      sharesY ||
      (sharesX && (figure.leads ?? false) && figure.layout.yaxis?.type === main.layout.yaxis?.type);
    let { layout } = figure;
    if (sharesX) layout = { ...layout, xaxis: withAxisSettings(layout.xaxis, plot.x) };
    if (sharesY && y) layout = withVerticalAxis(layout, y);
    if (isMain && plot.legend) layout = { ...layout, showlegend: true };
    if (isAlike && plot.legend) layout = withLegendAt(layout, plot.legend);
    if (isMain && plot.title !== undefined) layout = withTitle(layout, plot.title, plot.widthMm);
    const isCut = (sharesX && plot.x?.range !== undefined) || (sharesY && y?.range !== undefined);
    return {
      ...figure,
      layout,
      ...(isCut && { data: tracesWithin(figure, layout) }),
      ...(isMain && { leads: true }),
      ...(sharesY && { isStyled: true }),
    };
  });
  const shown = restyled[figures.indexOf(main)];
  const [was, is] = [main, shown].map(({ data, layout }) =>
    data.some((trace) => isInView(trace, layout)),
  );
  return {
    figures: restyled,
    warnings: [
      ...(misfits
        ? [
            `plot.y.range is not used: the axis of ${chosen[0]} is logarithmic, and must start above 0.`,
          ]
        : []),
      ...(was && !is
        ? [`No point of ${chosen[0]} lies within plot.x.range and plot.y.range.`]
        : []),
    ],
  };
}
