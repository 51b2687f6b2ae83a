// The transport block that comes nearest to a code rate.
import { CRC_BITS } from "./segmentation.js";
import { CODE_BLOCK_SIZES, LARGEST_CODE_BLOCK_BITS } from "./turbo-code.js";

/** Between the sizes above 2048, from which the code blocks of a segmented block are (TS 36.212 Table 5.1.3-3). */
const LARGE_STEP_BITS = 64;
/** So that the last digit of a rate such as 1/3 decides no tie. */
const TIE_BITS = 1e-6;

/** Of the totals that code blocks hold without filler bits, those on either side of `bits`. */
function totalsAround(bits: number): [number, number] {
  if (bits >= LARGEST_CODE_BLOCK_BITS) {
    const below = LARGE_STEP_BITS * Math.floor(bits / LARGE_STEP_BITS);
    return [below, below + LARGE_STEP_BITS];
  }
  const above = CODE_BLOCK_SIZES.findIndex((size) => size > bits);
  return [CODE_BLOCK_SIZES[Math.max(above - 1, 0)], CODE_BLOCK_SIZES[above]];
}

/**
 * The payload that needs no filler bits, and with all its CRCs is nearest to `codeRate` in `codedBits`.
 * Of two as near, it is the smaller. Only the smallest block of all can lie above `highestRate`.
 */
export function payloadBitsAtRate(codeRate: number, codedBits: number, highestRate = 1): number {
  const wanted = Math.min(codeRate, highestRate) * codedBits;
  const [below, above] = totalsAround(wanted + TIE_BITS);
  const roundsUp = above - wanted < wanted - below - TIE_BITS && above / codedBits <= highestRate;
  const total = roundsUp ? above : below;
  const blocks = Math.ceil(total / LARGEST_CODE_BLOCK_BITS);
  return total - CRC_BITS * (blocks > 1 ? blocks + 1 : 1);
}
