import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Document, isScalar, visit } from "yaml";
import type { Metric, Results } from "../results.js";
import {
  derivedTable,
  pointsTable,
  resourceUseTable,
  standingsTable,
  type TextTable,
} from "../tables.js";
import { curvesOf, headline } from "../verdict.js";
import { formatList } from "../wording.js";
import { curveFigure, type Figure, gainFigure } from "./figures.js";
import { mappingPicture } from "./mapping-picture.js";
import { html, jsonElement, type Markup, trusted } from "./markup.js";
import { STYLE } from "./style.js";
import { variantStyle } from "./variant-style.js";

const DRAW_FIGURES = `
const figures = JSON.parse(document.getElementById("figures").textContent);
const config = { responsive: true, displaylogo: false, showSendToCloud: false, toImageButtonOptions: { format: "svg" } };
document.querySelectorAll(".plot").forEach((element) => {
  const { data, layout } = figures[element.dataset.figure];
  Plotly.newPlot(element, data, layout, config);
});`;

type Plot = (figure: Figure) => Markup;

/** One page that needs no other file and no network. */
export function renderReport(results: Results): string {
  const { name, description } = results.scenario;
  const figures: Figure[] = [];
  const plot: Plot = (figure) =>
    html`<div class="plot" data-figure="${figures.push(figure) - 1}"></div>`;
  const sections = [
    verdictSection(results, plot),
    mappingSection(results),
    otherMetricsSection(results, plot),
    settingsSection(results),
  ];
  const plotly = readFileSync(createRequire(import.meta.url).resolve("plotly.js-dist-min"), "utf8");
  const { wallSeconds, cpuSeconds } = results.timing;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <link rel="icon" href="data:," />
        <title>${name}</title>
        ${trusted("style", STYLE)}
      </head>
      <body>
        <h1>${name}</h1>
        <p class="question">${description}</p>
        ${sections}
        <footer>linksim ${results.version}, ${wallSeconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of processor time)</footer>
        ${jsonElement("figures", figures)} ${trusted("script", plotly)} ${trusted("script", DRAW_FIGURES)}
      </body>
    </html>`.source;
}

function table({ head, rows }: TextTable): Markup {
  const header = head.map((cell) => html`<th>${cell}</th>`);
  const body = rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`);
  return html`<div class="scrolls"><table><thead><tr>${header}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function curves(results: Results, metric: Metric, plot: Plot): Markup {
  return html`${plot(curveFigure(results, metric))}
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

function verdictSection(results: Results, plot: Plot): Markup {
  const { metric, targets } = results.scenario.compare;
  const warnings = results.complete
    ? results.warnings
    : ["The run was interrupted, and these results are incomplete.", ...results.warnings];
  const compared = targets.filter((target) =>
    results.comparisons.some((comparison) => comparison.target === target),
  );
  const gains = html`<p class="note">A positive gain needs less SNR than the baseline. Variants see the same channel and noise, and a gain's interval takes that into account.</p>
    ${compared.map((target) => plot(gainFigure(results, target)))}`;
  return html`${targets.map((target) => html`<p class="verdict">${headline(results, target)}</p>`)}
    ${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
    ${results.metrics.filter(({ name }) => name === metric).map((main) => curves(results, main, plot))}
    <p class="note">Bars are 95% intervals. ▽ marks the upper bound of a point without errors. ${coincidences(results)}</p>
    <h2>SNR needed</h2>
    ${table(standingsTable(results))} ${compared.length > 0 ? gains : undefined}`;
}

function mappingSection({ variants }: Results): Markup | undefined {
  const use = resourceUseTable(variants);
  if (!use) return undefined;
  const pictures = variants.map(({ name, mapping, derived }, index) => {
    if (!mapping) return undefined;
    const divisions = mapping.table[0].length;
    const cut = divisions > 1 ? `${divisions} sub-blocks, split: ${mapping.split}` : "whole RBs";
    return html`<h3>${name} <span>${derived.mapping}, ${cut}</span></h3>
      ${mappingPicture(mapping, variantStyle(index).colour)}`;
  });
  return html`<h2>Mappings</h2>
    ${table(use)}
    <p class="note">Each column is a resource block, each row a sub-block, and each number a channel. The user's channels are in colour. Grey sub-blocks are empty, but lost to localized users.</p>
    ${pictures}`;
}

function otherMetricsSection(results: Results, plot: Plot): Markup {
  const main = results.scenario.compare.metric;
  const errorsOf = (metric: string): string =>
    curvesOf(results, metric)
      .flatMap(({ points }) => points.map(({ errors }) => errors))
      .join();
  // Without retransmissions the residual rate only repeats the first one.
  const others = results.metrics.filter(
    ({ name, kind }) =>
      name !== main && (kind !== "errorRate" || errorsOf(name) !== errorsOf(main)),
  );
  return html`${others.map((metric) => html`<h2>${metric.label}</h2> ${curves(results, metric, plot)}`)}`;
}

function settingsSection({ scenario, variants }: Results): Markup {
  const settings = new Document(scenario, { aliasDuplicateObjects: false });
  visit(settings, {
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
    Map: (_, map) => void (map.flow = map.items.every(({ value }) => isScalar(value))),
  });
  const described = variants.filter(({ description }) => description);
  return html`<h2>Settings</h2>
    ${described.map(({ name, description }) => html`<p><b>${name}</b>: ${description}</p>`)}
    ${table(derivedTable(variants))}
    <p class="note">The scenario, with every default filled in. Saved as a file, it gives the same results again.</p>
    <pre>${settings.toString({ lineWidth: 110 })}</pre>`;
}
