import { throughputFigures } from "../figures/throughput-figures.js";
import type { ShownResults } from "../presentation.js";
import { ratesOf, shortfallOf } from "../throughput.js";
import { html, type Markup } from "./markup.js";
import { leading, note, paired, type Plot } from "./page.js";

/** Nothing unless the run offers a choice of rates. */
export function throughputSection(results: ShownResults, plot: Plot): Markup | undefined {
  const rates = ratesOf(results);
  const figures = rates ? throughputFigures(results, rates) : [];
  if (!rates || figures.length === 0) return undefined;
  const percent = Math.round(100 * shortfallOf(rates));
  return html`<h2>Throughput</h2> ${paired(figures.map(leading(plot)))}
    ${note(
      "The envelope takes the best fixed rate at each mean SNR. It joins a curve's points by straight lines, and keeps its last value above them.",
      percent > 0 &&
        `There it may be up to ${percent}% too low; a lower stop.floor follows the curves further.`,
      "Shannon's bound is log₂(1 + receive antennas × SNR).",
      figures.length > 1 &&
        "The bandwidth is that of the allocation, so pilots, control symbols and the cyclic prefix are part of the gap.",
    )}`;
}
