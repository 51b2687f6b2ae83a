// The decoder's data layout. A block is cut into eight windows that are decoded side by side, so
// bit k is stored in row k mod rows, lane floor(k / rows). See `kernels/turbo-trellis.ts`.
import type { Bits, Integers, Shorts, Workspace } from "../memory/workspace.js";
import { type CrcPolynomial, syndromeTerms } from "./crc.js";

export const LANES = 8;
const ROW_BYTES = 2 * LANES;

export function windowedIndex(blockBits: number, bit: number): number {
  const rows = blockBits / LANES;
  return (bit % rows) * LANES + Math.floor(bit / rows);
}

/** Where a codeword position lies in the decoder's soft buffer. The tail keeps its place. */
export function softBufferIndex(blockBits: number, position: number): number {
  const bit = position % blockBits;
  return position < 3 * blockBits ? position - bit + windowedIndex(blockBits, bit) : position;
}

/** The interleaver as a move of whole rows and a shuffle within each. */
export interface RowInterleaver {
  readonly rowOffsets: Integers;
  readonly shuffles: Bits;
  readonly inverseShuffles: Bits;
}

export function rowInterleaver(workspace: Workspace, interleaver: Int32Array): RowInterleaver {
  const rows = interleaver.length / LANES;
  const shuffles = workspace.bits(rows * ROW_BYTES);
  const inverseShuffles = workspace.bits(rows * ROW_BYTES);
  interleaver.forEach((source, bit) => {
    const rowStart = (bit % rows) * ROW_BYTES;
    const lane = Math.floor(bit / rows);
    const sourceLane = Math.floor(source / rows);
    for (let byte = 0; byte < 2; byte++) {
      shuffles[rowStart + 2 * lane + byte] = 2 * sourceLane + byte;
      inverseShuffles[rowStart + 2 * sourceLane + byte] = 2 * lane + byte;
    }
  });
  const rowOffsets = interleaver.slice(0, rows).map((source) => (source % rows) * ROW_BYTES);
  return { rowOffsets: workspace.integersFrom(rowOffsets), shuffles, inverseShuffles };
}

/** For each bit of the block, where a constituent that sees them in `order` stores it. */
export function storedPlaces(workspace: Workspace, order: Int32Array): Integers {
  const places = workspace.integers(order.length);
  order.forEach((bit, step) => (places[bit] = windowedIndex(order.length, step)));
  return places;
}

/** The CRC's syndrome terms at those places, as their low and high 16 bits. */
export function storedSyndromeTerms(
  workspace: Workspace,
  places: Integers,
  crc: CrcPolynomial,
): Shorts[] {
  const terms = syndromeTerms(crc, places.length);
  return [0, 16].map((shift) => {
    const stored = workspace.shorts(places.length);
    places.forEach((place, bit) => (stored[place] = terms[bit] >> shift));
    return stored;
  });
}
