// Scrambling sequences: the Gold sequence from each channel's c_init.
import { goldSequence } from "../../modulation/gold-sequence.js";

/** For a user's data in either direction (TS 36.211 5.3.1, 6.3.1). Fewer bits are a prefix of more. */
export function dataScrambling(
  cellId: number,
  rnti: number,
  subframe: number,
  length: number,
): Uint8Array {
  return goldSequence(rnti * 2 ** 14 + subframe * 2 ** 9 + cellId, length);
}

/** For the PCFICH and the PHICH (TS 36.211 6.7.1, 6.9.1). */
export function indicatorScrambling(cellId: number, subframe: number, length: number): Uint8Array {
  return goldSequence((subframe + 1) * (2 * cellId + 1) * 2 ** 9 + cellId, length);
}
