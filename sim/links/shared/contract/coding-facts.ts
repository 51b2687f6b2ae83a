import type { CodingPlan } from "../../../../phy/coding/coding-plan.js";
import { type KeyPath, SettingError } from "../../../../phy/setting-error.js";
import type { LinkDescription } from "./description.js";

export function codingFacts(plan: CodingPlan): LinkDescription["derived"] {
  const { payloadBits, codedBits, codeRate, blocks } = plan;
  return {
    payloadBits,
    codedBits,
    codeRate: Number(codeRate.toFixed(4)),
    codeBlocks: blocks.length,
    codeBlockBits: blocks[blocks.length - 1].blockBits,
    fillerBits: blocks[0].fillerBits,
  };
}

/** A data rate as `derived` has it. */
export function roundedRate(value: number): number {
  return Number(value.toPrecision(6));
}

export function dataRateTerms(
  modulation: string,
  { payloadBits, codedBits }: Pick<CodingPlan, "payloadBits" | "codedBits">,
): LinkDescription["terms"] {
  return {
    dataRate: {
      value: `${modulation} ${payloadBits}/${codedBits}`,
      warning:
        "The variants differ in block size, code rate or modulation, so their gains in SNR are not at equal data rate.",
    },
  };
}

/** `path` is the key to blame, and `remedy` what would help. */
export function checkCodeRate(
  plan: Pick<CodingPlan, "payloadBits" | "crc" | "codedBits" | "codeRate">,
  path: KeyPath,
  remedy: string,
): void {
  if (plan.codeRate <= 1) return;
  const bits = `${plan.payloadBits} bits${plan.crc ? " and their CRC" : ""} in ${plan.codedBits} coded bits`;
  throw new SettingError(
    path,
    `gives a code rate of ${plan.codeRate.toFixed(3)} (${bits}); allowed: a code rate up to 1, so ${remedy}`,
  );
}
