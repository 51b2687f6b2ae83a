// What the data of both directions say of their block and its rate.
import { bufferRate } from "../../../../phy/coding/coding-plan.js";
import {
  SLOT_SECONDS,
  SUBCARRIER_SPACING_HZ,
  SUBCARRIERS_PER_BLOCK,
} from "../../../../phy/lte/frame/numerology.js";
import { codingFacts, dataRateTerms, roundedRate } from "../contract/coding-facts.js";
import type { LinkDescription } from "../contract/description.js";
import { codeRateWarnings, type DataPlan, HIGHEST_DECODED_RATE } from "./plan.js";
import type { DataSettings } from "./schema.js";

const SUBFRAME_SECONDS = 2 * SLOT_SECONDS;
const CHANNEL_HZ = SUBCARRIERS_PER_BLOCK * SUBCARRIER_SPACING_HZ;
/** At low SNR, a rate that is off by this share moves a curve by 0.13 dB, and at high SNR by more. */
const RATE_TOLERANCE = 0.03;

/** `offeredBits` are the coded bits that there would be without holes. */
export function describeData(
  plan: DataPlan,
  { cqi }: DataSettings,
  receiveAntennas: number,
  offeredBits = plan.coding.codedBits,
): Pick<LinkDescription, "derived" | "warnings" | "terms"> {
  const { modulation, coding, allocation, wantedRate, elementCount } = plan;
  const { payloadBits } = coding;
  const bitsPerSecond = payloadBits / SUBFRAME_SECONDS;
  return {
    derived: {
      ...(cqi !== undefined && { cqi }),
      modulation,
      resourceElements: elementCount,
      ...codingFacts(coding),
      ...(coding.softBufferBits !== undefined && { softBufferBits: coding.softBufferBits }),
      rateMbps: roundedRate(bitsPerSecond / 1e6),
      bitsPerSecondPerHz: roundedRate(bitsPerSecond / (allocation.count * CHANNEL_HZ)),
      receiveAntennas,
      redundancyVersions: plan.redundancyVersions.join(" "),
    },
    warnings: [...missedRateWarnings(plan), ...codeRateWarnings(coding), ...bufferWarnings(plan)],
    terms: {
      // With a given block, holes raise the code rate, but not the data rate.
      ...dataRateTerms(modulation, { payloadBits, codedBits: offeredBits }),
      // Only variants that ask for the same on as many channels share this term.
      ...(wantedRate !== undefined && {
        [`block for ${modulation} ${wantedRate} on ${allocation.count}`]: {
          value: payloadBits,
          warning:
            "With cqi or codeRate, a variant that has fewer resource elements sends a smaller block. For equal blocks, give mcs, or modulation with transportBlockBits.",
        },
      }),
    },
  };
}

function bufferWarnings({ coding }: DataPlan): string[] {
  const rate = bufferRate(coding);
  if (rate <= HIGHEST_DECODED_RATE) return [];
  return [
    `The soft buffer holds the code only down to a rate of ${rate.toFixed(3)}. Near 1, the turbo decoder fails even without noise.`,
  ];
}

function missedRateWarnings({ coding: { codeRate }, wantedRate = codeRate }: DataPlan): string[] {
  const miss = Math.abs(codeRate / wantedRate - 1);
  if (miss <= RATE_TOLERANCE) return [];
  return [
    `The code rate is ${codeRate.toFixed(3)}, which is ${(100 * miss).toFixed(1)}% off the ${Number(wantedRate.toPrecision(3))} asked for: the turbo code has no block size that fits better. A larger allocation comes nearer.`,
  ];
}
