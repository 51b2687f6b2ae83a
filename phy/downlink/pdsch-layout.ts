import { type Carrier, SUBCARRIERS_PER_BLOCK } from "../carrier.js";
import { goldSequence } from "../gold-sequence.js";
import type { DataMapping } from "../mapping/data-mapping.js";
import { pilotElements } from "./cell-pilots.js";
import { isCommonSignal } from "./common-signals.js";

/** A user's consecutive channel numbers. */
export interface Allocation {
  readonly start: number;
  readonly count: number;
}

/** The user's grid elements in the order they are filled: by subcarrier, then by symbol. */
export function pdschElements(
  carrier: Carrier,
  mapping: DataMapping,
  allocation: Allocation,
  subframe: number,
): number[] {
  const channels = mapping.table.slice(allocation.start, allocation.start + allocation.count);
  const blocksBySubBlock = channels[0].map(
    (_, subBlock) => new Set(channels.map((blocks) => blocks[subBlock])),
  );
  const pilots = new Set(pilotElements(carrier, 0));
  const elements: number[] = [];
  for (let symbol = carrier.controlSymbols; symbol < carrier.symbols; symbol++) {
    for (let subcarrier = 0; subcarrier < carrier.subcarriers; subcarrier++) {
      const element = carrier.element(symbol, subcarrier);
      const subBlock = mapping.subBlockAt(symbol, subcarrier % SUBCARRIERS_PER_BLOCK);
      const allocated = blocksBySubBlock[subBlock].has(
        Math.floor(subcarrier / SUBCARRIERS_PER_BLOCK),
      );
      if (
        allocated &&
        !pilots.has(element) &&
        !isCommonSignal(carrier, subframe, symbol, subcarrier)
      ) {
        elements.push(element);
      }
    }
  }
  return elements;
}

/** TS 36.211 6.3.1, for the first codeword. */
export function pdschScrambling(
  cellId: number,
  rnti: number,
  subframe: number,
  length: number,
): Uint8Array {
  return goldSequence(rnti * 2 ** 14 + subframe * 2 ** 9 + cellId, length);
}
