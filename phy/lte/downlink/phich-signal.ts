// Spreading and despreading of downlink ACK/NACK bits (TS 36.211 6.9.1). ACK is 1.
import type { BandMapping } from "../../mapping/band-mapping.js";
import { type Complex, complex, phasor, times } from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Floats, Workspace } from "../../memory/workspace.js";
import { Precoder, type SymbolLayout } from "../../mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../modulation/combined-symbols.js";
import { walshRow } from "../../modulation/spreading-codes.js";
import type { PortGrids } from "../../ofdm/grid.js";
import { SUBFRAMES_PER_FRAME } from "../frame/numerology.js";
import { indicatorScrambling } from "../frame/scrambling.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";

/** All bands, one after the other. */
export function phichLayout({ bands }: BandMapping): SymbolLayout {
  return {
    elements: bands.flatMap(({ elements }) => elements),
    portPairs: bands.flatMap(({ elements, portPair }) => elements.map(() => portPair)),
  };
}

/** What a channel sends for a NACK at one place of the layout, before scrambling. */
interface Chip extends Complex {
  readonly place: number;
}

function chipsByChannel({ table, bands }: BandMapping): Chip[][] {
  const spreading = bands[0].elements.length;
  const codesTaken = bands.map(() => 0);
  return table.map((row) =>
    row.flatMap((band) => {
      const code = codesTaken[band]++;
      // BPSK lies on the diagonal. Codes beyond the Walsh rows repeat them on the other one.
      const axis = phasor(code < spreading ? 1 / 8 : 3 / 8);
      return walshRow(spreading, code % spreading).map((sign, chip) => ({
        place: band * spreading + chip,
        ...times(sign, axis),
      }));
    }),
  );
}

/** By subframe, the sign of each place of the layout. */
function scramblingRows(
  workspace: Workspace,
  { cellId }: DownlinkCarrier,
  { bands }: BandMapping,
): ComplexMatrix[] {
  const spreading = bands[0].elements.length;
  const places = bands.length * spreading;
  return tabulate(SUBFRAMES_PER_FRAME, (subframe) => {
    const bits = indicatorScrambling(cellId, subframe, places);
    return ComplexMatrix.from(workspace, 1, places, (_, place) => {
      const { repetition } = bands[Math.floor(place / spreading)];
      return complex(1 - 2 * bits[repetition * spreading + (place % spreading)]);
    });
  });
}

export class PhichTransmitter {
  private readonly chips: readonly (readonly Chip[])[];
  private readonly scrambling: readonly ComplexMatrix[];
  private readonly precoder: Precoder;
  private readonly symbols: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    carrier: DownlinkCarrier,
    mapping: BandMapping,
  ) {
    const layout = phichLayout(mapping);
    this.chips = chipsByChannel(mapping);
    this.scrambling = scramblingRows(workspace, carrier, mapping);
    this.precoder = new Precoder(workspace, carrier, layout);
    this.symbols = ComplexMatrix.zeros(workspace, 1, layout.elements.length);
  }

  /** Adds a channel's ACK/NACK to the next subframe. */
  add(channel: number, bit: number, amplitude: number): void {
    const { real, imaginary } = this.symbols;
    const level = bit === 0 ? amplitude : -amplitude;
    for (const chip of this.chips[channel]) {
      real[chip.place] += level * chip.real;
      imaginary[chip.place] += level * chip.imaginary;
    }
  }

  /** Writes all bands, also the silent ones, and leaves the other elements alone. */
  send(subframe: number, grids: PortGrids): void {
    const { handle } = this.symbols;
    this.workspace.kernels.multiplyElements(handle, handle, this.scrambling[subframe].handle);
    this.precoder.place(this.symbols, grids);
    this.symbols.clear();
  }
}

/**
 * How the chips of a band are weighted. `mrc` is best for a lone channel, but a channel that
 * changes within the band lets the codes leak. `zf` levels the chips, which keeps them apart.
 */
export type ChipEqualiser = "mrc" | "zf";

export class PhichDespreader {
  private readonly chips: readonly (readonly Chip[])[];
  private readonly scrambling: readonly ComplexMatrix[];
  private readonly descrambled: ComplexMatrix;
  private readonly spreading: number;

  constructor(
    private readonly workspace: Workspace,
    carrier: DownlinkCarrier,
    mapping: BandMapping,
    private readonly equaliser: ChipEqualiser,
  ) {
    this.spreading = mapping.bands[0].elements.length;
    this.chips = chipsByChannel(mapping);
    this.scrambling = scramblingRows(workspace, carrier, mapping);
    this.descrambled = ComplexMatrix.zeros(workspace, 1, this.scrambling[0].columns);
  }

  /** Takes a subframe's combined symbols. */
  load(subframe: number, { matched, gains }: CombinedSymbols): void {
    const { kernels } = this.workspace;
    kernels.multiplyElements(
      this.descrambled.handle,
      this.scrambling[subframe].handle,
      matched.handle,
    );
    if (this.equaliser === "zf") this.level(gains);
  }

  /** The bit that some channels carry together. */
  decide(channels: readonly number[]): number {
    const { real, imaginary } = this.descrambled;
    let correlation = 0;
    for (const channel of channels) {
      for (const chip of this.chips[channel])
        correlation += chip.real * real[chip.place] + chip.imaginary * imaginary[chip.place];
    }
    return correlation < 0 ? 1 : 0;
  }

  /** Gives all chips of a band their gains' harmonic mean, which is the band's weight against others. */
  private level(gains: Floats): void {
    const { real, imaginary, columns } = this.descrambled;
    for (let start = 0; start < columns; start += this.spreading) {
      const end = start + this.spreading;
      let noise = 0;
      for (let place = start; place < end; place++) noise += 1 / gains[place];
      for (let place = start; place < end; place++) {
        const factor = gains[place] > 0 ? this.spreading / (noise * gains[place]) : 0;
        real[place] *= factor;
        imaginary[place] *= factor;
      }
    }
  }
}
