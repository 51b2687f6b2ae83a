import type { Carrier } from "../carrier.js";
import { chunks, tabulate } from "../mathematics/sequences.js";
import { reservedElements } from "./cell-pilots.js";

const ELEMENTS_PER_GROUP = 4;

/** A control symbol's elements without pilots. One port leaves room for two (TS 36.211 6.2.4). */
export function freeControlElements(carrier: Carrier, symbol: number): number[] {
  const reserved = reservedElements(carrier, Math.max(carrier.ports, 2));
  return tabulate(carrier.subcarriers, (subcarrier) => carrier.element(symbol, subcarrier)).filter(
    (element) => !reserved.has(element),
  );
}

/** Its resource element groups, from the lowest frequency. */
export function elementGroups(carrier: Carrier, symbol: number): number[][] {
  return chunks(freeControlElements(carrier, symbol), ELEMENTS_PER_GROUP);
}

/** The numbers of the PCFICH's four groups among those of the first symbol (6.7.4). */
export function pcfichGroupNumbers({ cellId, resourceBlocks }: Carrier): number[] {
  return tabulate(
    4,
    (quadruplet) => (cellId + Math.floor((quadruplet * resourceBlocks) / 2)) % (2 * resourceBlocks),
  );
}
