// What the turbo encoder, the rate matcher and the decoder agree on.
import { QPP_PARAMETERS } from "./qpp-table.js";

export const CODE_BLOCK_SIZES = QPP_PARAMETERS.map(([blockBits]) => blockBits);
export const LARGEST_CODE_BLOCK_BITS = 6144;
export const TAIL_BITS = 12;

/** A codeword is stored as K systematic bits, K of each parity, and the tail in order of sending. */
export function codewordBits(blockBits: number): number {
  return 3 * blockBits + TAIL_BITS;
}

/** Where bit `index` of stream d(0), d(1) or d(2) of TS 36.212 5.1.3.2 is in a codeword. */
export function codewordPosition(blockBits: number, stream: number, index: number): number {
  return index < blockBits ? stream * blockBits + index : 3 * index + stream;
}

/** Π(i) of TS 36.212 5.1.3.2.3: the second encoder's bit i is the block's bit Π(i). */
export function qppInterleaver(blockBits: number): Int32Array {
  const parameters = QPP_PARAMETERS.find(([size]) => size === blockBits);
  if (!parameters) throw new RangeError(`${blockBits} is not a turbo code block size`);
  const [, linear, quadratic] = parameters;
  return new Int32Array(blockBits).map(
    (_, index) => (linear * index + quadratic * index * index) % blockBits,
  );
}
