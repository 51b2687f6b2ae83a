import type { SymbolLayout } from "../mimo/transmit-diversity.js";

/** QPSK symbols in a CCE (TS 36.211 6.8.1). */
export const SYMBOLS_PER_CCE = 36;
export const BITS_PER_CCE = 2 * SYMBOLS_PER_CCE;

/** Where a cell's CCEs go in its control region. */
export interface ControlMapping {
  readonly pcfich: readonly number[];
  /** By OFDM symbol, the grid elements that pilots, holes and the PCFICH leave free. */
  readonly free: readonly (readonly number[])[];
  /** The grid elements that grants can have. */
  readonly layout: SymbolLayout;
  /** The number of CCEs. */
  readonly cces: number;
  /** Whether only the CCEs in use are interleaved, so that their number changes the places of all. */
  readonly packed: boolean;
  /** For each symbol of the first `ccesInUse` CCEs, writes its place in the layout. */
  place(subframe: number, ccesInUse: number, places: Int32Array): void;
}

/** A mapping whose places are the same in every subframe and at any load. */
export function fixedPlaces(
  fixed: readonly number[],
): Pick<ControlMapping, "cces" | "packed" | "place"> {
  const all = Int32Array.from(fixed);
  return {
    cces: fixed.length / SYMBOLS_PER_CCE,
    packed: false,
    place: (_subframe, _inUse, places) => places.set(all),
  };
}

/** The same places, in a new list. */
export function placesOf(mapping: ControlMapping, subframe: number, ccesInUse: number): number[] {
  const places = new Int32Array(mapping.cces * SYMBOLS_PER_CCE);
  mapping.place(subframe, ccesInUse, places);
  return [...places.subarray(0, ccesInUse * SYMBOLS_PER_CCE)];
}
