import type { DataMapping } from "../../mapping/data-mapping.js";
import type { DataRegion } from "../../mapping/sub-blocks.js";
import type { Allocation } from "../frame/carrier.js";
import { SUBCARRIERS_PER_BLOCK } from "../frame/numerology.js";
import { isCommonSignal } from "./common-signals.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { blockedElements, usableElements } from "./holes.js";

/**
 * The grid elements that can carry data, in the order they are filled: by subcarrier, then by
 * symbol. Its owner is the mapping's channel (virtual RB) that has it or, if none does, the number
 * of channels plus its RB.
 */
export function dataElements(
  carrier: DownlinkCarrier,
  mapping: DataMapping,
  subframe: number,
): { element: number; owner: number }[] {
  const { table } = mapping;
  const owners = table[0].map(
    (_, subBlock) => new Map(table.map((blocks, channel) => [blocks[subBlock], channel])),
  );
  const blocked = blockedElements(carrier);
  const elements = [];
  for (let symbol = carrier.controlSymbols; symbol < carrier.numerology.symbols; symbol++) {
    for (let subcarrier = 0; subcarrier < carrier.numerology.subcarriers; subcarrier++) {
      const element = carrier.numerology.element(symbol, subcarrier);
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
  carrier: DownlinkCarrier,
  mapping: DataMapping,
  { start, count }: Allocation,
  subframe: number,
): number[] {
  const allocated = dataElements(carrier, mapping, subframe)
    .filter(({ owner }) => owner >= start && owner < start + count)
    .map(({ element }) => element);
  return usableElements(carrier, allocated);
}

export function dataRegionOf({
  resourceBlocks,
  controlSymbols,
  numerology,
}: DownlinkCarrier): DataRegion {
  return {
    resourceBlocks,
    subcarriersPerBlock: SUBCARRIERS_PER_BLOCK,
    symbols: numerology.symbols,
    controlSymbols,
  };
}
