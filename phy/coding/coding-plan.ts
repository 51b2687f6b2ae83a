import { sum } from "../mathematics/sums.js";
import { circularBufferBits } from "./rate-matching.js";
import { CRC_BITS, type Segment, segment } from "./segmentation.js";
import { LARGEST_CODE_BLOCK_BITS } from "./turbo-code.js";

export interface CodingConfig {
  /** Transport block size A (TS 36.212 5.3.2.1). */
  readonly payloadBits: number;
  /** Without a CRC the payload must fit one code block. */
  readonly crc: boolean;
  /** Bits in one transmission, G: a multiple of `bitsPerSymbol` (5.1.4.1.2). */
  readonly codedBits: number;
  /** N_L · Q_m, so twice a symbol's bits with transmit diversity. Each code block gets a multiple. */
  readonly bitsPerSymbol: number;
  /** N_IR, the soft bits that the receiver can keep of a transport block (5.1.4.1.2). Default: all. */
  readonly softBufferBits?: number;
}

export interface CodeBlock extends Segment {
  /** Where its data bits are in the transport block. */
  readonly dataStart: number;
  /** Its share of a transmission: E bits from here on. */
  readonly codedStart: number;
  readonly codedBits: number;
  /** N_cb, if it is less than the whole circular buffer. */
  readonly bufferBits?: number;
}

/** How a transport block becomes coded bits. Encoder and decoder share it. */
export interface CodingPlan extends CodingConfig {
  /** Payload and CRC, B. */
  readonly protectedBits: number;
  readonly blocks: readonly CodeBlock[];
  /** Payload and all CRCs over the bits of one transmission (TS 36.213 7.1.7). */
  readonly codeRate: number;
}

export function planCoding(config: CodingConfig): CodingPlan {
  const { payloadBits, crc, bitsPerSymbol, softBufferBits = Infinity } = config;
  if (!crc && payloadBits > LARGEST_CODE_BLOCK_BITS) {
    throw new RangeError("a block without a CRC cannot be segmented");
  }
  const protectedBits = payloadBits + (crc ? CRC_BITS : 0);
  const segments = segment(protectedBits);
  const symbols = config.codedBits / bitsPerSymbol;
  const shorterCount = segments.length - (symbols % segments.length);
  const bufferBits = Math.floor(softBufferBits / segments.length);
  let dataStart = 0;
  let codedStart = 0;
  const blocks = segments.map((part, index) => {
    const share = Math.floor(symbols / segments.length) + (index < shorterCount ? 0 : 1);
    const block = {
      ...part,
      dataStart,
      codedStart,
      codedBits: share * bitsPerSymbol,
      ...(bufferBits < circularBufferBits(part.blockBits) && { bufferBits }),
    };
    dataStart += block.dataBits;
    codedStart += block.codedBits;
    return block;
  });
  const informationBits = sum(blocks.map((block) => block.blockBits - block.fillerBits));
  return { ...config, protectedBits, blocks, codeRate: informationBits / config.codedBits };
}

/** The rate below which the soft buffer leaves only repetition: 0 if it holds every code block whole. */
export function bufferRate({ blocks }: CodingPlan): number {
  return Math.max(...blocks.map(({ blockBits, bufferBits = Infinity }) => blockBits / bufferBits));
}

/** A size for each code block that holds those of this plan, and of any with a smaller payload. */
export function blockCapacities({ blocks }: CodingPlan): number[] {
  return blocks.map(({ blockBits }) => (blocks.length > 1 ? LARGEST_CODE_BLOCK_BITS : blockBits));
}
