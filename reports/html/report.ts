import { isDeepStrictEqual } from "node:util";
import { Document, isScalar, visit } from "yaml";
import type { Reference } from "../reference.js";
import type { Results } from "../results.js";
import { slicesOf } from "../sweep.js";
import { derivedTable, falseAlarmTable } from "../tables.js";
import type { TrialView } from "../trial-view.js";
import { breakdownTable, comparedValue, middleSnr, usersTable } from "../values.js";
import { curvesOf } from "../verdict.js";
import { formatList, formatTarget } from "../wording.js";
import {
  type Canvas,
  mainCurves,
  otherCurves,
  standingsSection,
  verdicts,
} from "./curve-sections.js";
import { downlinkSections, estimationSection } from "./downlink-sections.js";
import { mappingSection } from "./mapping-section.js";
import { html, type Markup } from "./markup.js";
import { composePage, type Page, type Plot, plotFor, table } from "./page.js";
import { neededSnrFigure, sweptValueFigure } from "./sweep-figures.js";
import { trialSection } from "./trial-section.js";

const PAIRING =
  "Variants see the same channel and noise, and the interval of what sets them apart takes that into account.";

/** What a report may show beside the results. */
export interface Extras {
  readonly references?: readonly Reference[];
  readonly trial?: TrialView;
}

/** One page of HTML that needs no other file and no network. */
export function renderReport(results: Results): string {
  return reportPage(results).html;
}

export function reportPage(results: Results, { references = [], trial }: Extras = {}): Page {
  const { name, description, sweep } = results.scenario;
  const { wallSeconds, cpuSeconds } = results.timing;
  const footer = `linksim ${results.version}, ${wallSeconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of processor time)`;
  return composePage({ title: name, question: description, footer }, (plot) => {
    const canvas = { plot, references };
    return [
      verdicts(results),
      sweep
        ? sweepSections(results, canvas)
        : html`${mainCurves(results, canvas)} ${standingsSections(results, plot)} ${detailSections(results, canvas)}`,
      trial && trialSection(trial, plot),
      settingsSection(results),
    ];
  });
}

function standingsSections(results: Results, plot: Plot): Markup {
  const falseAlarms = comparedValue(results) ? undefined : falseAlarmTable(results);
  const breakdown = table(breakdownTable(results));
  return html`${standingsSection(results, plot, PAIRING)} ${table(falseAlarms)} ${breakdown && html`<h2>Breakdown</h2> ${breakdown}`}`;
}

function sweepSections(results: Results, { plot, references }: Canvas): Markup {
  const { metric, targets } = results.scenario.compare;
  const crossed = targets.filter((target) =>
    curvesOf(results, metric).some(({ crossings }) =>
      crossings.some((crossing) => crossing.target === target),
    ),
  );
  const value = comparedValue(results);
  const snrDb = middleSnr(results);
  const figures =
    value && snrDb !== undefined
      ? [sweptValueFigure(results, value, snrDb)]
      : crossed.map((target) => neededSnrFigure(results, target));
  const uncrossed = value ? [] : targets.filter((target) => !crossed.includes(target));
  const notes = [
    figures.length > 0 && "Bars are 95% intervals.",
    figures.some(({ layout }) => "yaxis2" in layout) &&
      "A mark in a grey band stands for a value that is missing, and the table says why.",
    uncrossed.length > 0 &&
      `No curve crosses ${formatList(uncrossed.map(formatTarget))}, so only the table shows ${uncrossed.length > 1 ? "those targets" : "that target"}.`,
  ];
  return html`${figures.map(plot)}
    <p class="note">${notes.filter(Boolean).join(" ")}</p>
    ${standingsSections(results, plot)}
    ${slicesOf(results).map(({ title, value: swept, results: slice }, index, all) => {
      const own = references.filter(({ sweepValue = swept }) =>
        isDeepStrictEqual(sweepValue, swept),
      );
      const canvas = { plot: plotFor(title, plot), references: own };
      return html`<h2>${title}</h2> ${mainCurves(slice, canvas)}
        <details ${index === all.length - 1 ? "open" : ""}><summary>Mappings, other metrics and derived settings</summary>
        ${detailSections(slice, canvas)}</details>`;
    })}`;
}

/** The rest of a run without a sweep, or of one value of a sweep. */
function detailSections(results: Results, canvas: Canvas): Markup {
  const { plot } = canvas;
  const users = usersTable(results);
  return html`${users && html`<h2>Throughput by user, Mb/s</h2> ${table(users)}`}
    ${mappingSection(results.variants, plot)} ${otherCurves(results, canvas)}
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
    <pre>${settings.toString({ lineWidth: 0 })}</pre>`;
}
