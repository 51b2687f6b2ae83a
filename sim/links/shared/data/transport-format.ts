// The four ways to give a block's modulation and size.
import { payloadBitsAtRate } from "../../../../phy/coding/block-size.js";
import type { Carrier } from "../../../../phy/lte/frame/carrier.js";
import {
  CQI_RATE_DENOMINATOR,
  HIGHEST_CQI,
  type RateFormat,
  rateFormatOf,
} from "../../../../phy/lte/tables/cqi.js";
import {
  HIGHEST_MCS,
  type TransportFormat,
  transportFormatOf,
} from "../../../../phy/lte/tables/mcs.js";
import { BITS_PER_SYMBOL } from "../../../../phy/modulation/qam.js";
import { SettingError } from "../../../../phy/setting-error.js";
import type { DataSettings } from "./schema.js";

/** A terminal may skip decoding a first transmission above this rate (TS 36.213 7.1.7). */
export const HIGHEST_DECODED_RATE = 0.93;

const SIZE_KEYS = ["mcs", "cqi", "transportBlockBits", "codeRate"] as const;

export interface ChosenFormat extends TransportFormat {
  /** The key that set the size. */
  readonly sizeKey: (typeof SIZE_KEYS)[number];
  /** With `cqi` or `codeRate`. The block reaches it only roughly. */
  readonly wantedRate?: number;
}

/** Throws a `SettingError`, by its path in the link's section. */
export function chooseFormat(
  settings: DataSettings,
  direction: Carrier["direction"],
  resourceBlocks: number,
  elements: number,
): ChosenFormat {
  const { mcs, cqi, modulation, transportBlockBits, codeRate } = settings;
  const indices = `mcs (0 to ${HIGHEST_MCS})${direction === "downlink" ? `, cqi (1 to ${HIGHEST_CQI})` : ""}`;
  const refuse = (key: string, problem: string): never => {
    const allowed = `${indices}, or modulation with transportBlockBits or codeRate`;
    throw new SettingError([key], `${problem}; allowed: ${allowed}`);
  };
  if (cqi !== undefined && direction === "uplink") {
    const same = rateFormatOf(cqi);
    const rate = `${same.codeRate * CQI_RATE_DENOMINATOR}/${CQI_RATE_DENOMINATOR}`;
    refuse(
      "cqi",
      `is for the downlink alone (CQI ${cqi} is ${same.modulation} at codeRate ${rate})`,
    );
  }
  const [sizeKey, ...rivals] = SIZE_KEYS.filter((key) => settings[key] !== undefined);
  if (modulation && (mcs ?? cqi) !== undefined)
    refuse("modulation", `is given together with ${sizeKey}`);
  if (rivals.length > 0) refuse(rivals[0], `is given together with ${sizeKey}`);

  if (mcs !== undefined) return { ...transportFormatOf(direction, mcs, resourceBlocks), sizeKey };
  if (cqi !== undefined) return { ...formatAtRate(rateFormatOf(cqi), elements), sizeKey };
  if (!modulation)
    return refuse((transportBlockBits ?? codeRate) ? "modulation" : "mcs", "is missing");
  if (codeRate !== undefined)
    return { ...formatAtRate({ modulation, codeRate }, elements), sizeKey };
  if (transportBlockBits !== undefined) return { modulation, transportBlockBits, sizeKey };
  return refuse("transportBlockBits", "is missing");
}

/** A rate that terminals must decode is not rounded up to one that they need not. */
function formatAtRate(
  { modulation, codeRate }: RateFormat,
  elements: number,
): Omit<ChosenFormat, "sizeKey"> {
  const transportBlockBits = payloadBitsAtRate(
    codeRate,
    elements * BITS_PER_SYMBOL[modulation],
    codeRate <= HIGHEST_DECODED_RATE ? HIGHEST_DECODED_RATE : 1,
  );
  return { modulation, transportBlockBits, wantedRate: codeRate };
}
