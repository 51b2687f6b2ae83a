// What ACK/NACK mappings do to the signal: leakage on the uplink, and band power on the downlink.
import type { CodeSummary, VariantSummary } from "../results.js";
import { AXIS, type Figure, label, LAYOUT, LEGEND } from "./plotly.js";
import { variantStyle } from "./variant-style.js";

const LEAKAGE_RANGE_DB = { zmin: -40, zmax: 0 };

/** Nothing for a single user. All figures have one scale, so that they can be compared. */
export function leakageFigure({ leakageDb, userResources }: CodeSummary): Figure | undefined {
  if (!leakageDb) return undefined;
  const resources = userResources.map(String);
  const axis = {
    ...AXIS,
    type: "category",
    showgrid: false,
    constrain: "domain",
    tickfont: { size: 10 },
  };
  return {
    data: [
      {
        type: "heatmap",
        x: resources,
        y: resources,
        z: leakageDb,
        ...LEAKAGE_RANGE_DB,
        colorscale: "Viridis",
        colorbar: { title: { text: "Leakage (dB)", side: "right" }, thickness: 14 },
        hovertemplate: "%{y} into %{x}: %{z} dB<extra></extra>",
      },
    ],
    layout: {
      ...LAYOUT,
      height: 400,
      xaxis: { ...axis, title: { text: "Resource that is hit" } },
      yaxis: {
        ...axis,
        title: { text: "Resource that sends" },
        autorange: "reversed",
        scaleanchor: "x",
      },
    },
  };
}

export function bandPowerFigure(variants: readonly VariantSummary[]): Figure | undefined {
  const data = variants.flatMap(({ name, bands }, index) =>
    bands
      ? {
          type: "bar",
          name: label(name),
          hoverinfo: "y+name",
          x: bands.meanPowers.map((_, band) => band),
          y: bands.meanPowers,
          marker: { color: variantStyle(index).colour },
        }
      : [],
  );
  if (data.length === 0) return undefined;
  return {
    data,
    layout: {
      ...LAYOUT,
      height: 320,
      showlegend: data.length > 1,
      legend: LEGEND,
      xaxis: { ...AXIS, title: { text: "Band" }, type: "category", showgrid: false },
      yaxis: { ...AXIS, title: { text: "Mean power (1 = 0 dB element)" } },
    },
  };
}
