import { Document, isScalar, visit } from "yaml";
import type { Metric, Results } from "../results.js";
import { type Slice, slicesOf } from "../sweep.js";
import { derivedTable, falseAlarmTable, pointsTable, standingsTable } from "../tables.js";
import {
  breakdownTable,
  comparedValue,
  middleSnr,
  simulatedSnrs,
  usersTable,
  valueHeadlines,
  valuesTable,
} from "../values.js";
import { curvesOf, headlines } from "../verdict.js";
import { formatList } from "../wording.js";
import { downlinkSections, estimationSection } from "./downlink-sections.js";
import { curveFigure, gainFigure } from "./figures.js";
import { mappingSection } from "./mapping-section.js";
import { html, type Markup } from "./markup.js";
import { type Plot, renderPage, table } from "./page.js";
import { neededSnrFigure, sweptGainFigure, sweptValueFigure } from "./sweep-figures.js";

const GAIN_NOTE = html`<p class="note">A positive gain needs less SNR than the baseline. Variants see the same channel and noise, and a gain's interval takes that into account.</p>`;

export function renderReport(results: Results): string {
  const { name, description, sweep } = results.scenario;
  const { wallSeconds, cpuSeconds } = results.timing;
  const footer = `linksim ${results.version}, ${wallSeconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of processor time)`;
  return renderPage({ title: name, question: description, footer }, (plot) => [
    verdicts(results),
    sweep
      ? sweepSections(results, plot)
      : html`${mainCurves(results, plot)} ${standingsSection(results, plot)} ${detailSections(results, plot)}`,
    settingsSection(results),
  ]);
}

function verdicts(results: Results): Markup {
  const warnings = results.complete
    ? results.warnings
    : ["The run was interrupted, and these results are incomplete.", ...results.warnings];
  const value = comparedValue(results);
  const sentences = value
    ? [valueHeadlines(results, value)]
    : results.scenario.compare.targets.map((target) => headlines(results, target));
  const paragraphs = sentences.map((lines) =>
    lines.map((line, index) => html`${index > 0 ? html`<br />` : ""}${line}`),
  );
  return html`${paragraphs.map((lines) => html`<p class="verdict">${lines}</p>`)}
    ${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}`;
}

function curves(results: Results, metric: Metric, plot: Plot): Markup {
  const caution = html`<p class="note">Each point is that of the user who did worst there. Among equal users that is partly chance, so it reads high, and levels off at a single error. The interval allows for both.</p>`;
  return html`${plot(curveFigure(results, metric))} ${metric.worstOf && metric.kind === "errorRate" ? caution : undefined}
    <details><summary>Values</summary>${table(pointsTable(results, metric.name))}</details>`;
}

/** A curve that another hides would seem to be missing. */
function coincidences(results: Results): string {
  const namesByPoints = new Map<string, string[]>();
  for (const { variant, points } of curvesOf(results, results.scenario.compare.metric)) {
    const key = JSON.stringify(points);
    namesByPoints.set(key, [...(namesByPoints.get(key) ?? []), variant]);
  }
  return [...namesByPoints.values()]
    .filter((names) => names.length > 1)
    .map((names) => `The curves of ${formatList(names)} coincide.`)
    .join(" ");
}

function mainCurves(results: Results, plot: Plot): Markup {
  const main = results.metrics.filter(({ name }) => name === results.scenario.compare.metric);
  return html`${main.map((metric) => curves(results, metric, plot))}
    <p class="note">Bars are 95% intervals. ${main[0].kind !== "errorRate" ? "" : "▽ marks the upper bound of a point without errors."} ${coincidences(results)}</p>`;
}

function comparedTargets({ scenario, comparisons }: Results): number[] {
  return scenario.compare.targets.filter((target) =>
    comparisons.some((comparison) => comparison.target === target),
  );
}

function standingsSection(results: Results, plot: Plot): Markup {
  const value = comparedValue(results);
  const breakdown = table(breakdownTable(results));
  if (value)
    return html`<h2>${value.label}</h2> ${table(valuesTable(results, value))}
      <p class="note">Variants see the same channels and noise, and a difference's interval takes that into account.</p> ${breakdown}`;
  const draw = results.scenario.sweep ? sweptGainFigure : gainFigure;
  const gains = comparedTargets(results).map((target) => plot(draw(results, target)));
  return html`<h2>SNR needed</h2>
    ${table(standingsTable(results))} ${gains.length > 0 ? [GAIN_NOTE, gains] : undefined}
    ${table(falseAlarmTable(results))} ${breakdown}`;
}

function sweepSections(results: Results, plot: Plot): Markup {
  const crossed = results.scenario.compare.targets.filter((target) =>
    curvesOf(results, results.scenario.compare.metric).some(({ crossings }) =>
      crossings.some((crossing) => crossing.target === target),
    ),
  );
  const atValue = (
    { title, results: slice }: Slice,
    index: number,
    all: readonly Slice[],
  ): Markup =>
    html`<h2>${title}</h2> ${mainCurves(slice, plot)}
      <details ${index === all.length - 1 ? "open" : ""}><summary>Mappings, other metrics and derived settings</summary>
        ${detailSections(slice, plot)}</details>`;
  const value = comparedValue(results);
  const figures = value
    ? [sweptValueFigure(results, value, middleSnr(results))]
    : crossed.map((target) => neededSnrFigure(results, target));
  return html`${figures.map(plot)}
    <p class="note">Bars are 95% intervals. ${value ? "" : "A point is missing where its curve does not cross the target."}</p>
    ${standingsSection(results, plot)} ${slicesOf(results).map(atValue)}`;
}

/** A plot is of no use for one SNR, and without any error shows only how many trials each point had. */
function otherMetric(results: Results, metric: Metric, plot: Plot): Markup {
  const errorFree = curvesOf(results, metric.name).every(({ points }) =>
    points.every(({ errors }) => errors === 0),
  );
  const lone = simulatedSnrs(results).length === 1;
  const content = lone
    ? table(pointsTable(results, metric.name))
    : errorFree
      ? html`<details><summary>No errors at any SNR</summary>${table(pointsTable(results, metric.name))}</details>`
      : curves(results, metric, plot);
  return html`<h2>${metric.label}</h2> ${content}`;
}

/** The rest of a run without a sweep, or of one value of a sweep. */
function detailSections(results: Results, plot: Plot): Markup {
  const main = results.scenario.compare.metric;
  const errorsOf = (metric: string): string =>
    curvesOf(results, metric)
      .flatMap(({ points }) => points.map(({ errors }) => errors))
      .join();
  // Without retransmissions the residual rate only repeats the first one, and a lone user is the worst.
  const others = results.metrics.filter(
    ({ name, kind, worstOf = main }) =>
      name !== main &&
      errorsOf(name) !== "" &&
      (kind !== "errorRate" || errorsOf(name) !== errorsOf(worstOf)),
  );
  const users = usersTable(results);
  return html`${users && html`<h2>Throughput by user, Mb/s</h2> ${table(users)}`}
    ${mappingSection(results.variants, plot)}
    ${others.map((metric) => otherMetric(results, metric, plot))}
    ${estimationSection(results, plot)} ${downlinkSections(results.variants, plot)}
    <h2>Derived settings</h2> ${table(derivedTable(results.variants))}`;
}

function settingsSection(results: Results): Markup {
  const settings = new Document(results.scenario, { aliasDuplicateObjects: false });
  visit(settings, {
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
    Map: (_, map) => void (map.flow = map.items.every(({ value }) => isScalar(value))),
  });
  const described = slicesOf(results)[0].results.variants.filter(({ description }) => description);
  return html`<h2>Settings</h2>
    ${described.map(({ name, description }) => html`<p><b>${name}</b>: ${description}</p>`)}
    <p class="note">The scenario, with every default filled in. Saved as a file, it gives the same results again.</p>
    <pre>${settings.toString({ lineWidth: 110 })}</pre>`;
}
