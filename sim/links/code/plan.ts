import { type CodingPlan, planCoding } from "../../../phy/coding/coding-plan.js";
import { CONSTRAINT_LENGTH, STREAMS } from "../../../phy/coding/convolutional-code.js";
import { CRC_POLYNOMIALS, type CrcPolynomial } from "../../../phy/coding/crc.js";
import { segment } from "../../../phy/coding/segmentation.js";
import { codewordBits, LARGEST_CODE_BLOCK_BITS } from "../../../phy/coding/turbo-code.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { BITS_PER_SYMBOL } from "../../../phy/modulation/qam.js";
import { SettingError } from "../../../phy/setting-error.js";
import {
  checkCodeRate,
  codingFacts,
  dataRateTerms,
  roundedRate,
} from "../shared/contract/coding-facts.js";
import { type LinkDescription, rounded } from "../shared/contract/description.js";
import type { CodeSettings } from "./schema.js";

type Code = CodeSettings["code"];

export function crcOf({ type, crc }: Omit<Code, "codedBits">): CrcPolynomial | undefined {
  return crc ? CRC_POLYNOMIALS[type === "convolutional" ? "16" : "24A"] : undefined;
}

/** The payload and its CRC. */
function protectedBits(code: Omit<Code, "codedBits">): number {
  return code.infoBits + (crcOf(code)?.parityBits ?? 0);
}

/** Every bit of the code once, rounded up to whole symbols. */
export function defaultCodedBits(code: Omit<Code, "codedBits">): number {
  const bitsPerSymbol = BITS_PER_SYMBOL[code.modulation];
  const blockBits = protectedBits(code);
  const bits =
    code.type === "turbo"
      ? sum(segment(blockBits).map((part) => codewordBits(part.blockBits) - 2 * part.fillerBits))
      : blockBits * (code.type === "convolutional" ? STREAMS : 1);
  return Math.ceil(bits / bitsPerSymbol) * bitsPerSymbol;
}

export function planTurboCode({ infoBits, codedBits, crc, modulation }: Code): CodingPlan {
  const bitsPerSymbol = BITS_PER_SYMBOL[modulation];
  if (!crc && infoBits > LARGEST_CODE_BLOCK_BITS) {
    const message = `${infoBits} bits need several code blocks, and those need a CRC; allowed: up to ${LARGEST_CODE_BLOCK_BITS}, or crc: true`;
    throw new SettingError(["code", "infoBits"], message);
  }
  const plan = planCoding({
    payloadBits: infoBits,
    crc,
    codedBits,
    bitsPerSymbol,
  });
  checkCodeRate(plan, ["code", "codedBits"], "raise codedBits or lower infoBits");
  return plan;
}

function convolutionalFacts(code: Code): LinkDescription["derived"] {
  const { infoBits: payloadBits, codedBits, crc } = code;
  if (protectedBits(code) < CONSTRAINT_LENGTH) {
    const message = `${payloadBits} bits do not fill the encoder's register; allowed: ${CONSTRAINT_LENGTH} or more, or crc: true`;
    throw new SettingError(["code", "infoBits"], message);
  }
  const codeRate = protectedBits(code) / codedBits;
  checkCodeRate(
    { payloadBits, crc, codedBits, codeRate },
    ["code", "codedBits"],
    "raise codedBits or lower infoBits",
  );
  return { payloadBits, codedBits, codeRate: rounded(codeRate, 4) };
}

export function describeCode({ code }: CodeSettings): LinkDescription {
  const { type, infoBits, codedBits, modulation } = code;
  if (type === "none" && codedBits !== defaultCodedBits(code)) {
    const message = `${codedBits} needs a code, and type is none; allowed: ${defaultCodedBits(code)}, or no codedBits`;
    throw new SettingError(["code", "codedBits"], message);
  }
  if (codedBits % BITS_PER_SYMBOL[modulation] !== 0) {
    const message = `${codedBits} bits do not fill whole ${modulation} symbols; allowed: a multiple of ${BITS_PER_SYMBOL[modulation]}`;
    throw new SettingError(["code", "codedBits"], message);
  }
  const facts =
    type === "turbo"
      ? codingFacts(planTurboCode(code))
      : type === "convolutional"
        ? convolutionalFacts(code)
        : { payloadBits: infoBits, codedBits };
  const payloadBitsPerSymbol = (BITS_PER_SYMBOL[modulation] * infoBits) / codedBits;
  return {
    derived: {
      modulation,
      ...facts,
      bitsPerSecondPerHz: roundedRate(payloadBitsPerSymbol),
      receiveAntennas: 1,
      snrMinusEbN0Db: rounded(toDb(payloadBitsPerSymbol), 3),
    },
    warnings: [],
    terms: dataRateTerms(modulation, { payloadBits: infoBits, codedBits }),
    workPerTrial: codedBits + (type === "none" ? 0 : 8 * infoBits),
  };
}
