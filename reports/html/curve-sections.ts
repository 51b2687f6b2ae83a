// The verdict, the curves and the standings: what a report and an overlay both show.
import type { Reference } from "../reference.js";
import type { Metric, Results } from "../results.js";
import { pointsTable, standingsTable } from "../tables.js";
import { comparedValue, simulatedSnrs, valueHeadlines, valuesTable } from "../values.js";
import { curvesOf, headlines } from "../verdict.js";
import { formatList } from "../wording.js";
import { curveFigure, gainFigure } from "./figures.js";
import { html, type Markup } from "./markup.js";
import { type Plot, table } from "./page.js";
import { sweptGainFigure } from "./sweep-figures.js";

/** Where curves are drawn, and what is drawn beside them. */
export interface Canvas {
  readonly plot: Plot;
  readonly references: readonly Reference[];
}

export function verdicts(results: Results): Markup {
  const value = comparedValue(results);
  const sentences = value
    ? [valueHeadlines(results, value)]
    : results.scenario.compare.targets.map((target) => headlines(results, target));
  const paragraphs = sentences.map((lines) =>
    lines.map((line, index) => html`${index > 0 ? html`<br />` : ""}${line}`),
  );
  const warnings = results.complete
    ? results.warnings
    : ["The run was interrupted, and these results are incomplete.", ...results.warnings];
  return html`${paragraphs.map((lines) => html`<p class="verdict">${lines}</p>`)}
    ${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}`;
}

function curves(results: Results, metric: Metric, { plot, references }: Canvas): Markup {
  const caution = html`<p class="note">Each point is that of the user who did worst there. Among equal users that is partly chance, so it reads high, and levels off at a single error. The interval allows for both.</p>`;
  const notes = new Set(
    references.flatMap((one) => (one.metric === metric.name && one.note) || []),
  );
  return html`${plot(curveFigure(results, metric, references))} ${[...notes].map((note) => html`<p class="note">${note}</p>`)} ${metric.worstOf && metric.kind === "errorRate" ? caution : undefined}
    <details><summary>Values</summary>${table(pointsTable(results, metric.name))}</details>`;
}

/** A curve that another hides would seem to be missing. */
function coincidences(results: Results): string {
  if (simulatedSnrs(results).length === 1) return "";
  const namesByPoints = new Map<string, string[]>();
  for (const { variant, points } of curvesOf(results, results.scenario.compare.metric)) {
    if (points.length === 0) continue;
    const key = JSON.stringify(points);
    namesByPoints.set(key, [...(namesByPoints.get(key) ?? []), variant]);
  }
  return [...namesByPoints.values()]
    .filter((names) => names.length > 1)
    .map((names) => `The curves of ${formatList(names)} coincide.`)
    .join(" ");
}

export function mainCurves(results: Results, canvas: Canvas): Markup {
  const main = results.metrics.filter(({ name }) => name === results.scenario.compare.metric);
  return html`${main.map((metric) => curves(results, metric, canvas))}
    <p class="note">Bars are 95% intervals. ${main[0].kind !== "errorRate" ? "" : "▽ marks the upper bound of a point without errors."} ${coincidences(results)}</p>`;
}

/** `pairing` says how the intervals of gains and differences were found. */
export function standingsSection(
  results: Results,
  plot: Plot,
  pairing: string,
): Markup | undefined {
  const value = comparedValue(results);
  if (value)
    return html`<h2>${value.label}</h2> ${table(valuesTable(results, value))} <p class="note">${pairing}</p>`;
  const { scenario, comparisons } = results;
  if (scenario.compare.targets.length === 0) return undefined;
  const draw = scenario.sweep ? sweptGainFigure : gainFigure;
  const gains = scenario.compare.targets
    .filter((target) => comparisons.some((comparison) => comparison.target === target))
    .map((target) => plot(draw(results, target)));
  const note = html`<p class="note">A positive gain needs less SNR than the baseline. ${pairing}</p>`;
  return html`<h2>SNR needed</h2> ${table(standingsTable(results))} ${gains.length > 0 ? [note, gains] : undefined}`;
}

/** The metrics that are not compared. */
export function otherCurves(results: Results, canvas: Canvas): Markup[] {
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
    const values = table(pointsTable(results, name));
    if (simulatedSnrs(results).length === 1) return headed(values);
    if (errors.some((count) => count > 0)) return headed(curves(results, metric, canvas));
    const summary = kind === "mean" ? "Zero at every SNR" : "No errors at any SNR";
    return headed(html`<details><summary>${summary}</summary>${values}</details>`);
  });
}
