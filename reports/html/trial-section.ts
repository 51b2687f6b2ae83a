// Constellation, spectrum and channel response of one trial.
import type { Levels, SignalView, TrialView } from "../trial-view.js";
import { html, type Markup } from "./markup.js";
import { type Plot, plotFor } from "./page.js";
import type { Figure } from "../figures/figure.js";
import { axis, LAYOUT, series, ZERO_LINE } from "../figures/plotly.js";
import { variantStyle } from "../figures/variant-style.js";

const FREQUENCY_AXIS = axis("Frequency from the centre (MHz)");
/** A symbol in a deep fade lands far out, and would shrink all others to a dot. */
const SHOWN_SHARE = 0.98;
const LEAST_REACH = 1.5;

function constellationFigure({ constellation }: SignalView): Figure | undefined {
  if (!constellation) return undefined;
  const { real, imaginary } = constellation;
  const reaches = real.map((value, index) => Math.max(Math.abs(value), Math.abs(imaginary[index])));
  const reach = Math.max(
    1.1 * (reaches.sort((a, b) => a - b).at(Math.floor(SHOWN_SHARE * reaches.length)) ?? 0),
    LEAST_REACH,
  );
  const square = { ...ZERO_LINE, range: [-reach, reach], constrain: "domain" };
  return {
    name: "constellation",
    data: [
      {
        mode: "markers",
        hoverinfo: "x+y",
        x: real,
        y: imaginary,
        marker: { color: "#0072b2", size: 3.5, opacity: 0.7 },
      },
    ],
    layout: {
      ...LAYOUT,
      height: 340,
      xaxis: axis("In-phase", square),
      yaxis: axis("Quadrature", { ...square, scaleanchor: "x" }),
    },
  };
}

function levelsFigure(name: string, title: string, traces: readonly Levels[]): Figure {
  return {
    name,
    data: traces.map(({ frequenciesMhz, levelsDb }, antenna) => ({
      ...series(`antenna ${antenna}`, variantStyle(antenna)),
      mode: "lines",
      x: frequenciesMhz,
      y: levelsDb,
    })),
    layout: {
      ...LAYOUT,
      height: 300,
      showlegend: traces.length > 1,
      xaxis: FREQUENCY_AXIS,
      yaxis: axis(title, { hoverformat: ".1f", autorangeoptions: { include: [-5, 5] } }),
    },
  };
}

export function trialSection({ trial, snrDb, signals }: TrialView, plot: Plot): Markup {
  const views = signals.map((signal, index) => {
    const figures = [
      constellationFigure(signal),
      levelsFigure("spectrum", "Transmit spectrum (dB)", [signal.spectrum]),
      levelsFigure("channel", "Channel gain (dB)", signal.responses),
    ];
    const plots = figures
      .map(plotFor(signal.name, plot))
      .map((one) => one && html`<div>${one}</div>`);
    return html`<details ${index === 0 ? "open" : ""}><summary>${signal.name}</summary><div class="pairs">${plots}</div></details>`;
  });
  return html`<h2>Trial ${trial} at ${snrDb} dB</h2>
    <p class="note">${signals[0].constellation ? "The constellation is that of the equalised symbols. " : ""}The spectrum is that of the first transmit antenna, where 0 dB is a band full of 0 dB elements. The channel is the true one, from that antenna, in the first OFDM symbol.</p>
    ${views}`;
}
