// DCI format 1A as a terminal of Release 8 reads it, for FDD and a C-RNTI (TS 36.212 5.3.3.1.3).
import type { Allocation } from "../frame/carrier.js";
import { allocationBits, bitsOfFields, resourceIndication } from "./grant-fields.js";

/** Table 5.3.3.1.2-1: a grant of such a size also decodes from a wrong CCE. */
export const AMBIGUOUS_GRANT_BITS: readonly number[] = [12, 14, 16, 20, 24, 26, 32, 40, 44, 56];
/** On FDD (TS 36.213 7). */
export const HARQ_PROCESSES = 8;
/** From this bandwidth on there is a second gap, and the allocation's highest bit chooses it. */
const TWO_GAPS_FROM_BLOCKS = 50;
/** Table 5.1.2.1-1 of TS 36.213: 0 dB. */
const KEEP_POWER = 1;

export interface CompactAssignment extends Allocation {
  /** For distributed virtual RBs (TS 36.211 6.2.3.2). Without it they are localized. */
  readonly gap?: 1 | 2;
  readonly mcs: number;
  readonly process: number;
  /** It flips with each new block of a process. */
  readonly newData: number;
  readonly version: number;
}

/** The longest distributed allocation that the format can name (TS 36.213 7.1.6.3). */
export function mostDistributedBlocks(resourceBlocks: number): number {
  return resourceBlocks < TWO_GAPS_FROM_BLOCKS ? resourceBlocks : 16;
}

/** Format 0 is one bit shorter, so it is never this one that is padded to match. */
export function compactAssignmentBits(resourceBlocks: number): number {
  const bits = allocationBits(resourceBlocks) + 15;
  return AMBIGUOUS_GRANT_BITS.includes(bits) ? bits + 1 : bits;
}

export function packCompactAssignment(fields: CompactAssignment, resourceBlocks: number): number[] {
  const { gap, mcs, process, newData, version } = fields;
  const width = allocationBits(resourceBlocks);
  const gapBit = gap === 2 ? 2 ** (width - 1) : 0;
  return bitsOfFields(
    [
      1,
      gap ? 1 : 0,
      gapBit + resourceIndication(fields, resourceBlocks),
      mcs,
      process,
      newData,
      version,
      KEEP_POWER,
    ],
    [1, 1, width, 5, 3, 1, 2, 2],
    compactAssignmentBits(resourceBlocks),
  );
}
