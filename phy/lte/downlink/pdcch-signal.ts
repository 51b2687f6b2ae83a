// Both ends of the downlink control channel (TS 36.212 5.3.3, TS 36.211 6.8).
import { type ConvolutionalConfig, ConvolutionalEncoder } from "../../coding/convolutional-code.js";
import { ViterbiDecoder } from "../../coding/viterbi-decoder.js";
import {
  BITS_PER_CCE,
  type ControlMapping,
  SYMBOLS_PER_CCE,
} from "../../mapping/control-mapping.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Bits, Floats, Integers, Workspace } from "../../memory/workspace.js";
import { Precoder } from "../../mimo/transmit-diversity.js";
import { type CombinedSymbols, createCombinedSymbols } from "../../modulation/combined-symbols.js";
import { goldSequence } from "../../modulation/gold-sequence.js";
import { Modulator, SoftDemodulator } from "../../modulation/qam.js";
import type { PortGrids } from "../../ofdm/grid.js";
import { SUBFRAMES_PER_FRAME } from "../frame/numerology.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { GRANT_CRC_BITS, MaskedCrc } from "./masked-crc.js";
import type { CceRun } from "./search-space.js";

export const MOST_GRANT_CCES = 8;

export interface PdcchConfig {
  readonly carrier: DownlinkCarrier;
  readonly mapping: ControlMapping;
  /** Of a grant, without its CRC. */
  readonly payloadBits: number;
}

function codeOf({ payloadBits }: PdcchConfig): ConvolutionalConfig {
  return {
    blockBits: payloadBits + GRANT_CRC_BITS,
    mostCodedBits: MOST_GRANT_CCES * BITS_PER_CCE,
  };
}

/** By subframe, for the bits of all CCEs (6.8.2). */
function scramblingRows(workspace: Workspace, { carrier, mapping }: PdcchConfig): Bits[] {
  return tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
    workspace.bitsFrom(
      goldSequence(subframe * 2 ** 9 + carrier.cellId, mapping.cces * BITS_PER_CCE),
    ),
  );
}

export class PdcchTransmitter {
  /** By place in the layout, what `send` sends where it has no grant. It is emptied after that. */
  readonly background: ComplexMatrix;
  private readonly mapping: ControlMapping;
  private readonly crc: MaskedCrc;
  private readonly encoder: ConvolutionalEncoder;
  private readonly scrambling: readonly Bits[];
  private readonly modulator: Modulator;
  private readonly precoder: Precoder;

  private readonly block: Bits;
  private readonly bits: Bits;
  private readonly symbols: ComplexMatrix;
  private readonly places: Int32Array;
  /** By CCE. An unused one has 0. */
  private readonly amplitudes: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    config: PdcchConfig,
  ) {
    const { carrier, mapping } = config;
    this.mapping = mapping;
    this.crc = new MaskedCrc(workspace);
    this.encoder = new ConvolutionalEncoder(workspace, codeOf(config));
    this.scrambling = scramblingRows(workspace, config);
    this.modulator = new Modulator(workspace, "QPSK");
    this.precoder = new Precoder(workspace, carrier, mapping.layout);
    this.block = workspace.bits(codeOf(config).blockBits);
    this.bits = workspace.bits(mapping.cces * BITS_PER_CCE);
    this.symbols = ComplexMatrix.zeros(workspace, 1, mapping.cces * SYMBOLS_PER_CCE);
    this.places = new Int32Array(this.symbols.columns);
    this.amplitudes = new Float32Array(mapping.cces);
    this.background = ComplexMatrix.zeros(workspace, 1, mapping.layout.elements.length);
  }

  /** Adds a grant to the next subframe. */
  add(payload: Bits, rnti: number, first: number, cces: number, amplitude: number): void {
    this.block.set(payload);
    this.crc.attach(this.block, rnti);
    this.encoder.encode(this.block, this.bits, first * BITS_PER_CCE, cces * BITS_PER_CCE);
    this.amplitudes.fill(amplitude, first, first + cces);
  }

  /** Writes the whole layout. The grants lie within the first `ccesInUse` CCEs. */
  send(subframe: number, ccesInUse: number, grids: PortGrids): void {
    const { bits, symbols, places, background } = this;
    const scrambling = this.scrambling[subframe].byteOffset;
    this.workspace.kernels.xorBits(bits.byteOffset, bits.byteOffset, scrambling, bits.length);
    this.modulator.modulate(bits, symbols);
    this.mapping.place(subframe, ccesInUse, places);
    for (let cce = 0; cce < ccesInUse; cce++) {
      const amplitude = this.amplitudes[cce];
      if (amplitude === 0) continue;
      const start = cce * SYMBOLS_PER_CCE;
      for (let symbol = start; symbol < start + SYMBOLS_PER_CCE; symbol++) {
        background.real[places[symbol]] = amplitude * symbols.real[symbol];
        background.imaginary[places[symbol]] = amplitude * symbols.imaginary[symbol];
      }
    }
    this.precoder.place(background, grids);
    background.clear();
    this.amplitudes.fill(0);
  }
}

export class PdcchReceiver {
  /** Of the candidate that was decoded last. */
  readonly payload: Bits;
  private readonly mapping: ControlMapping;
  private readonly scrambling: readonly Bits[];
  private readonly demodulator: SoftDemodulator;
  private readonly decoder: ViterbiDecoder;
  private readonly crc: MaskedCrc;

  private readonly places: Integers;
  /** In the order of the CCEs. QPSK needs no gains. */
  private readonly ordered: CombinedSymbols;
  private readonly softBits: Floats;
  private subframe = 0;

  constructor(
    private readonly workspace: Workspace,
    config: PdcchConfig,
  ) {
    const symbols = config.mapping.cces * SYMBOLS_PER_CCE;
    this.mapping = config.mapping;
    this.scrambling = scramblingRows(workspace, config);
    this.demodulator = new SoftDemodulator(workspace, "QPSK");
    this.decoder = new ViterbiDecoder(workspace, codeOf(config));
    this.crc = new MaskedCrc(workspace);
    this.payload = this.decoder.block.subarray(0, config.payloadBits);
    this.places = workspace.integers(symbols);
    this.ordered = createCombinedSymbols(workspace, symbols);
    this.softBits = workspace.floats(2 * symbols);
  }

  /** Takes a subframe whose grants lie within the first `ccesInUse` CCEs. */
  load(subframe: number, ccesInUse: number, { matched }: CombinedSymbols): void {
    const { ordered, places } = this;
    this.subframe = subframe;
    this.mapping.place(subframe, ccesInUse, places);
    this.workspace.kernels.gather(ordered.matched.handle, matched.handle, places.byteOffset);
    this.demodulator.demodulate(ordered, this.softBits);
  }

  /** Decodes a candidate, and returns the one identity whose CRC mask it passes with. */
  decode({ first, cces }: CceRun): number {
    this.decoder.decode(
      this.softBits,
      this.scrambling[this.subframe],
      first * BITS_PER_CCE,
      cces * BITS_PER_CCE,
    );
    return this.crc.identityOf(this.decoder.block);
  }
}
