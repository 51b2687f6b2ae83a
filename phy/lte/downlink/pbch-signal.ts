// The broadcast channel (TS 36.212 5.3.1, TS 36.211 6.6).
import { ConvolutionalEncoder } from "../../coding/convolutional-code.js";
import { tabulate } from "../../mathematics/lists.js";
import { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { Bits, Workspace } from "../../memory/workspace.js";
import { Precoder } from "../../mimo/transmit-diversity.js";
import { goldSequence } from "../../modulation/gold-sequence.js";
import { Modulator } from "../../modulation/qam.js";
import type { PortGrids } from "../../ofdm/grid.js";
import { pilotElements } from "./cell-pilots.js";
import { commonElements } from "./common-signals.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { GRANT_CRC_BITS, MaskedCrc } from "./masked-crc.js";
import {
  FRAMES_PER_BROADCAST,
  MASTER_INFORMATION_BITS,
  masterInformation,
} from "./master-information.js";
import type { LtePhichConfig } from "./phich-layout.js";

/** By the number of ports (TS 36.212 Table 5.3.1.1-1). */
const CRC_MASKS: Readonly<Record<number, number>> = { 1: 0x0000, 2: 0xffff, 4: 0x5555 };
const MOST_PORTS = 4;

/** It spares the pilots of four ports in any cell, as a terminal does not yet know how many there are (6.6.4). */
function pbchElements(carrier: DownlinkCarrier): number[] {
  const pilots = new Set(tabulate(MOST_PORTS, (port) => pilotElements(carrier, port)).flat());
  return commonElements(carrier, 0).filter(
    (element) =>
      carrier.numerology.symbolOf(element) >= carrier.symbolsPerSlot && !pilots.has(element),
  );
}

export class PbchSignal {
  private readonly informationIn: (frame: number) => number;
  private readonly mask: number;
  private readonly crc: MaskedCrc;
  private readonly encoder: ConvolutionalEncoder;
  private readonly scrambling: Bits;
  private readonly modulator: Modulator;
  private readonly precoder: Precoder;

  private readonly block: Bits;
  /** Those of 40 ms, and each frame's part of them. */
  private readonly bits: Bits;
  private readonly quarters: readonly Bits[];
  private readonly symbols: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    carrier: DownlinkCarrier,
    phich: LtePhichConfig,
  ) {
    const elements = pbchElements(carrier);
    const frameBits = 2 * elements.length;
    const blockBits = MASTER_INFORMATION_BITS + GRANT_CRC_BITS;
    const mostCodedBits = FRAMES_PER_BROADCAST * frameBits;
    this.informationIn = masterInformation(carrier.resourceBlocks, phich);
    this.mask = CRC_MASKS[carrier.ports];
    this.crc = new MaskedCrc(workspace);
    this.encoder = new ConvolutionalEncoder(workspace, { blockBits, mostCodedBits });
    this.scrambling = workspace.bitsFrom(goldSequence(carrier.cellId, mostCodedBits));
    this.modulator = new Modulator(workspace, "QPSK");
    this.precoder = new Precoder(workspace, carrier, { elements });
    this.block = workspace.bits(blockBits);
    this.bits = workspace.bits(mostCodedBits);
    this.quarters = tabulate(FRAMES_PER_BROADCAST, (quarter) =>
      this.bits.subarray(quarter * frameBits, (quarter + 1) * frameBits),
    );
    this.symbols = ComplexMatrix.zeros(workspace, 1, elements.length);
  }

  /** Writes to a frame's subframe 0. */
  send(frame: number, grids: PortGrids): void {
    const { block, bits, scrambling } = this;
    const information = this.informationIn(frame);
    for (let bit = 0; bit < MASTER_INFORMATION_BITS; bit++)
      block[bit] = (information >> (MASTER_INFORMATION_BITS - 1 - bit)) & 1;
    this.crc.attach(block, this.mask);
    this.encoder.encode(block, bits, 0, bits.length);
    const { kernels } = this.workspace;
    kernels.xorBits(bits.byteOffset, bits.byteOffset, scrambling.byteOffset, bits.length);
    this.modulator.modulate(this.quarters[frame % FRAMES_PER_BROADCAST], this.symbols);
    this.precoder.place(this.symbols, grids);
  }
}
