import { type Carrier, SUBCARRIERS_PER_BLOCK } from "../carrier.js";
import type { DataMapping } from "../mapping/data-mapping.js";
import { isCommonSignal } from "./common-signals.js";
import { blockedElements } from "./holes.js";
import { usableElements } from "./transmit-diversity.js";

/** A user's consecutive channel numbers. */
export interface Allocation {
  readonly start: number;
  readonly count: number;
}

/**
 * The grid elements that can carry data, in the order they are filled: by subcarrier, then by
 * symbol. Each has its owner: a channel's number or, where there is none, a higher one for its RB.
 */
export function dataElements(
  carrier: Carrier,
  mapping: DataMapping,
  subframe: number,
): { element: number; owner: number }[] {
  const { table } = mapping;
  const owners = table[0].map(
    (_, subBlock) => new Map(table.map((blocks, channel) => [blocks[subBlock], channel])),
  );
  const blocked = blockedElements(carrier);
  const elements = [];
  for (let symbol = carrier.controlSymbols; symbol < carrier.symbols; symbol++) {
    for (let subcarrier = 0; subcarrier < carrier.subcarriers; subcarrier++) {
      const element = carrier.element(symbol, subcarrier);
      if (blocked.has(element) || isCommonSignal(carrier, subframe, symbol, subcarrier)) continue;
      const block = Math.floor(subcarrier / SUBCARRIERS_PER_BLOCK);
      const subBlock = mapping.subBlockAt(symbol, subcarrier % SUBCARRIERS_PER_BLOCK);
      elements.push({ element, owner: owners[subBlock].get(block) ?? table.length + block });
    }
  }
  return elements;
}

/** The grid elements that a user's symbols fill, in order. */
export function pdschElements(
  carrier: Carrier,
  mapping: DataMapping,
  { start, count }: Allocation,
  subframe: number,
): number[] {
  const allocated = dataElements(carrier, mapping, subframe)
    .filter(({ owner }) => owner >= start && owner < start + count)
    .map(({ element }) => element);
  return usableElements(carrier, allocated);
}
