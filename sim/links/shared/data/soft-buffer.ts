// How much of a downlink block the terminal can keep between its transmissions.
import { type CodingPlan, planCoding } from "../../../../phy/coding/coding-plan.js";
import { circularBufferBits, rateMatchingOrder } from "../../../../phy/coding/rate-matching.js";
import { mostBlockBitsOf, softBufferBitsOf } from "../../../../phy/lte/tables/ue-categories.js";
import { SettingError } from "../../../../phy/setting-error.js";
import type { SoftBufferSettings } from "./schema.js";

/** Throws a `SettingError`, by its path in the link's section. */
export function withSoftBuffer(
  coding: CodingPlan,
  { ueCategory, softBufferBits }: SoftBufferSettings,
): CodingPlan {
  const { payloadBits, blocks } = coding;
  if (ueCategory !== undefined) {
    if (softBufferBits !== undefined) {
      const message = "is given together with ueCategory; allowed: one of the two";
      throw new SettingError(["softBufferBits"], message);
    }
    const most = mostBlockBitsOf(ueCategory);
    if (payloadBits > most) {
      const message = `${ueCategory} receives blocks of up to ${most} bits, and this one has ${payloadBits}; allowed: a higher category, or a smaller block`;
      throw new SettingError(["ueCategory"], message);
    }
    return planCoding({ ...coding, softBufferBits: softBufferBitsOf(ueCategory) });
  }
  if (softBufferBits === undefined) return coding;
  const systematicBits = circularBufferBits(blocks[blocks.length - 1].blockBits) / 3;
  const least = blocks.length * systematicBits;
  if (softBufferBits <= least) {
    const message = `${softBufferBits} leaves no room for the parity bits of a block of ${payloadBits} bits; allowed: above ${least}`;
    throw new SettingError(["softBufferBits"], message);
  }
  return planCoding({ ...coding, softBufferBits });
}

/** Whether the limit changes any bit that is sent in these redundancy versions. */
export function softBufferActs({ blocks }: CodingPlan, versions: readonly number[]): boolean {
  return blocks.some(
    (block) =>
      block.bufferBits !== undefined &&
      versions.some((version) => {
        const limited = rateMatchingOrder(block, version);
        const whole = rateMatchingOrder({ ...block, bufferBits: undefined }, version);
        for (let bit = 0; bit < block.codedBits; bit++)
          if (limited[bit % limited.length] !== whole[bit % whole.length]) return true;
        return false;
      }),
  );
}
