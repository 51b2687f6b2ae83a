// The offsets that make one cell's interleaving differ from the next one's.
import { goldSequence } from "../modulation/gold-sequence.js";
import { tabulate } from "../mathematics/lists.js";

/** It holds for all cells, or all subframes, unless it names one. */
export interface ListedOffsets {
  readonly cellId?: number;
  readonly subframe?: number;
  readonly interleaver?: number;
  /** By OFDM symbol. */
  readonly symbols?: readonly number[];
}

export interface OffsetConfig {
  /** What the offsets that are not listed depend on. */
  readonly byCell: boolean;
  readonly bySubframe: boolean;
  readonly bySymbol?: boolean;
  /** The first entry that applies counts. */
  readonly offsets?: readonly ListedOffsets[];
}

export interface Offsets {
  readonly interleaver: number;
  readonly symbols: readonly number[];
}

const OFFSET_BITS = 20;

export function appliesTo(entry: ListedOffsets, cellId: number, subframe: number): boolean {
  return (entry.cellId ?? cellId) === cellId && (entry.subframe ?? subframe) === subframe;
}

/** One that is not listed is the first bits of a Gold sequence, to be taken modulo a length. */
export function offsetsFor(
  config: OffsetConfig,
  cellId: number,
  subframe: number,
  symbols: number,
): Offsets {
  const listed = (config.offsets ?? []).filter((entry) => appliesTo(entry, cellId, subframe));
  const [cell, time] = [config.byCell ? cellId : 0, config.bySubframe ? subframe : 0];
  const drawn = (use: number): number => {
    // The sequence is linear in its seed. With a sum for a product, two cells' offsets would
    // differ in the same bits in every symbol.
    const initialState = 2 ** 9 * (5 * time + use + 1) * (2 * cell + 1) + cell;
    return parseInt(goldSequence(initialState, OFFSET_BITS).join(""), 2);
  };
  return {
    interleaver: listed.find((entry) => entry.interleaver !== undefined)?.interleaver ?? drawn(0),
    symbols:
      listed.find((entry) => entry.symbols)?.symbols ??
      tabulate(symbols, (symbol) => drawn(1 + (config.bySymbol ? symbol : 0))),
  };
}
