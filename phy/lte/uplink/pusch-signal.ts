// Uplink data and its pilots on the grid (TS 36.211 5.3, 5.5.2.1), without control information or hopping.
import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import type { Complex } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Integers, Workspace } from "../../memory/workspace.js";
import { goldBytes } from "../../modulation/gold-sequence.js";
import { SpreadingTransform } from "../../modulation/transform-precoding.js";
import type { Grid } from "../../ofdm/grid.js";
import { Pilots, type PilotSymbol } from "../../ofdm/pilots.js";
import type { Allocation, Carrier } from "../frame/carrier.js";
import { SUBCARRIERS_PER_BLOCK, SUBFRAMES_PER_FRAME } from "../frame/numerology.js";
import { lteBaseSequence, SEQUENCE_GROUPS, shiftedSequence } from "./base-sequences.js";

export interface PuschLayout {
  readonly subcarriers: number;
  readonly dataSymbols: number;
  /** By subcarrier, then by symbol. */
  readonly elements: readonly number[];
  readonly pilots: readonly PilotSymbol[];
}

export function puschLayout(carrier: Carrier, { start, count }: Allocation): PuschLayout {
  const { symbolsPerSlot } = carrier;
  const { symbols } = carrier.numerology;
  const subcarriers = tabulate(
    count * SUBCARRIERS_PER_BLOCK,
    (index) => start * SUBCARRIERS_PER_BLOCK + index,
  );
  const isPilot = (symbol: number): boolean => symbol % symbolsPerSlot === symbolsPerSlot - 4;
  const all = tabulate(symbols, (symbol) => symbol);
  const data = all.filter((symbol) => !isPilot(symbol));
  return {
    subcarriers: subcarriers.length,
    dataSymbols: data.length,
    elements: subcarriers.flatMap((subcarrier) =>
      data.map((symbol) => carrier.numerology.element(symbol, subcarrier)),
    ),
    pilots: all.filter(isPilot).map((symbol) => ({ symbol, subcarriers })),
  };
}

/**
 * The channel interleaver (TS 36.212 5.2.2.8) reads by symbol what it took in by subcarrier. The
 * layout does that to the data, so the scrambling that follows it is put in the order before it.
 */
export function beforeInterleaving(
  scrambling: Uint8Array,
  { subcarriers, dataSymbols }: PuschLayout,
): Uint8Array {
  const bitsPerSymbol = scrambling.length / (subcarriers * dataSymbols);
  return scrambling.map((_, bit) => {
    const place = Math.floor(bit / bitsPerSymbol);
    const read = (place % dataSymbols) * subcarriers + Math.floor(place / dataSymbols);
    return scrambling[read * bitsPerSymbol + (bit % bitsPerSymbol)];
  });
}

/** Both slots' pilots, with Δ_ss and both n_DMRS at 0. */
function pilotValues(
  { cellId, symbolsPerSlot }: Carrier,
  base: readonly Complex[],
  subframe: number,
): Complex[] {
  const initialState = 2 ** 5 * Math.floor(cellId / SEQUENCE_GROUPS) + (cellId % SEQUENCE_GROUPS);
  return [2 * subframe, 2 * subframe + 1].flatMap((slot) => {
    const [hop] = goldBytes(initialState, symbolsPerSlot * slot + 1).slice(-1);
    return shiftedSequence(base, hop % CYCLIC_SHIFTS);
  });
}

/** Spreads the user's symbols, and puts them and its pilots on a grid. */
export class PuschSignal {
  /** The DM-RS. A subframe's number selects their sequence. */
  readonly pilots: Pilots;
  private readonly elements: Integers;
  private readonly transform: SpreadingTransform;

  constructor(
    private readonly workspace: Workspace,
    carrier: Carrier,
    layout: PuschLayout,
  ) {
    const base = lteBaseSequence(carrier.cellId, layout.subcarriers / SUBCARRIERS_PER_BLOCK);
    this.elements = workspace.integersFrom(layout.elements);
    this.transform = new SpreadingTransform(
      workspace,
      layout.subcarriers,
      layout.dataSymbols,
      "forward",
    );
    this.pilots = new Pilots(workspace, {
      numerology: carrier.numerology,
      pattern: [layout.pilots],
      power: 1,
      sequences: tabulate(SUBFRAMES_PER_FRAME, (subframe) => [
        pilotValues(carrier, base, subframe),
      ]),
    });
  }

  /** `grids` has the user's one antenna. All other elements are left alone. */
  send(symbols: ComplexMatrix, subframe: number, grids: readonly Grid[]): void {
    const spread = this.transform.apply(symbols);
    this.workspace.kernels.scatter(
      grids[0].elements.handle,
      spread.handle,
      this.elements.byteOffset,
    );
    this.pilots.place(subframe, grids);
  }
}
