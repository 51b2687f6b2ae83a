// The verdict, the curves and the standings: what a report and an overlay both show.
import { answerTable } from "../answer-tables.js";
import { curveFigure } from "../figures/curve-figures.js";
import { hasColourScale } from "../figures/curve-looks.js";
import type { Figure } from "../figures/figure.js";
import { gainFigure } from "../figures/gain-figure.js";
import { sweptGainFigure } from "../figures/sweep-figures.js";
import { headlineParagraphs } from "../headlines.js";
import { leadingMetrics, type ShownResults } from "../presentation.js";
import type { Reference } from "../reference.js";
import type { Metric, Results } from "../results.js";
import { pointsTable } from "../tables.js";
import { comparedValue, simulatedSnrs } from "../values.js";
import { curvesOf } from "../verdict.js";
import { formatNames } from "../wording.js";
import { html, type Markup } from "./markup.js";
import { folded, leading, note, type Plot, table, withWholeFigures } from "./page.js";

/** More warnings than these would push the first plot out of sight. */
const MOST_OPEN_WARNINGS = 3;
const MOST_OPEN_NOTES = 3;
const WORST_USER_CAUTION =
  "Each point is that of the user who did worst there. Among equal users that is partly chance, so it reads high, and levels off at a single error. The interval allows for both.";

/** Where curves are drawn, and what is drawn beside them. */
export interface Canvas {
  readonly plot: Plot;
  readonly references: readonly Reference[];
}

export function verdicts(results: Results): Markup {
  const paragraphs = headlineParagraphs(results).map((lines) =>
    lines.map((line, index) => html`${index > 0 ? html`<br />` : ""}${withWholeFigures(line)}`),
  );
  const warnings = [
    ...(results.complete ? [] : ["The run was interrupted, and these results are incomplete."]),
    ...results.warnings,
  ].map((warning) => html`<p class="warning">${warning}</p>`);
  const open = warnings.length > MOST_OPEN_WARNINGS ? MOST_OPEN_WARNINGS - 1 : Infinity;
  const rest = warnings.slice(open);
  return html`${paragraphs.map((lines) => html`<p class="verdict">${lines}</p>`)} ${warnings.slice(0, open)}
    ${rest.length > 0 ? html`<div class="warning">${folded(`${rest.length} more warnings`, rest)}</div>` : undefined}`;
}

/** A sweep has its values where each of its parts is shown. */
function curves(
  results: ShownResults,
  metric: Metric,
  { plot, references }: Canvas,
  ...remarks: readonly (string | false)[]
): Markup {
  const notes = new Set(
    references.flatMap((one) => (one.metric === metric.name && one.note) || []),
  );
  const isLong = notes.size > MOST_OPEN_NOTES;
  const isWorst = metric.worstOf !== undefined && metric.kind === "errorRate";
  return html`${plot(curveFigure(results, metric, references))} ${note(...remarks, ...(isLong ? [] : notes), isWorst && WORST_USER_CAUTION)}
    ${
      isLong
        ? folded(
            "What the lines and points beside the curves are",
            [...notes].map((text) => note(text)),
          )
        : undefined
    }
    ${results.scenario.sweep ? undefined : folded("Values", table(pointsTable(results, metric.name)))}`;
}

/** A curve that another hides would seem to be missing. */
function coincidences(results: Results, metric: Metric): string {
  if (simulatedSnrs(results).length === 1 || results.scenario.sweep) return "";
  const namesByPoints = new Map<string, string[]>();
  for (const { variant, points } of curvesOf(results, metric.name)) {
    if (points.length === 0) continue;
    const key = JSON.stringify(points);
    namesByPoints.set(key, [...(namesByPoints.get(key) ?? []), variant]);
  }
  return [...namesByPoints.values()]
    .filter((names) => names.length > 1)
    .map((names) => `The curves of ${formatNames(names)} coincide.`)
    .join(" ");
}

export function mainCurves(results: ShownResults, canvas: Canvas): Markup {
  const plots = leadingMetrics(results).map((metric) =>
    curves(
      results,
      metric,
      canvas,
      "Bars are 95% intervals.",
      metric.kind === "errorRate" &&
        curvesOf(results, metric.name).some(({ points }) =>
          points.some(({ errors }) => errors === 0),
        ) &&
        "▽ marks the upper bound of a point without errors.",
      hasColourScale(results) &&
        "The colour follows the swept value, and the legend names some of the values.",
      coincidences(results, metric),
    ),
  );
  return html`${plots}`;
}

/** The one table with the answer. `pairing` says how the intervals of gains and differences were found. */
export function answerSection(results: ShownResults, pairing: string): Markup | undefined {
  const [value, answer] = [comparedValue(results), table(answerTable(results))];
  const isCompared = results.comparisons.length + (results.differences?.length ?? 0) > 0;
  const explanation = isCompared
    ? note(!value && "A positive gain needs less SNR than the baseline.", pairing)
    : undefined;
  return answer && html`<h2>${value?.label ?? "SNR needed"}</h2> ${answer} ${explanation}`;
}

export function gainPlots(results: ShownResults, plot: Plot): (Markup | undefined)[] {
  const { scenario, comparisons } = results;
  const draw = scenario.sweep ? sweptGainFigure : gainFigure;
  return (comparedValue(results) ? [] : scenario.compare.targets)
    .filter((target) => comparisons.some((comparison) => comparison.target === target))
    .map((target) => leading(plot)(draw(results, target)));
}

/** The metrics that the report does not lead with. With `plot.metrics` there are none. */
export function otherCurves(results: ShownResults, canvas: Canvas): Markup[] {
  if (results.scenario.plot?.metrics) return [];
  const main = results.scenario.compare.metric;
  const errorsOf = (metric: string): number[] =>
    curvesOf(results, metric).flatMap(({ points }) => points.map(({ errors }) => errors));
  return results.metrics.flatMap((metric) => {
    const { name, kind, label, worstOf = main } = metric;
    const errors = errorsOf(name);
    if (name === main) return [];
    const headed = (content: Markup | undefined): Markup => html`<h2>${label}</h2> ${content}`;
    if (canvas.references.some((reference) => reference.metric === name))
      return headed(curves(results, metric, canvas));
    // Without retransmissions the residual rate only repeats the first one, and a lone user is the worst.
    if (errors.length === 0 || (kind === "errorRate" && errors.join() === errorsOf(worstOf).join()))
      return [];
    // A plot is of no use for one SNR, and without any error shows only how many trials each point had.
    const isLone = simulatedSnrs(results).length === 1;
    if (!isLone && errors.some((count) => count > 0))
      return headed(curves(results, metric, canvas));
    if (results.scenario.sweep) return [];
    const values = table(pointsTable(results, name));
    if (isLone) return headed(values);
    const summary = kind === "mean" ? "Zero at every SNR" : "No errors at any SNR";
    return headed(folded(summary, values));
  });
}

/** Every metric that has points, for those who ask for its file. */
export function spareFigures(results: ShownResults, references: readonly Reference[]): Figure[] {
  return results.metrics
    .filter(({ name }) => curvesOf(results, name).some(({ points }) => points.length > 0))
    .map((metric) => curveFigure(results, metric, references));
}
