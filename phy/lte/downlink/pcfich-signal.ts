// The control format indicator (TS 36.212 5.3.4, TS 36.211 6.7).
import { complex } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Workspace } from "../../memory/workspace.js";
import { Precoder } from "../../mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../modulation/combined-symbols.js";
import type { PortGrids } from "../../ofdm/grid.js";
import { SUBFRAMES_PER_FRAME } from "../frame/numerology.js";
import { indicatorScrambling } from "../frame/scrambling.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";

const FORMATS = 3;

/** The CFI, 1 to 3. Up to 10 RB the control region has one symbol more (Table 6.7-1). */
export function controlFormat({ controlSymbols, resourceBlocks }: DownlinkCarrier): number {
  return controlSymbols - (resourceBlocks <= 10 ? 1 : 0);
}

/** A cell's extended PHICH takes three symbols, which rules smaller regions out (TS 36.213 9.1.3). */
export function possibleFormats(carrier: DownlinkCarrier, extendedPhich: boolean): number[] {
  const least = extendedPhich ? controlFormat(carrier) + 3 - carrier.controlSymbols : 1;
  return tabulate(FORMATS, (index) => 1 + index).filter((format) => format >= least);
}

/** Both ends of the PCFICH. */
export class PcfichSignal {
  /** By subframe, and by format less one. */
  private readonly codewords: readonly (readonly ComplexMatrix[])[];
  private readonly precoder: Precoder;

  constructor(
    workspace: Workspace,
    carrier: DownlinkCarrier,
    elements: readonly number[],
    power = 1,
  ) {
    const { cellId } = carrier;
    const amplitude = Math.sqrt(power / 2);
    this.precoder = new Precoder(workspace, carrier, { elements });
    this.codewords = tabulate(SUBFRAMES_PER_FRAME, (subframe) => {
      const scrambling = indicatorScrambling(cellId, subframe, 2 * elements.length);
      return tabulate(FORMATS, (zeroPlace) => {
        const level = (bit: number): number =>
          amplitude * (1 - 2 * (Number(bit % FORMATS !== zeroPlace) ^ scrambling[bit]));
        return ComplexMatrix.from(workspace, 1, elements.length, (_, symbol) =>
          complex(level(2 * symbol), level(2 * symbol + 1)),
        );
      });
    });
  }

  send(subframe: number, format: number, grids: PortGrids): void {
    this.precoder.place(this.codewords[subframe][format - 1], grids);
  }

  /** The most likely of some formats. */
  decode(subframe: number, { matched }: CombinedSymbols, formats: readonly number[]): number {
    let best = 0;
    let highest = -Infinity;
    for (const format of formats) {
      const { real, imaginary, columns } = this.codewords[subframe][format - 1];
      let correlation = 0;
      for (let symbol = 0; symbol < columns; symbol++)
        correlation +=
          real[symbol] * matched.real[symbol] + imaginary[symbol] * matched.imaginary[symbol];
      if (correlation <= highest) continue;
      highest = correlation;
      best = format;
    }
    return best;
  }
}
