// Gains over the baseline.
import type { ShownResults } from "../presentation.js";
import type { Results } from "../results.js";
import { gainGap, standings } from "../verdict.js";
import { formatTarget, metricName } from "../wording.js";
import type { Figure } from "./figure.js";
import {
  AXIS,
  axis,
  errorBars,
  label,
  LAYOUT,
  series,
  TICK_CHARACTERS,
  wrappedLabel,
  ZERO_LINE,
} from "./plotly.js";
import { styleOf } from "./variant-style.js";

export function gainTitle({ scenario }: Results, target: number): string {
  const { baseline, metric } = scenario.compare;
  return `Gain over ${baseline} at ${formatTarget(target)} ${metricName(metric)} (dB)`;
}

/** Each variant's gain over the baseline at one target. One without a gain has the reason in its row. */
export function gainFigure(results: ShownResults, target: number): Figure {
  const comparisons = results.comparisons
    .filter((comparison) => comparison.target === target)
    .sort((a, b) => a.gainDb - b.gainDb);
  const all = standings(results, target);
  const lacking = all.filter(({ comparison, verdict }) => !comparison && verdict !== "baseline");
  const byGain = [
    ...lacking.filter(({ verdict }) => verdict === "no verdict"),
    ...lacking.filter(({ verdict }) => verdict === "worse"),
    ...comparisons,
    ...lacking.filter(({ verdict }) => verdict === "better"),
  ];
  // The first row is the lowest.
  const placeOf = ({ variant }: { variant: string }): number =>
    results.variants.findIndex(({ name }) => name === variant);
  const rows = results.scenario.plot?.variants
    ? byGain.toSorted((a, b) => placeOf(b) - placeOf(a))
    : byGain;
  const names = rows.map(({ variant }) => wrappedLabel(variant, TICK_CHARACTERS));
  const lines = Math.max(
    ...names.map((name) => name.split("<br>").length),
    lacking.length > 0 ? 2 : 1,
  );
  return {
    name: `gain at ${target}`,
    data: comparisons.map((comparison) => {
      const style = styleOf(results, comparison.variant);
      return {
        ...series(comparison.variant, style),
        mode: "markers",
        hoverinfo: "x+name",
        x: [comparison.gainDb],
        y: [rows.indexOf(comparison)],
        error_x: errorBars([comparison.gainDb], [comparison], style.colour),
      };
    }),
    layout: {
      ...LAYOUT,
      height: 90 + (10 + 17 * lines) * rows.length,
      xaxis: axis(gainTitle(results, target), {
        ...ZERO_LINE,
        rangemode: "tozero",
        hoverformat: ".2f",
      }),
      yaxis: {
        ...AXIS,
        range: [-0.6, rows.length - 0.4],
        tickvals: rows.map((_, row) => row),
        ticktext: names,
      },
      annotations: lacking.map((row) => ({
        xref: "paper",
        x: row.verdict === "better" ? 0.99 : row.verdict === "worse" ? 0.01 : 0.5,
        y: rows.indexOf(row),
        text: `${label(row.gainBound ? `${row.gainBound} dB` : row.verdict)}<br>${label(gainGap(row, all))}`,
        showarrow: false,
        bgcolor: "#eee",
        font: { size: 12 },
      })),
    },
  };
}
