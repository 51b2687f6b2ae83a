import { estimationErrorFigure } from "../figures/downlink-figures.js";
import { measurementFigures } from "../figures/measurement-figures.js";
import type { ShownResults } from "../presentation.js";
import { html, type Markup } from "./markup.js";
import { note, paired, type Plot } from "./page.js";

/** Nothing for a link without a channel estimate. */
export function estimationSection(results: ShownResults, plot: Plot): Markup | undefined {
  if (!results.estimationErrors?.length) return undefined;
  const hasErrors = results.estimationErrors.some(({ points }) => points.length > 0);
  const measured = measurementFigures(results).map((figure) => plot(figure));
  const error = hasErrors
    ? html`<h2>Channel estimation error</h2> ${plot(estimationErrorFigure(results))}
        ${note("Over the channel's mean power, on the elements that are received.")}`
    : undefined;
  if (measured.length === 0) return error;
  return html`${error}
    <h2>What the practical receiver measured</h2> ${paired(measured)}
    ${note(
      "Each point is a mean over trials, and its bar is the standard deviation of one trial's error.",
      "The mean delay includes the timing offset.",
      "The measured noise includes the leakage between subcarriers and symbols.",
    )}`;
}
