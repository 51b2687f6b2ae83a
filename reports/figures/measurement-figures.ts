// What a practical receiver measured, beside what was true.
import type { ShownResults } from "../presentation.js";
import { MEASURED_QUANTITIES, type MeasuredQuantity, type Measurement } from "../results.js";
import { lookedAt, looksOf } from "./curve-looks.js";
import type { Figure, Trace } from "./figure.js";
import { axis, errorBars, LAYOUT, SNR_AXIS } from "./plotly.js";

const TRUTH_LINE = { color: "#555555", width: 1.2, dash: "3px,3px" };

const LABELS: Readonly<Record<MeasuredQuantity, readonly [name: string, unit: string]>> = {
  disturbance: ["Noise and interference", "dB"],
  meanDelayUs: ["Mean delay", "µs"],
  delaySpreadNs: ["RMS delay spread", "ns"],
  frequencyShiftHz: ["Frequency offset", "Hz"],
  dopplerHz: ["Doppler", "Hz"],
};

/** A bar in dB cannot reach down to no power. It ends at this share of the mean. */
const LOWEST_SHARE = 0.1;

/** A figure for each quantity that was measured. */
export function measurementFigures(results: ShownResults): Figure[] {
  const { lookOf, keys } = looksOf(results);
  return MEASURED_QUANTITIES.flatMap((quantity) => {
    const [name, unit] = LABELS[quantity];
    const isPower = unit === "dB";
    const shown = (value: number): number => (isPower ? 10 * Math.log10(value) : value);
    const curves = (results.estimationErrors ?? []).flatMap(({ measurements = [], ...one }) =>
      measurements
        .filter((measurement) => measurement.quantity === quantity)
        .map(({ points }) => ({ points, look: lookOf(one) })),
    );
    if (curves.length === 0) return [];
    const measured = curves.map(({ points, look }): Trace => {
      const values = points.map((point) => shown(point.measured));
      const spreads = points.map(({ measured: mean, deviation }) => ({
        low: shown(Math.max(mean - deviation, isPower ? LOWEST_SHARE * mean : -Infinity)),
        high: shown(mean + deviation),
      }));
      return {
        ...lookedAt(look),
        x: points.map(({ snrDb }) => snrDb),
        y: values,
        error_y: errorBars(values, spreads, look.style.colour),
      };
    });
    return {
      name: `measured ${name.toLowerCase()}`,
      shrinks: true,
      isAgainstSnr: true,
      data: [...measured, ...keys, ...truths(curves, shown)],
      layout: {
        ...LAYOUT,
        height: 280,
        showlegend: true,
        xaxis: SNR_AXIS,
        yaxis: axis(`${name} (${unit})`, { hoverformat: ".2f" }),
      },
    };
  });
}

function truths(
  curves: readonly Pick<Measurement, "points">[],
  shown: (value: number) => number,
): Trace[] {
  return curves.map(({ points }, index) => ({
    name: "truth",
    mode: points.length > 1 ? "lines" : "markers",
    hoverinfo: "y+name",
    legendgroup: "truth",
    showlegend: index === 0,
    line: TRUTH_LINE,
    marker: { color: TRUTH_LINE.color, symbol: "x" },
    x: points.map(({ snrDb }) => snrDb),
    y: points.map(({ truth }) => shown(truth)),
  }));
}
