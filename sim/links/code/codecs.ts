import { ConvolutionalEncoder } from "../../../phy/coding/convolutional-code.js";
import { Crc, CRC_POLYNOMIALS } from "../../../phy/coding/crc.js";
import { TransportDecoder } from "../../../phy/coding/transport-decoder.js";
import { TransportEncoder } from "../../../phy/coding/transport-encoder.js";
import { ViterbiDecoder } from "../../../phy/coding/viterbi-decoder.js";
import type { Bits, Floats, Workspace } from "../../../phy/memory/workspace.js";
import type { RandomStream } from "../../../phy/random-stream.js";
import { planTurboCode, protectedBits } from "./plan.js";
import type { CodeSettings } from "./schema.js";

/** Both ends of a code, for one block at a time. */
export interface Codec {
  /** Draws a trial's payload, and returns its coded bits. */
  encode(payloads: RandomStream, trial: number): Bits;
  /** Decodes, and returns the number of wrong payload bits. */
  decode(softBits: Floats): number;
  /** Whether the block that was decoded last has a CRC that failed. */
  readonly crcFailed: boolean;
}

export function createCodec(workspace: Workspace, settings: CodeSettings): Codec {
  const codecs = { turbo: TurboCodec, convolutional: ConvolutionalCodec, none: Uncoded };
  return new codecs[settings.code.type](workspace, settings);
}

class TurboCodec implements Codec {
  crcFailed = false;
  private readonly hasCrc: boolean;
  private readonly encoder: TransportEncoder;
  private readonly decoder: TransportDecoder;
  private readonly payload: Bits;
  private readonly coded: Bits;
  private readonly noScrambling: Bits;

  constructor(
    private readonly workspace: Workspace,
    { code, receiver }: CodeSettings,
  ) {
    const plan = planTurboCode(code);
    this.hasCrc = code.crc;
    this.encoder = new TransportEncoder(workspace, plan);
    this.decoder = new TransportDecoder(workspace, plan, receiver.turboIterations);
    this.payload = workspace.bits(code.infoBits);
    this.coded = workspace.bits(code.codedBits);
    this.noScrambling = workspace.bits(code.codedBits);
  }

  encode(payloads: RandomStream, trial: number): Bits {
    payloads.fillBits(this.payload, trial);
    this.encoder.encode(this.payload);
    this.encoder.rateMatch(0, this.coded);
    return this.coded;
  }

  decode(softBits: Floats): number {
    const { payload, decoder } = this;
    decoder.reset();
    this.crcFailed = !decoder.decode(0, softBits, this.noScrambling) && this.hasCrc;
    return this.workspace.kernels.countBitErrors(
      payload.byteOffset,
      decoder.decisions.byteOffset,
      payload.length,
    );
  }
}

class ConvolutionalCodec implements Codec {
  crcFailed = false;
  private readonly payloadBits: number;
  private readonly crc: Crc | undefined;
  private readonly encoder: ConvolutionalEncoder;
  private readonly decoder: ViterbiDecoder;
  private readonly block: Bits;
  private readonly coded: Bits;
  private readonly noScrambling: Bits;

  constructor(
    private readonly workspace: Workspace,
    { code }: CodeSettings,
  ) {
    const config = { blockBits: protectedBits(code), mostCodedBits: code.codedBits };
    this.payloadBits = code.infoBits;
    this.crc = code.crc ? new Crc(workspace, CRC_POLYNOMIALS["16"]) : undefined;
    this.encoder = new ConvolutionalEncoder(workspace, config);
    this.decoder = new ViterbiDecoder(workspace, config);
    this.block = workspace.bits(config.blockBits);
    this.coded = workspace.bits(code.codedBits);
    this.noScrambling = workspace.bits(code.codedBits);
  }

  encode(payloads: RandomStream, trial: number): Bits {
    payloads.fillBits(this.block, trial);
    this.crc?.attach(this.block);
    this.encoder.encode(this.block, this.coded, 0, this.coded.length);
    return this.coded;
  }

  decode(softBits: Floats): number {
    const { block, decoder } = this;
    decoder.decode(softBits, this.noScrambling, 0, this.coded.length);
    this.crcFailed = this.crc?.passes(decoder.block) === false;
    return this.workspace.kernels.countBitErrors(
      block.byteOffset,
      decoder.block.byteOffset,
      this.payloadBits,
    );
  }
}

class Uncoded implements Codec {
  crcFailed = false;
  private readonly payloadBits: number;
  private readonly crc: Crc | undefined;
  /** The block, then random bits that fill the last symbol and are not counted. */
  private readonly coded: Bits;
  private readonly block: Bits;

  constructor(
    private readonly workspace: Workspace,
    { code }: CodeSettings,
  ) {
    this.payloadBits = code.infoBits;
    this.crc = code.crc ? new Crc(workspace, CRC_POLYNOMIALS["24A"]) : undefined;
    this.coded = workspace.bits(code.codedBits);
    this.block = this.coded.subarray(0, protectedBits(code));
  }

  encode(payloads: RandomStream, trial: number): Bits {
    payloads.fillBits(this.coded, trial);
    this.crc?.attach(this.block);
    return this.coded;
  }

  decode(softBits: Floats): number {
    const { kernels } = this.workspace;
    const errors = kernels.countSoftErrors(
      softBits.byteOffset,
      this.block.byteOffset,
      this.payloadBits,
    );
    // With a right payload, the CRC fails exactly if one of its own bits is wrong.
    this.crcFailed =
      this.crc !== undefined &&
      kernels.countSoftErrors(softBits.byteOffset, this.block.byteOffset, this.block.length) >
        errors;
    return errors;
  }
}
