// From a user's reported SNRs to the MCS that they should carry at a target BLER.
import { CRC_BITS } from "../../../phy/coding/segmentation.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import {
  HIGHEST_MCS,
  type TransportFormat,
  transportFormatOf,
} from "../../../phy/lte/tables/mcs.js";
import { HIGHEST_DECODED_RATE } from "../shared/data/plan.js";
import { AWGN_THRESHOLDS, THRESHOLD_SYMBOLS, THRESHOLD_TARGETS } from "./awgn-thresholds.js";

type DataModulation = keyof typeof AWGN_THRESHOLDS;

/** The line through points of rising `x`. Beyond their ends it is held. */
function interpolate(
  count: number,
  x: number,
  xAt: (index: number) => number,
  yAt: (index: number) => number,
): number {
  let upper = 1;
  while (upper < count - 1 && xAt(upper) < x) upper++;
  const share = Math.min(Math.max((x - xAt(upper - 1)) / (xAt(upper) - xAt(upper - 1)), 0), 1);
  return (1 - share) * yAt(upper - 1) + share * yAt(upper);
}

/** The SNR at which a block of some symbols and code rate has the target BLER on AWGN. */
export function thresholdDb(
  modulation: DataModulation,
  codeRate: number,
  symbols: number,
  targetBler: number,
): number {
  const atTarget = (row: readonly number[]): number =>
    interpolate(
      THRESHOLD_TARGETS.length,
      Math.log(targetBler),
      (index) => Math.log(THRESHOLD_TARGETS[index]),
      (index) => row[1 + index],
    );
  const atRate = (rows: readonly (readonly number[])[]): number =>
    interpolate(
      rows.length,
      codeRate,
      (index) => rows[index][0],
      (index) => atTarget(rows[index]),
    );
  return interpolate(
    THRESHOLD_SYMBOLS.length,
    Math.log(symbols),
    (index) => Math.log(THRESHOLD_SYMBOLS[index]),
    (index) => atRate(AWGN_THRESHOLDS[modulation][index]),
  );
}

/**
 * The one SNR that carries as much as those of some RBs. With M points, a symbol at SNR s is taken
 * to carry log((1 + s) / (1 + s/M)): Shannon's figure at first, and never more than log M.
 */
export function effectiveSnrDb(
  modulation: DataModulation,
  snrs: Float64Array,
  blocks: readonly number[],
): number {
  const points = 2 ** BITS_PER_SYMBOL[modulation];
  let carried = 0;
  for (const block of blocks) carried += Math.log((1 + snrs[block]) / (1 + snrs[block] / points));
  const ratio = Math.exp(carried / blocks.length);
  return ratio < points ? toDb((ratio - 1) / (1 - ratio / points)) : Infinity;
}

export interface Adaptation {
  readonly targetBler: number;
  /** Taken off the reported SNR. */
  readonly marginDb: number;
}

/** The highest MCS that the report allows on so many RBs and elements, or else the lowest. */
export function adaptedFormat(
  { targetBler, marginDb }: Adaptation,
  snrs: Float64Array,
  reportedBlocks: readonly number[],
  size: { readonly blocks: number; readonly elements: number },
): TransportFormat {
  const snrsDb: Partial<Record<DataModulation, number>> = {};
  for (let mcs = HIGHEST_MCS; mcs > 0; mcs--) {
    const format = transportFormatOf("downlink", mcs, size.blocks);
    const { modulation, transportBlockBits } = format;
    const codeRate =
      (transportBlockBits + CRC_BITS) / (size.elements * BITS_PER_SYMBOL[modulation]);
    if (codeRate > HIGHEST_DECODED_RATE) continue;
    const snrDb = (snrsDb[modulation] ??=
      effectiveSnrDb(modulation, snrs, reportedBlocks) - marginDb);
    if (snrDb >= thresholdDb(modulation, codeRate, size.elements, targetBler)) return format;
  }
  return transportFormatOf("downlink", 0, size.blocks);
}
