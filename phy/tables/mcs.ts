import type { Modulation } from "../modulation.js";
import { TRANSPORT_BLOCK_BITS } from "./transport-block-sizes.js";

export const HIGHEST_MCS = 28;

export interface TransportFormat {
  readonly modulation: Modulation;
  readonly transportBlockBits: number;
}

/** TS 36.213 Table 7.1.7.1-1: each step up in modulation repeats one block size. */
export function downlinkTransportFormat(mcs: number, resourceBlocks: number): TransportFormat {
  const step = mcs < 10 ? 0 : mcs < 17 ? 1 : 2;
  return {
    modulation: (["QPSK", "16QAM", "64QAM"] as const)[step],
    transportBlockBits: TRANSPORT_BLOCK_BITS[mcs - step][resourceBlocks - 1],
  };
}
