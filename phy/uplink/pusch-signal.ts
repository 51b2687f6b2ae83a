// Uplink data and its pilots on the grid (TS 36.211 5.3, 5.5.2.1), without control information or hopping.
import { type Carrier, SUBCARRIERS_PER_BLOCK, SUBFRAMES_PER_FRAME } from "../carrier.js";
import type { PilotSymbol } from "../downlink/cell-pilots.js";
import type { Allocation } from "../downlink/pdsch-layout.js";
import { goldBytes } from "../gold-sequence.js";
import { type Complex, conjugate } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import type { Grid } from "../subframe.js";
import {
  CYCLIC_SHIFTS,
  lteBaseSequence,
  SEQUENCE_GROUPS,
  shiftedSequence,
} from "./base-sequences.js";
import { SpreadingTransform } from "./transform-precoding.js";

export interface PuschLayout {
  readonly subcarriers: number;
  readonly dataSymbols: number;
  /** By subcarrier, then by symbol. */
  readonly elements: readonly number[];
  readonly pilots: readonly PilotSymbol[];
}

export function puschLayout(carrier: Carrier, { start, count }: Allocation): PuschLayout {
  const { symbols, symbolsPerSlot } = carrier;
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
      data.map((symbol) => carrier.element(symbol, subcarrier)),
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

/** Puts the user's symbols and pilots on a grid, and takes the pilots off a received one. */
export class PuschSignal {
  /** The pilots of its one port. */
  readonly byPort: readonly Integers[];
  readonly elements: Integers;
  private readonly transform: SpreadingTransform;
  private readonly pilotElements: Integers;
  /** By subframe. */
  private readonly pilots: readonly { values: ComplexMatrix; conjugates: ComplexMatrix }[];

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
    this.pilotElements = workspace.integersFrom(
      layout.pilots.flatMap(({ symbol, subcarriers }) =>
        subcarriers.map((subcarrier) => carrier.element(symbol, subcarrier)),
      ),
    );
    this.byPort = [this.pilotElements];
    this.pilots = tabulate(SUBFRAMES_PER_FRAME, (subframe) => {
      const row = pilotValues(carrier, base, subframe);
      return {
        values: ComplexMatrix.from(workspace, 1, row.length, (_, pilot) => row[pilot]),
        conjugates: ComplexMatrix.from(workspace, 1, row.length, (_, pilot) =>
          conjugate(row[pilot]),
        ),
      };
    });
  }

  /** Leaves all other elements alone. */
  send(symbols: ComplexMatrix, subframe: number, { elements: grid }: Grid): void {
    const { kernels } = this.workspace;
    kernels.scatter(grid.handle, this.transform.apply(symbols).handle, this.elements.byteOffset);
    kernels.scatter(
      grid.handle,
      this.pilots[subframe].values.handle,
      this.pilotElements.byteOffset,
    );
  }

  /** Fills a row with the received pilots, each divided by its sent value. */
  observe(subframe: number, _port: number, grid: Grid, { handle }: ComplexMatrix): void {
    const { kernels } = this.workspace;
    kernels.gather(handle, grid.elements.handle, this.pilotElements.byteOffset);
    kernels.multiplyElements(handle, handle, this.pilots[subframe].conjugates.handle);
  }
}
