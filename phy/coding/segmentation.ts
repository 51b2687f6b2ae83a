import { tabulate } from "../mathematics/lists.js";
import { CODE_BLOCK_SIZES, LARGEST_CODE_BLOCK_BITS } from "./turbo-code.js";

export const CRC_BITS = 24;

export interface Segment {
  /** Code block size K. */
  readonly blockBits: number;
  /** Zeros at its start, F. */
  readonly fillerBits: number;
  /** The bits of the transport block (with its CRC) that follow them. */
  readonly dataBits: number;
}

/** Cuts B bits into code blocks (TS 36.212 5.1.2). If there are several, each ends in a CRC. */
export function segment(inputBits: number): Segment[] {
  const crcBits = inputBits > LARGEST_CODE_BLOCK_BITS ? CRC_BITS : 0;
  const count = Math.ceil(inputBits / (LARGEST_CODE_BLOCK_BITS - crcBits));
  const totalBits = inputBits + count * crcBits;
  const sizeIndex = CODE_BLOCK_SIZES.findIndex((size) => count * size >= totalBits);
  const larger = CODE_BLOCK_SIZES[sizeIndex];
  const step = count > 1 ? larger - CODE_BLOCK_SIZES[sizeIndex - 1] : 0;
  const spareBits = count * larger - totalBits;
  const smallerCount = count > 1 ? Math.floor(spareBits / step) : 0;
  return tabulate(count, (block) => {
    const blockBits = block < smallerCount ? larger - step : larger;
    const fillerBits = block === 0 ? spareBits - smallerCount * step : 0;
    return { blockBits, fillerBits, dataBits: blockBits - fillerBits - crcBits };
  });
}
