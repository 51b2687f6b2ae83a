// LTE's grid: a subframe of 1 ms (TS 36.211 4.1, 5.6, 6.12).
import { tabulate } from "../../mathematics/lists.js";
import { Numerology } from "../../ofdm/numerology.js";

export const SUBCARRIER_SPACING_HZ = 15_000;
export const SUBCARRIERS_PER_BLOCK = 12;
export const SUBFRAMES_PER_FRAME = 10;
export const SLOT_SECONDS = 0.5e-3;
export const SYMBOLS_PER_SLOT = { normal: 7, extended: 6 } as const;

/** Leaves a guard band between the highest subcarrier and half the sample rate. */
const LARGEST_OCCUPANCY = 0.9;
/** The smallest size whose prefixes are whole samples. */
const SMALLEST_FFT_SIZE = 128;
/** Where the middle of a carrier is left out, its edges stay at least this many FFT bins apart. */
const EDGE_SEPARATION_BINS = 40;

const powerOfTwoFrom = (least: number): number => 2 ** Math.ceil(Math.log2(least));

export interface LteGridConfig {
  /** N_RB, 6 to 110 (6.2.1). */
  readonly resourceBlocks: number;
  /** 14 or 12 symbols a subframe. */
  readonly cyclicPrefix: keyof typeof SYMBOLS_PER_SLOT;
  /** The downlink leaves the centre subcarrier out. The uplink's lie half a spacing off the centre. */
  readonly direction: "downlink" | "uplink";
  /**
   * For a signal at the band edges alone: the grid has only this many resource blocks of each.
   * They keep their true frequencies, but are mixed closer together and sampled at a lower rate.
   */
  readonly edgeBlocks?: number;
}

export function lteNumerology({
  resourceBlocks,
  cyclicPrefix,
  direction,
  edgeBlocks = Infinity,
}: LteGridConfig): Numerology {
  const all = resourceBlocks * SUBCARRIERS_PER_BLOCK;
  const subcarriers = Math.min(all, 2 * edgeBlocks * SUBCARRIERS_PER_BLOCK);
  const omitted = all - subcarriers;
  const wholeSize = powerOfTwoFrom(all / LARGEST_OCCUPANCY);
  const edgeSize = powerOfTwoFrom(
    Math.max(subcarriers + 2 * EDGE_SEPARATION_BINS, SMALLEST_FFT_SIZE),
  );
  const isNarrowed = omitted > 0 && edgeSize < wholeSize;
  const fftSize = isNarrowed ? edgeSize : wholeSize;
  const frequenciesAround = (gap: number): number[] =>
    tabulate(subcarriers, (subcarrier) => {
      const offset = subcarrier - subcarriers / 2 + 0.5;
      return offset + (Math.sign(offset) * (gap + (direction === "downlink" ? 1 : 0))) / 2;
    });
  const symbolsPerSlot = SYMBOLS_PER_SLOT[cyclicPrefix];
  return new Numerology({
    fftSize,
    spacingHz: SUBCARRIER_SPACING_HZ,
    // Table 6.12-1 gives them for 2048 points.
    prefixSamples: tabulate(2 * symbolsPerSlot, (symbol) => {
      const normal = symbol % symbolsPerSlot === 0 ? 160 : 144;
      return ((cyclicPrefix === "normal" ? normal : 512) * fftSize) / 2048;
    }),
    frequencies: frequenciesAround(omitted),
    sampledFrequencies: isNarrowed
      ? frequenciesAround(Math.min(omitted, (edgeSize - subcarriers) / 2))
      : undefined,
  });
}
