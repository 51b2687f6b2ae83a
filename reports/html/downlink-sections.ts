import type { ShownVariant } from "../presentation.js";
import { pilotsDiffer, powerTable } from "../tables.js";
import { formatNames } from "../wording.js";
import { gridFigure, symbolPowerFigure } from "../figures/downlink-figures.js";
import { html, type Markup } from "./markup.js";
import { type Plot, plotFor, table } from "./page.js";

/** Enough for the holes to be counted. */
const CLOSE_UP_BLOCKS = 6;
/** With more, an element is narrower than two pixels. */
const WIDE_VIEW_BLOCKS = 25;
/** The longest control region, and the first symbol after it. */
const CONTROL_VIEW_SYMBOLS = 5;

/** Nothing for a link without a downlink. */
export function downlinkSections(
  variants: readonly ShownVariant[],
  plot: Plot,
): Markup | undefined {
  const downlinks = variants.filter(({ grid }) => grid);
  if (downlinks.length === 0) return undefined;
  return html`${gridSection(downlinks, plot)}
    <h2>Power by symbol</h2> ${pilotsDiffer(downlinks) ? table(powerTable(downlinks)) : undefined} ${plot(symbolPowerFigure(variants))}
    <p class="note">An antenna's budget is its power in a symbol without pilots, with every element in use at 0 dB.</p>`;
}

function gridSection(variants: readonly ShownVariant[], plot: Plot): Markup {
  const byGrid = new Map<string, ShownVariant[]>();
  for (const variant of variants) {
    const key = String(variant.grid);
    byGrid.set(key, [...(byGrid.get(key) ?? []), variant]);
  }
  const aboutPilots = pilotsDiffer(variants);
  const grids = [...byGrid.values()].map((same, index) => {
    const [{ grid = [], symbolPowersDb: { length: ports } = [], control }] = same;
    const view = {
      blocks: aboutPilots ? CLOSE_UP_BLOCKS : WIDE_VIEW_BLOCKS,
      symbols: control ? CONTROL_VIEW_SYMBOLS : Infinity,
    };
    const open = index === 0 || (ports <= 2 && (aboutPilots || control));
    return html`<details ${open ? "open" : ""}><summary>${formatNames(same.map(({ name }) => name))}</summary>
      ${plotFor(same[0].ownName ?? same[0].name, plot)(gridFigure(grid, ports, view))}</details>`;
  });
  return html`<h2>Resource grid</h2>
    <p class="note">Subframe 1. Drag to move, and double-click to see the whole grid.</p> ${grids}`;
}
