import { prunedBitReversal } from "../mathematics/bit-reversal.js";
import { codewordPosition } from "./turbo-code.js";

const COLUMNS = 32;
/** TS 36.212 Table 5.1.4-1. */
const COLUMN_ORDER = prunedBitReversal(COLUMNS);
const NULL = -1;

export interface RateMatchingConfig {
  /** Code block size K, 40 to 6144 (TS 36.212 5.1.3.2). */
  readonly blockBits: number;
  /** Leading filler bits F, which are never sent (5.1.2). */
  readonly fillerBits: number;
  /** N_cb, where a soft buffer cuts the circular buffer short. It counts null bits too (5.1.4.1.2). */
  readonly bufferBits?: number;
}

const rowsOf = (blockBits: number): number => Math.ceil((blockBits + 4) / COLUMNS);

/** K_w: a code block's whole circular buffer, with its null bits. The systematic bits are its first third. */
export function circularBufferBits(blockBits: number): number {
  return 3 * COLUMNS * rowsOf(blockBits);
}

/** Blocks with the same name have the same orders. */
export function rateMatchingName({
  blockBits,
  fillerBits,
  bufferBits,
}: RateMatchingConfig): string {
  return `${blockBits} ${fillerBits} ${bufferBits}`;
}

/**
 * The codeword positions in one pass round the circular buffer (TS 36.212 5.1.4.1).
 * A transmission takes as many as it has bits, and starts again if it needs more.
 */
export function rateMatchingOrder(
  config: RateMatchingConfig,
  redundancyVersion: number,
): Int32Array {
  const buffer = circularBuffer(config).subarray(0, config.bufferBits);
  const rows = rowsOf(config.blockBits);
  const start = rows * (2 * Math.ceil(buffer.length / (8 * rows)) * redundancyVersion + 2);
  return buffer
    .map((_, place) => buffer[(start + place) % buffer.length])
    .filter((position) => position !== NULL);
}

function circularBuffer({ blockBits, fillerBits }: RateMatchingConfig): Int32Array {
  const streamBits = blockBits + 4;
  const rows = rowsOf(blockBits);
  const entries = rows * COLUMNS;
  const interleaved = (stream: number, place: number): number => {
    const entry = COLUMN_ORDER[Math.floor(place / rows)] + COLUMNS * (place % rows);
    const index = (stream === 2 ? (entry + 1) % entries : entry) - (entries - streamBits);
    return index < (stream === 2 ? 0 : fillerBits)
      ? NULL
      : codewordPosition(blockBits, stream, index);
  };
  const buffer = new Int32Array(3 * entries);
  for (let place = 0; place < entries; place++) {
    buffer[place] = interleaved(0, place);
    buffer[entries + 2 * place] = interleaved(1, place);
    buffer[entries + 2 * place + 1] = interleaved(2, place);
  }
  return buffer;
}
