import { TRANSPORT_BLOCK_BITS } from "./transport-block-sizes.js";

export const HIGHEST_MCS = 28;

export interface TransportFormat {
  readonly modulation: "QPSK" | "16QAM" | "64QAM";
  readonly transportBlockBits: number;
}

/** The first MCS of 16QAM and of 64QAM (TS 36.213 Tables 7.1.7.1-1 and 8.6.1-1). */
const MODULATION_STEPS = { downlink: [10, 17], uplink: [11, 21] };

/** Each step up in modulation repeats one block size. */
export function transportFormatOf(
  direction: keyof typeof MODULATION_STEPS,
  mcs: number,
  resourceBlocks: number,
): TransportFormat {
  const step = MODULATION_STEPS[direction].filter((first) => mcs >= first).length;
  return {
    modulation: (["QPSK", "16QAM", "64QAM"] as const)[step],
    transportBlockBits: TRANSPORT_BLOCK_BITS[mcs - step][resourceBlocks - 1],
  };
}
