// Codecs whose block is the payload and at most one CRC.
import { tabulate } from "../mathematics/lists.js";
import { checkSize } from "../mathematics/sizes.js";
import type { Bits, Floats, Integers, Workspace } from "../memory/workspace.js";
import type { Codec, ShortBlockConfig } from "./codec.js";
import { ConvolutionalEncoder } from "./convolutional-code.js";
import { Crc } from "./crc.js";
import { ViterbiDecoder } from "./viterbi-decoder.js";

abstract class ShortBlockCodec implements Codec {
  readonly payloadBits: number;
  readonly codedBits: number;
  protected readonly blockBits: number;
  protected readonly crc: Crc | undefined;
  abstract readonly inputBits: number;
  abstract readonly decisions: Bits;

  constructor(workspace: Workspace, { payloadBits, crc, codedBits }: ShortBlockConfig) {
    this.payloadBits = payloadBits;
    this.codedBits = codedBits;
    this.blockBits = payloadBits + (crc?.parityBits ?? 0);
    this.crc = crc && new Crc(workspace, crc);
    checkSize(
      this.blockBits <= codedBits,
      `${this.blockBits} bits do not fit ${codedBits} coded ones`,
    );
  }

  abstract encode(input: Bits): void;
  abstract rateMatch(version: number, coded: Bits): void;
  abstract reset(): void;
  abstract decode(version: number, softBits: Floats, scrambling: Bits): boolean;
}

/** The tail-biting convolutional code. */
export class ConvolutionalCodec extends ShortBlockCodec {
  readonly inputBits = this.payloadBits;
  readonly decisions: Bits;
  private readonly encoder: ConvolutionalEncoder;
  private readonly decoder: ViterbiDecoder;
  private readonly block: Bits;

  constructor(workspace: Workspace, config: ShortBlockConfig) {
    super(workspace, config);
    const sizes = { blockBits: this.blockBits, mostCodedBits: this.codedBits };
    this.encoder = new ConvolutionalEncoder(workspace, sizes);
    this.decoder = new ViterbiDecoder(workspace, sizes);
    this.block = workspace.bits(this.blockBits);
    this.decisions = this.decoder.block;
  }

  encode(input: Bits): void {
    this.block.set(input);
    this.crc?.attach(this.block);
  }

  rateMatch(_version: number, coded: Bits): void {
    this.encoder.encode(this.block, coded, 0, this.codedBits);
  }

  reset(): void {
    this.decoder.reset();
  }

  decode(_version: number, softBits: Floats, scrambling: Bits): boolean {
    this.decoder.combine(softBits, scrambling, 0, this.codedBits);
    return this.crc?.passes(this.decisions) ?? true;
  }
}

/** No code: each bit is decided by its sign. */
export class Uncoded extends ShortBlockCodec {
  readonly inputBits = this.codedBits;
  readonly decisions: Bits;
  /** All that is sent, and the block at its start. */
  private readonly sent: Bits;
  private readonly block: Bits;
  private readonly softBuffer: Floats;
  private readonly places: Integers;

  constructor(
    private readonly workspace: Workspace,
    config: ShortBlockConfig,
  ) {
    super(workspace, config);
    this.sent = workspace.bits(this.codedBits);
    this.block = this.sent.subarray(0, this.blockBits);
    this.decisions = workspace.bits(this.blockBits);
    this.softBuffer = workspace.floats(this.blockBits);
    this.places = workspace.integersFrom(tabulate(this.blockBits, (bit) => bit));
  }

  encode(input: Bits): void {
    this.sent.set(input);
    this.crc?.attach(this.block);
  }

  rateMatch(_version: number, coded: Bits): void {
    coded.set(this.sent);
  }

  reset(): void {
    this.softBuffer.fill(0);
  }

  decode(_version: number, softBits: Floats, scrambling: Bits): boolean {
    const { kernels } = this.workspace;
    const buffer = this.softBuffer.byteOffset;
    kernels.accumulateSoftBits(
      buffer,
      this.places.byteOffset,
      softBits.byteOffset,
      scrambling.byteOffset,
      this.blockBits,
    );
    kernels.decideBits(this.decisions.byteOffset, buffer, this.blockBits);
    return this.crc?.passes(this.decisions) ?? true;
  }
}
