import { idlePlotSettings, presentationOf } from "../presentation.js";
import type { Reference } from "../reference.js";
import type { Results } from "../results.js";
import { falseAlarmTable } from "../tables.js";
import type { TrialView } from "../trial-view.js";
import { breakdownTable, comparedValue } from "../values.js";
import { answerSection, gainPlots, mainCurves, spareFigures, verdicts } from "./curve-sections.js";
import { measuredSections, settingsSections, setUpSections } from "./detail-sections.js";
import { html } from "./markup.js";
import { composePage, leading, type Page, paired, table } from "./page.js";
import { sweepDetails, sweepLead, sweepPlots } from "./sweep-sections.js";
import { throughputSection } from "./throughput-section.js";
import { trialSection } from "./trial-section.js";

const PAIRING =
  "Variants see the same channel and noise, and the interval of what sets them apart takes that into account.";

/** What a report may show beside the results. */
export interface Extras {
  readonly references?: readonly Reference[];
  readonly trial?: TrialView;
}

export function reportPage(results: Results, { references: given = [], trial }: Extras = {}): Page {
  const { name, description, sweep, plot: settings } = results.scenario;
  const { wallSeconds, cpuSeconds } = results.timing;
  const footer = `linksim ${results.version}, ${results.seeds ? `${results.seeds.length} runs pooled, ` : ""}${wallSeconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s of processor time)`;
  const presentation = presentationOf(results, given);
  const { compared, plotted, references } = presentation;
  const falseAlarms = comparedValue(compared) ? undefined : table(falseAlarmTable(compared));
  const breakdown = table(breakdownTable(compared));
  const page = composePage(
    { title: name, question: description, footer },
    (plot) => [
      verdicts(compared),
      sweep
        ? sweepLead(presentation, plot)
        : mainCurves(plotted, { plot: leading(plot), references }),
      answerSection(compared, PAIRING),
      sweep ? sweepPlots(presentation, plot) : paired(gainPlots(compared, plot)),
      throughputSection(plotted, plot),
      falseAlarms && html`<h2>False ACKs</h2> ${falseAlarms}`,
      breakdown && html`<h2>Breakdown</h2> ${breakdown}`,
      ...(sweep
        ? [sweepDetails(presentation, plot)]
        : [measuredSections(plotted, { plot, references }), setUpSections(plotted.variants, plot)]),
      trial && trialSection(trial, leading(plot)),
      settingsSections(results, compared),
    ],
    { plot: settings, spares: spareFigures(plotted, references) },
  );
  return { ...page, warnings: [...idlePlotSettings(results, given), ...page.warnings] };
}
