import type { SymbolLayout } from "../downlink/transmit-diversity.js";

/** QPSK symbols in a control channel element (TS 36.211 6.8.1). */
export const SYMBOLS_PER_ELEMENT = 36;
export const BITS_PER_ELEMENT = 2 * SYMBOLS_PER_ELEMENT;

/** Where a cell's control elements go in its control region. */
export interface ControlMapping {
  readonly pcfich: readonly number[];
  /** By OFDM symbol, the grid elements that pilots, holes and the PCFICH leave free. */
  readonly free: readonly (readonly number[])[];
  /** The grid elements that grants can have. */
  readonly layout: SymbolLayout;
  /** The control elements that there are. */
  readonly elements: number;
  /** Whether only those in use are interleaved, so that their number changes the places of all. */
  readonly packed: boolean;
  /** For each symbol of the first `inUse` control elements, writes its place in the layout. */
  place(subframe: number, inUse: number, places: Int32Array): void;
}

/** A mapping whose places are the same in every subframe and at any load. */
export function fixedPlaces(
  fixed: readonly number[],
): Pick<ControlMapping, "elements" | "packed" | "place"> {
  const all = Int32Array.from(fixed);
  return {
    elements: fixed.length / SYMBOLS_PER_ELEMENT,
    packed: false,
    place: (_subframe, _inUse, places) => places.set(all),
  };
}

/** The same places, in a new list. */
export function placesOf(mapping: ControlMapping, subframe: number, inUse: number): number[] {
  const places = new Int32Array(mapping.elements * SYMBOLS_PER_ELEMENT);
  mapping.place(subframe, inUse, places);
  return [...places.subarray(0, inUse * SYMBOLS_PER_ELEMENT)];
}
