// A figure as pgfplots source, which takes the fonts of the paper that it is put in.
import type { Axis, Figure, Layout, Title, Trace } from "../figures/figure.js";
import type { Drawable } from "../figures/naming.js";
import { FONT_PIXELS, linesOf, ticksWithin } from "../figures/plotly.js";
import { type FileSize, heightMmFor, PIXELS_PER_MM } from "./file-size.js";
import {
  heatMapCommands,
  INTERVAL_STYLES,
  lookOptions,
  type Panel,
  placesOf,
  plotCommands,
} from "./pgfplots-traces.js";
import { font, millimetres, number, Palette, pictureSource, text, tikzPicture } from "./tikz.js";

/** Only TeX knows how wide a text is. These are for 8-point type, and err on the large side. */
const MM = {
  character: 1.55,
  line: 3.6,
  tickLabels: 8.5,
  right: 2.5,
  colourBar: 15,
  legendSample: 9.5,
  panelGap: 3,
};
const CURVES_ASPECT = 0.68;
const BARS_SHARE = 0.8;
const MOST_CATEGORY_TICKS = 14;

const lineCount = (label: string | undefined): number =>
  label === undefined ? 0 : linesOf(label).length;
const longestLine = (labels: readonly string[]): number =>
  Math.max(0, ...labels.flatMap(linesOf).map(({ length }) => length));
const isInLegend = ({ name, showlegend, type }: Trace): boolean =>
  name !== undefined && showlegend !== false && type !== "heatmap";

/** What is drawn along an axis, with its intervals. */
function valuesOn(letter: "x" | "y", axis: Axis, traces: readonly Trace[]): number[] {
  return traces.flatMap((trace) => {
    const bars = trace[`error_${letter}`];
    return placesOf(trace[letter], trace.y?.length ?? 0, axis).flatMap((value, point) =>
      value === null
        ? []
        : [value - (bars?.arrayminus[point] ?? 0), value + (bars?.array[point] ?? 0)],
    );
  });
}

function limitsOf(letter: "x" | "y", axis: Axis, traces: readonly Trace[]): readonly number[] {
  if (axis.range)
    return axis.type === "log"
      ? axis.range.map((exponent) => Math.exp(exponent * Math.LN10))
      : axis.range;
  if (axis.type === "category") {
    const limits = [-0.5, (traces[0][letter]?.length ?? 1) - 0.5];
    return axis.autorange === "reversed" ? limits.reverse() : limits;
  }
  const values = [
    ...valuesOn(letter, axis, traces),
    ...(axis.autorangeoptions?.include ?? []),
    ...(axis.rangemode ? [0] : []),
  ];
  if (values.length === 0) return [0, 1];
  const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
  const margin = 0.05 * (most - least) || 1;
  return [axis.rangemode && least === 0 ? 0 : least - margin, most + margin];
}

function ticksOf(
  letter: "x" | "y",
  axis: Axis,
  traces: readonly Trace[],
): Pick<Axis, "tickvals" | "ticktext"> {
  if (axis.type !== "category") return axis;
  const names = traces[0][letter]?.map(String) ?? [];
  const step = Math.ceil(names.length / MOST_CATEGORY_TICKS);
  const tickvals = [...names.keys()].filter((place) => place % step === 0);
  return { tickvals, ticktext: tickvals.map((place) => names[place]) };
}

function axisOptions(letter: "x" | "y", axis: Axis, traces: readonly Trace[]): string[] {
  const limits = limitsOf(letter, axis, traces);
  const { tickvals, ticktext = [] } = ticksOf(letter, axis, traces);
  const isZeroShown = Math.min(...limits) <= 0 && Math.max(...limits) >= 0;
  return [
    `${letter}min=${number(Math.min(...limits))}, ${letter}max=${number(Math.max(...limits))}`,
    ...(limits[0] > limits[1] ? [`${letter} dir=reverse`] : []),
    ...(axis.type === "log" ? [`${letter}mode=log, ${letter}minorgrids`] : []),
    ...(axis.showgrid === false ? [] : [`${letter}majorgrids`]),
    ...(axis.title ? [`${letter}label=${text(axis.title.text)}`] : []),
    ...(tickvals?.length === 0 ? [`${letter}tick=\\empty`] : []),
    ...(tickvals?.length
      ? [
          `${letter}tick={${tickvals.map(number).join(",")}}, ${letter}ticklabels={${ticktext.map(text).join(",")}${ticktext.length === 1 ? "," : ""}}`,
        ]
      : []),
    ...(axis.zeroline && isZeroShown
      ? [
          `extra ${letter} ticks={0}, extra ${letter} tick labels={}, extra ${letter} tick style={major grid style={black!65}}`,
        ]
      : []),
  ];
}

/** The options, and the height that it takes above the plot. */
function legendOf(
  { data, layout }: Figure,
  widthMm: number,
): { options: string[]; heightMm: number } {
  const names = layout.showlegend ? data.filter(isInLegend).map(({ name = "" }) => name) : [];
  if (names.length === 0) return { options: [], heightMm: 0 };
  const { orientation, xanchor, yanchor } = layout.legend;
  const shared =
    "legend cell align=left, legend style={cells={align=left}, inner sep=1pt, row sep=-1.5pt}";
  if (orientation === "v") {
    const corner = `${yanchor === "top" ? "north" : "south"} ${xanchor === "left" ? "west" : "east"}`;
    return { options: [shared, `legend pos=${corner}, legend style={draw=black!40}`], heightMm: 0 };
  }
  const columns = Math.min(
    Math.max(Math.floor(widthMm / (MM.legendSample + MM.character * longestLine(names))), 1),
    names.length,
  );
  return {
    options: [
      shared,
      `legend columns=${columns}, legend style={draw=none, at={(1,1)}, anchor=south east, yshift=1pt, /tikz/every even column/.append style={column sep=4pt}}`,
    ],
    heightMm: 1 + Math.ceil(names.length / columns) * MM.line * Math.max(...names.map(lineCount)),
  };
}

function colourBarOptions(
  { colorbar, colorscale = [], zmin = 0, zmax = 1 }: Trace,
  palette: Palette,
): string[] {
  if (!colorbar) return [];
  const stops = colorscale.map(([, colour]) => `color=(${palette.nameOf(colour)})`).join(" ");
  return [
    `colormap={linksim}{${stops}}, point meta min=${zmin}, point meta max=${zmax}`,
    `colorbar, colorbar style={width=2.5mm, xshift=-1mm, grid=none, ylabel=${text(colorbar.title.text)}}`,
  ];
}

function targetLine(value: number, label: Title | undefined): string {
  const ends = label?.textposition === "end" ? [1, 0] : [0, 1];
  const [from, to] = ends.map(
    (share) =>
      `({rel axis cs:${share},0} |- {axis cs:\\pgfkeysvalueof{/pgfplots/xmin},${number(value)}})`,
  );
  const side = ends[0] === 0 ? "below right, xshift=2pt" : "below left, xshift=-4pt";
  return `\\draw[black!55, densely dashed] ${from} node[${side}, inner sep=1pt] ${text(label?.text ?? "")} -- ${to};`;
}

function markings({ shapes = [], annotations = [] }: Layout): string[] {
  return [
    ...shapes.map(({ type, y0, y1, label }) =>
      type === "rect"
        ? `\\fill[black!7] (rel axis cs:0,${number(y0)}) rectangle (rel axis cs:1,${number(y1)});`
        : targetLine(y0, label),
    ),
    ...annotations.map(({ x, y, text: words }) => {
      const anchor = x < 1 / 3 ? "west" : x > 2 / 3 ? "east" : "center";
      return `\\node[fill=black!7, align=center, inner sep=1pt, anchor=${anchor}] at ({rel axis cs:${x},0} |- {axis cs:\\pgfkeysvalueof{/pgfplots/xmin},${y}}) ${text(words)};`;
    }),
  ];
}

function traceCommands(traces: readonly Trace[], panel: Panel): string[] {
  const bars = traces.filter(({ type }) => type === "bar");
  const width = BARS_SHARE / bars.length;
  return traces.flatMap((trace) => {
    if (trace.type === "heatmap") return heatMapCommands(trace, panel);
    const bar = { width, shift: width * (bars.indexOf(trace) + 0.5) - BARS_SHARE / 2 };
    return plotCommands(trace, panel, trace.type === "bar" ? bar : undefined);
  });
}

function figureSource(figure: Figure, size: FileSize): string {
  const { data, layout } = figure;
  const { xaxis: xAxis, title } = layout;
  const palette = new Palette();
  const panels = [...new Set(["y", ...data.map(({ yaxis = "y" }) => yaxis)])].map((name) => ({
    palette,
    xAxis,
    yAxis: layout[`yaxis${name.slice(1)}`] ?? {},
    traces: data.filter(({ yaxis = "y" }) => yaxis === name),
  }));
  const stacked = panels.filter(({ yAxis }) => !yAxis.overlaying);
  const [{ yAxis: firstAxis, traces: firstTraces }] = panels;
  const [low, high] = limitsOf("y", firstAxis, firstTraces).toSorted((a, b) => a - b);
  const usualTicks = firstAxis.type === "log" ? [] : ticksWithin(low, high).map(String);
  const tickMm = Math.max(
    MM.tickLabels,
    2 + MM.character * longestLine(firstAxis.ticktext ?? usualTicks),
  );
  const leftMm = tickMm + MM.line * lineCount(firstAxis.title?.text) + 1;
  const widthMm =
    size.widthMm - leftMm - (data.some(({ colorbar }) => colorbar) ? MM.colourBar : MM.right);
  const legend = legendOf(figure, size.widthMm - MM.right);
  const belowMm =
    2 +
    MM.line *
      (lineCount(xAxis.title?.text) + Math.max(1, ...(xAxis.ticktext ?? []).map(lineCount)));
  const aboveMm = Math.max(legend.heightMm, 1.5) + 1.2 * MM.line * lineCount(title?.text);
  const usualMm = (layout.height - layout.margin.t - layout.margin.b) / PIXELS_PER_MM;
  const givenMm = heightMmFor(figure, size);
  const wholeMm = givenMm
    ? Math.max(givenMm - belowMm - aboveMm, 10)
    : figure.shrinks
      ? Math.min(usualMm, CURVES_ASPECT * widthMm)
      : usualMm;
  const heightMm = (wholeMm - MM.panelGap * (stacked.length - 1)) / stacked.length;
  const entries = (layout.showlegend ? data.filter(isInLegend) : []).map(
    (trace) =>
      `\\addlegendimage{${lookOptions(trace, palette).join(", ")}}\\addlegendentry${text(trace.name ?? "")}`,
  );
  const body = panels.flatMap((panel, place) => {
    const { yAxis, traces } = panel;
    const row = Math.max(stacked.indexOf(panel), 0);
    const isMap = traces.some(({ type }) => type === "heatmap");
    const options = [
      `scale only axis, width=${millimetres(widthMm)}, height=${millimetres(heightMm)}${row > 0 ? `, yshift=${millimetres(-row * (heightMm + MM.panelGap))}` : ""}`,
      ...axisOptions("x", xAxis, firstTraces),
      ...axisOptions("y", yAxis, traces),
      ...(yAxis.overlaying
        ? ["hide axis"]
        : row < stacked.length - 1
          ? ["xticklabels={}, xlabel={}"]
          : []),
      ...(isMap ? ["axis on top", ...colourBarOptions(traces[0], palette)] : []),
      ...(place === 0 ? legend.options : []),
      ...(place === 0 && title
        ? [
            `title=${text(title.text)}, title style={align=center, yshift=${millimetres(legend.heightMm - 2)}}`,
          ]
        : []),
    ];
    return [
      "\\begin{axis}[",
      ...options.map((option) => `  ${option},`),
      "]",
      ...(place === 0 ? markings(layout) : []),
      ...traceCommands(traces, panel),
      ...(place === 0 ? entries : []),
      "\\end{axis}",
    ];
  });
  const style = [
    "\\pgfplotsset{compat=1.16, unbounded coords=jump, scaled ticks=false, major grid style={black!15}, minor grid style={black!6},",
    "  label style={align=center, inner sep=1pt}, x tick label style={align=center}, y tick label style={align=right},",
    "  tick label style={/pgf/number format/fixed, /pgf/number format/precision=6, /pgf/number format/1000 sep={}},",
    ...INTERVAL_STYLES,
    "}",
  ];
  return tikzPicture(font(FONT_PIXELS), palette, [...style, ...body]);
}

export function pgfplotsSource(figure: Drawable, size: FileSize): string {
  return "chart" in figure ? pictureSource(figure, size) : figureSource(figure, size);
}
