import { isDeepStrictEqual } from "node:util";
import { bandPowerFigure, leakageFigure } from "../figures/ack-nack-figures.js";
import { overlapFigure } from "../figures/downlink-figures.js";
import { styleOf } from "../figures/variant-style.js";
import { mappingChart } from "../mapping-chart.js";
import type { ShownVariant } from "../presentation.js";
import type { VariantSummary } from "../results.js";
import { mappingTable } from "../tables.js";
import { formatNames } from "../wording.js";
import { html, type Markup } from "./markup.js";
import { type Plot, plotFor, table } from "./page.js";

function noteOn({ mapping, bands, codes }: VariantSummary): string {
  if (mapping) return "Grey sub-blocks are empty, but lost to localized users.";
  if (bands) return "Grey ones belong to other users.";
  return codes?.leakageDb
    ? "Leakage is the power that a user alone leaves on another's data code, over what it leaves on its own. It is measured on the simulated signal."
    : "";
}

function captionOf({ name, derived, mapping }: VariantSummary): string {
  if (!mapping) return derived.mapping === name ? "" : String(derived.mapping);
  const divisions = mapping.table[0].length;
  return `${derived.mapping}, ${divisions > 1 ? `${divisions} sub-blocks, split: ${mapping.split}` : "whole RBs"}`;
}

/** Its places are too many for a picture with numbers, and show in the resource grid. */
function controlSection(variants: readonly ShownVariant[], plot: Plot): Markup {
  const overlaps = variants.flatMap((variant) =>
    (variant.control?.overlaps ?? []).map(
      (overlap) =>
        html`<div><h3>${variant.name} <span>${captionOf(variant)}</span></h3> ${plotFor(variant.ownName ?? variant.name, plot)(overlapFigure(overlap))}</div>`,
    ),
  );
  const overlapNote =
    "Overlap is the share of a grant that one grant of a neighbour hits, or the neighbour's pilots. The table has each neighbour's largest, as a mean over users and subframes; the figures show subframe 1, with the neighbour at its mean load.";
  return html`<h2>Mappings</h2> ${table(mappingTable(variants))}
    <p class="note">A grant spans 100% of the band less the widest gap between its symbols. ${overlaps.length > 0 ? overlapNote : ""}</p>
    <div class="pairs">${overlaps}</div>`;
}

export function mappingSection(variants: readonly ShownVariant[], plot: Plot): Markup | undefined {
  if (variants[0].control) return controlSection(variants, plot);
  const mapped = variants.find((variant) => mappingChart(variant));
  // A cell without distributed users makes no use of its mapping.
  if (!mapped || variants.every(({ mapping }) => mapping?.allocation.count === 0)) return undefined;
  const pictureOf = ({ derived, mapping, bands, codes }: ShownVariant): unknown => [
    derived.mapping,
    mapping,
    bands,
    codes,
  ];
  const groups = variants
    .map((variant) =>
      variants.filter((other) => isDeepStrictEqual(pictureOf(other), pictureOf(variant))),
    )
    .filter(([first], index) => first === variants[index]);
  const pictures = groups.map((same) => {
    const [variant] = same;
    const chart = mappingChart(variant);
    if (!chart) return undefined;
    const own = plotFor(variant.ownName ?? variant.name, plot);
    return html`<div><h3>${formatNames(same.map(({ name }) => name))} <span>${captionOf(variant)}</span></h3>
      ${own({ name: "mapping", chart, colour: styleOf({ variants }, variant.name).colour })}
      ${own(variant.codes && leakageFigure(variant.codes))}</div>`;
  });
  return html`<h2>Mappings</h2>
    ${table(mappingTable(variants))} ${plot(bandPowerFigure(variants))}
    <p class="note">${mappingChart(mapped)?.legend} ${noteOn(mapped)}</p>
    <div class="${variants[0].codes ? "pairs" : ""}">${pictures}</div>`;
}
