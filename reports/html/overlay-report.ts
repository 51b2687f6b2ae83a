import { overlaid, type Run } from "../overlay.js";
import { idlePlotSettings, presentationOf } from "../presentation.js";
import type { Reference } from "../reference.js";
import { settingsDifferenceTable } from "../settings-difference.js";
import {
  answerSection,
  gainPlots,
  mainCurves,
  otherCurves,
  spareFigures,
  verdicts,
} from "./curve-sections.js";
import { html } from "./markup.js";
import { composePage, leading, type Page, table } from "./page.js";

const PAIRING =
  "Stored curves cannot be paired, so these intervals take them as independent. Variants of one run have narrower ones in its own report.";

export function overlayPage(
  runs: readonly Run[],
  given: readonly Reference[],
  results = overlaid(runs),
): Page {
  const { compared, plotted, references } = presentationOf(results, given);
  const questions = new Set(runs.flatMap((run) => run.results.scenario.description ?? []));
  const heading = {
    title: results.scenario.name,
    question: [...questions].join(" "),
    footer: `linksim ${results.version}`,
  };
  const differences = table(settingsDifferenceTable(runs));
  const page = composePage(
    heading,
    (plot) => [
      verdicts(compared),
      mainCurves(plotted, { plot: leading(plot), references }),
      answerSection(compared, PAIRING),
      ...gainPlots(compared, plot),
      differences && html`<h2>Where the scenarios differ</h2> ${differences}`,
      ...otherCurves(plotted, { plot, references }),
    ],
    { plot: results.scenario.plot, spares: spareFigures(plotted, references) },
  );
  return { ...page, warnings: [...idlePlotSettings(results, given), ...page.warnings] };
}
