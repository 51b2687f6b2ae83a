// What ACK/NACK mappings do to the signal: leakage on the uplink, and band power on the downlink.
import type { ShownVariant } from "../presentation.js";
import type { CodeSummary } from "../results.js";
import type { Axis, Figure, Trace } from "./figure.js";
import { axis, LAYOUT, wrappedLabel } from "./plotly.js";
import { RISING_COLOURS, styleOf } from "./variant-style.js";

const LEAKAGE_RANGE_DB = { zmin: -40, zmax: 0 };
/** They tell bars apart in grey print. */
const HATCHINGS = ["", "/", ".", "x", "-"];

/** Nothing for a single user. All figures have one scale, so that they can be compared. */
export function leakageFigure({ leakageDb, userResources }: CodeSummary): Figure | undefined {
  if (!leakageDb) return undefined;
  const resources = userResources.map(String);
  const cells: Axis = {
    type: "category",
    showgrid: false,
    constrain: "domain",
    tickfont: { size: 10 },
  };
  return {
    name: "leakage",
    shrinks: true,
    data: [
      {
        type: "heatmap",
        x: resources,
        y: resources,
        z: leakageDb,
        ...LEAKAGE_RANGE_DB,
        colorscale: RISING_COLOURS,
        colorbar: { title: { text: "Leakage (dB)", side: "right" }, thickness: 14 },
        hovertemplate: "%{y} into %{x}: %{z} dB<extra></extra>",
      },
    ],
    layout: {
      ...LAYOUT,
      height: 400,
      xaxis: axis("Resource that is hit", cells),
      yaxis: axis("Resource that sends", { ...cells, autorange: "reversed", scaleanchor: "x" }),
    },
  };
}

export function bandPowerFigure(variants: readonly ShownVariant[]): Figure | undefined {
  const data = variants.flatMap<Trace>(({ name, bands }, index) =>
    bands
      ? {
          type: "bar",
          name: wrappedLabel(name),
          hoverinfo: "y+name",
          x: bands.meanPowers.map((_, band) => band),
          y: bands.meanPowers,
          marker: {
            color: styleOf({ variants }, name).colour,
            pattern: { shape: HATCHINGS[index % HATCHINGS.length], size: 5 },
          },
        }
      : [],
  );
  if (data.length === 0) return undefined;
  return {
    name: "band power",
    data,
    layout: {
      ...LAYOUT,
      height: 300,
      showlegend: data.length > 1,
      xaxis: axis("Band", { type: "category", showgrid: false }),
      yaxis: axis("Mean power (1 = 0 dB element)", { rangemode: "tozero" }),
    },
  };
}
