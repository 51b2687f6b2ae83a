// Both ends of the downlink control channel (TS 36.212 5.3.3, TS 36.211 6.8).
import { type Carrier, SUBFRAMES_PER_FRAME } from "../carrier.js";
import { type ConvolutionalConfig, ConvolutionalEncoder } from "../coding/convolutional-code.js";
import { GRANT_CRC_BITS, MaskedCrc } from "../coding/masked-crc.js";
import { ViterbiDecoder } from "../coding/viterbi-decoder.js";
import type { CombinedSymbols } from "../combiner.js";
import { goldSequence } from "../gold-sequence.js";
import {
  BITS_PER_ELEMENT,
  type ControlMapping,
  SYMBOLS_PER_ELEMENT,
} from "../mapping/control-mapping.js";
import { tabulate } from "../mathematics/sequences.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Bits, Floats, Integers, Workspace } from "../memory/workspace.js";
import { Modulator, SoftDemodulator } from "../modulation.js";
import type { PortGrids } from "../subframe.js";
import type { ElementRun } from "./search-space.js";
import { Precoder } from "./transmit-diversity.js";

export const MOST_GRANT_ELEMENTS = 8;

export interface PdcchConfig {
  readonly carrier: Carrier;
  readonly mapping: ControlMapping;
  /** Of a grant, without its CRC. */
  readonly payloadBits: number;
}

function codeOf({ payloadBits }: PdcchConfig): ConvolutionalConfig {
  return {
    blockBits: payloadBits + GRANT_CRC_BITS,
    mostCodedBits: MOST_GRANT_ELEMENTS * BITS_PER_ELEMENT,
  };
}

/** By subframe, for the bits of all control elements (6.8.2). */
function scramblingRows(workspace: Workspace, { carrier, mapping }: PdcchConfig): Bits[] {
  return tabulate(SUBFRAMES_PER_FRAME, (subframe) =>
    workspace.bitsFrom(
      goldSequence(subframe * 2 ** 9 + carrier.cellId, mapping.elements * BITS_PER_ELEMENT),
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
  /** By control element. An unused one has 0. */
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
    this.bits = workspace.bits(mapping.elements * BITS_PER_ELEMENT);
    this.symbols = ComplexMatrix.zeros(workspace, 1, mapping.elements * SYMBOLS_PER_ELEMENT);
    this.places = new Int32Array(this.symbols.columns);
    this.amplitudes = new Float32Array(mapping.elements);
    this.background = ComplexMatrix.zeros(workspace, 1, mapping.layout.elements.length);
  }

  /** Adds a grant to the next subframe. */
  add(payload: Bits, rnti: number, first: number, elements: number, amplitude: number): void {
    this.block.set(payload);
    this.crc.attach(this.block, rnti);
    this.encoder.encode(
      this.block,
      this.bits,
      first * BITS_PER_ELEMENT,
      elements * BITS_PER_ELEMENT,
    );
    this.amplitudes.fill(amplitude, first, first + elements);
  }

  /** Writes the whole layout. The grants lie within the first `inUse` control elements. */
  send(subframe: number, inUse: number, grids: PortGrids): void {
    const { bits, symbols, places, background } = this;
    const scrambling = this.scrambling[subframe].byteOffset;
    this.workspace.kernels.xorBits(bits.byteOffset, bits.byteOffset, scrambling, bits.length);
    this.modulator.modulate(bits, symbols);
    this.mapping.place(subframe, inUse, places);
    for (let element = 0; element < inUse; element++) {
      const amplitude = this.amplitudes[element];
      if (amplitude === 0) continue;
      const start = element * SYMBOLS_PER_ELEMENT;
      for (let symbol = start; symbol < start + SYMBOLS_PER_ELEMENT; symbol++) {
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
  /** In the order of the control elements. QPSK needs no gains. */
  private readonly ordered: CombinedSymbols;
  private readonly softBits: Floats;
  private subframe = 0;

  constructor(
    private readonly workspace: Workspace,
    config: PdcchConfig,
  ) {
    const symbols = config.mapping.elements * SYMBOLS_PER_ELEMENT;
    this.mapping = config.mapping;
    this.scrambling = scramblingRows(workspace, config);
    this.demodulator = new SoftDemodulator(workspace, "QPSK");
    this.decoder = new ViterbiDecoder(workspace, codeOf(config));
    this.crc = new MaskedCrc(workspace);
    this.payload = this.decoder.block.subarray(0, config.payloadBits);
    this.places = workspace.integers(symbols);
    this.ordered = {
      matched: ComplexMatrix.zeros(workspace, 1, symbols),
      gains: workspace.floats(symbols),
    };
    this.softBits = workspace.floats(2 * symbols);
  }

  /** Takes a subframe whose grants lie within the first `inUse` control elements. */
  load(subframe: number, inUse: number, { matched }: CombinedSymbols): void {
    const { ordered, places } = this;
    this.subframe = subframe;
    this.mapping.place(subframe, inUse, places);
    this.workspace.kernels.gather(ordered.matched.handle, matched.handle, places.byteOffset);
    this.demodulator.demodulate(ordered, this.softBits);
  }

  /** Decodes a candidate, and returns the one identity whose CRC mask it passes with. */
  decode({ first, elements }: ElementRun): number {
    this.decoder.decode(
      this.softBits,
      this.scrambling[this.subframe],
      first * BITS_PER_ELEMENT,
      elements * BITS_PER_ELEMENT,
    );
    return this.crc.identityOf(this.decoder.block);
  }
}
