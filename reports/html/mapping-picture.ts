import type { MappingSummary } from "../results.js";
import { html, type Markup } from "./markup.js";

const CELL_WIDTH = 30;
const CELL_HEIGHT = 20;
const LEFT_MARGIN = 24;
const BLOCKS_PER_LINE = 30;

/** A column for each RB and a row for each sub-block, with the channel that sits there. */
export function mappingPicture(
  { table, resourceBlocks, allocation }: MappingSummary,
  colour: string,
): Markup {
  const divisions = table[0].length;
  const end = allocation.start + allocation.count;
  const touched = new Set(table.slice(allocation.start, end).flat());
  const lines = Math.ceil(resourceBlocks / BLOCKS_PER_LINE);
  const perLine = Math.ceil(resourceBlocks / lines);
  const lineHeight = (divisions + 1.3) * CELL_HEIGHT;

  const columns = Array.from({ length: resourceBlocks }, (_, block) => {
    const x = LEFT_MARGIN + (block % perLine) * CELL_WIDTH;
    const top = Math.floor(block / perLine) * lineHeight + 1;
    const text = (row: number, value: string | number, kind: string, left = x): Markup =>
      html`<text class="${kind}" x="${left + CELL_WIDTH / 2}" y="${top + (row + 0.7) * CELL_HEIGHT}">${value}</text>`;
    const cells = Array.from({ length: divisions }, (_cell, subBlock) => {
      const channel = table.findIndex((blocks) => blocks[subBlock] === block);
      const kind =
        channel >= allocation.start && channel < end ? "own" : touched.has(block) ? "idle" : "free";
      const y = top + subBlock * CELL_HEIGHT;
      return [
        html`<rect class="${kind}" x="${x}" y="${y}" width="${CELL_WIDTH}" height="${CELL_HEIGHT}" />`,
        text(subBlock, channel < 0 ? "" : channel, kind),
      ];
    });
    const axisName = block % perLine === 0 ? text(divisions, "RB", "axis", -4) : undefined;
    return [cells, text(divisions, block, "axis"), axisName];
  });
  const width = LEFT_MARGIN + perLine * CELL_WIDTH + 1;
  const description = `The user has sub-blocks in resource blocks ${[...touched].sort((a, b) => a - b).join(", ")}`;
  return html`<svg class="mapping" role="img" aria-label="${description}" viewBox="0 0 ${width} ${lines * lineHeight}" style="max-width: ${width}px; color: ${colour}">${columns}</svg>`;
}
