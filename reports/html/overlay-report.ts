import { overlaid, type Run } from "../overlay.js";
import { settingsDifferenceTable } from "../settings-difference.js";
import type { Reference } from "../reference.js";
import { mainCurves, otherCurves, standingsSection, verdicts } from "./curve-sections.js";
import { html } from "./markup.js";
import { composePage, type Page, table } from "./page.js";

const PAIRING =
  "Stored curves cannot be paired, so these intervals take them as independent. Variants of one run have narrower ones in its own report.";

export function overlayPage(runs: readonly Run[], references: readonly Reference[]): Page {
  const results = overlaid(runs);
  const questions = new Set(runs.flatMap((run) => run.results.scenario.description ?? []));
  const heading = {
    title: results.scenario.name,
    question: [...questions].join(" "),
    footer: `linksim ${results.version}`,
  };
  const differences = table(settingsDifferenceTable(runs));
  return composePage(heading, (plot) => [
    verdicts(results),
    mainCurves(results, { plot, references }),
    standingsSection(results, plot, PAIRING),
    differences && html`<h2>Where the scenarios differ</h2> ${differences}`,
    ...otherCurves(results, { plot, references }),
  ]);
}
