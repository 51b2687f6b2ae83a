import { type CodingPlan, planCoding } from "../../../phy/coding/coding-plan.js";
import { CRC_BITS, segment } from "../../../phy/coding/segmentation.js";
import { codewordBits, LARGEST_CODE_BLOCK_BITS } from "../../../phy/coding/turbo-code.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import { sum } from "../../../phy/mathematics/sequences.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation.js";
import { SettingError } from "../../../phy/setting-error.js";
import { checkCodeRate, codingFacts, dataRateTerms } from "../coding-facts.js";
import { type LinkDescription, rounded } from "../description.js";
import type { CodeSettings } from "./schema.js";

type Code = CodeSettings["code"];

/** Every bit of the code once, rounded up to whole symbols. */
export function defaultCodedBits({
  type,
  infoBits,
  crc,
  modulation,
}: Omit<Code, "codedBits">): number {
  const protectedBits = infoBits + (crc ? CRC_BITS : 0);
  const bits =
    type === "none"
      ? protectedBits
      : sum(
          segment(protectedBits).map((part) => codewordBits(part.blockBits) - 2 * part.fillerBits),
        );
  return Math.ceil(bits / BITS_PER_SYMBOL[modulation]) * BITS_PER_SYMBOL[modulation];
}

export function planTurboCode({ infoBits, codedBits, crc, modulation }: Code): CodingPlan {
  const bitsPerSymbol = BITS_PER_SYMBOL[modulation];
  if (!crc && infoBits > LARGEST_CODE_BLOCK_BITS) {
    const message = `${infoBits} bits need several code blocks, and those need a CRC; allowed: up to ${LARGEST_CODE_BLOCK_BITS}, or crc: true`;
    throw new SettingError(["code", "infoBits"], message);
  }
  if (codedBits % bitsPerSymbol !== 0) {
    const message = `${codedBits} bits do not fill whole ${modulation} symbols; allowed: a multiple of ${bitsPerSymbol}`;
    throw new SettingError(["code", "codedBits"], message);
  }
  const plan = planCoding({
    payloadBits: infoBits,
    crc,
    codedBits,
    bitsPerSymbol,
    redundancyVersions: [0],
  });
  checkCodeRate(plan, ["code", "codedBits"], "raise codedBits or lower infoBits");
  return plan;
}

export function describeCode({ code }: CodeSettings): LinkDescription {
  const { type, infoBits, codedBits, modulation } = code;
  if (type === "none" && codedBits !== defaultCodedBits(code)) {
    const message = `${codedBits} needs a code, and type is none; allowed: ${defaultCodedBits(code)}, or no codedBits`;
    throw new SettingError(["code", "codedBits"], message);
  }
  const facts =
    type === "none" ? { payloadBits: infoBits, codedBits } : codingFacts(planTurboCode(code));
  const snrMinusEbN0Db = rounded(toDb((BITS_PER_SYMBOL[modulation] * infoBits) / codedBits), 3);
  return {
    derived: { modulation, ...facts, snrMinusEbN0Db },
    warnings: [],
    terms: dataRateTerms(modulation, { payloadBits: infoBits, codedBits }),
    workPerTrial: codedBits + (type === "none" ? 0 : 8 * infoBits),
  };
}
