import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import { type Complex, complex, conjugate, phasor, times } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Workspace } from "../../memory/workspace.js";
import type { Grid } from "../../ofdm/grid.js";
import type { Carrier } from "../frame/carrier.js";
import { SUBCARRIERS_PER_BLOCK, SUBFRAMES_PER_FRAME } from "../frame/numerology.js";
import type { PucchLayout, SlotCodes } from "./pucch-layout.js";

export const ACK_BITS = { "1a": 1, "1b": 2 } as const;
export type PucchFormat = keyof typeof ACK_BITS;

/** By the value of its bits, first bit highest, where ACK is 1 (TS 36.211 Table 5.4.1-1). */
export const ACK_NACK_SYMBOLS: Record<PucchFormat, readonly Complex[]> = {
  "1a": [complex(1), complex(-1)],
  "1b": [complex(1), complex(0, -1), complex(0, 1), complex(-1)],
};

/** By subframe, a grid with the base sequences, or their conjugates, in every block. */
export function baseGrids(
  workspace: Workspace,
  carrier: Carrier,
  layout: PucchLayout,
  conjugated: boolean,
): ComplexMatrix[] {
  return tabulate(SUBFRAMES_PER_FRAME, (subframe) => {
    const sequences = layout.baseSequences(subframe);
    return ComplexMatrix.from(
      workspace,
      carrier.numerology.symbols,
      carrier.numerology.subcarriers,
      (symbol, subcarrier) => {
        const value = sequences[symbol][subcarrier % SUBCARRIERS_PER_BLOCK];
        return conjugated ? conjugate(value) : value;
      },
    );
  });
}

/** Spreads each user's ACK/NACK and pilots, at power 1 on each element (5.4.1, 5.5.2.2). */
export class PucchTransmitter {
  private readonly bases: readonly ComplexMatrix[];
  /** By user and ACK/NACK value: its grid without the base sequences. */
  private readonly patterns: readonly (readonly ComplexMatrix[])[];

  constructor(
    private readonly workspace: Workspace,
    carrier: Carrier,
    layout: PucchLayout,
    format: PucchFormat,
    users: readonly (readonly SlotCodes[])[],
  ) {
    const { symbolsPerSlot } = carrier;
    const { symbols, subcarriers } = carrier.numerology;
    this.bases = baseGrids(workspace, carrier, layout, false);
    this.patterns = users.map((codesBySlot) =>
      ACK_NACK_SYMBOLS[format].map((ackNack) =>
        ComplexMatrix.from(workspace, symbols, subcarriers, (symbol, subcarrier) => {
          const codes = codesBySlot[Math.floor(symbol / symbolsPerSlot)];
          const inBlock =
            carrier.carrierSubcarrier(subcarrier) - codes.block * SUBCARRIERS_PER_BLOCK;
          if (inBlock < 0 || inBlock >= SUBCARRIERS_PER_BLOCK) return complex(0);
          const inSlot = symbol % symbolsPerSlot;
          const part = layout.pilot.symbols.includes(inSlot) ? "pilot" : "data";
          const { shift, row } = codes[part];
          const cover = layout[part].covers[row][layout[part].symbols.indexOf(inSlot)];
          const chip = times(cover, phasor((shift * inBlock) / CYCLIC_SHIFTS));
          return part === "pilot" ? chip : times(chip, times(ackNack, codes.dataPhase));
        }),
      ),
    );
  }

  /** Fills the user's whole grid. */
  send(user: number, ackNack: number, subframe: number, grid: Grid): void {
    const pattern = this.patterns[user][ackNack].handle;
    this.workspace.kernels.multiplyElements(
      grid.elements.handle,
      pattern,
      this.bases[subframe].handle,
    );
  }
}
