import { expect, test } from "vitest";
import { payloadBitsAtRate } from "../../../dist/phy/coding/block-size.js";
import { segment } from "../../../dist/phy/coding/segmentation.js";

/** Every payload of up to four code blocks that needs no filler bits, with the bits that its code blocks hold. */
const WHOLE = Array.from({ length: 20_000 }, (_, index) => index + 1).flatMap((payloadBits) => {
  const blocks = segment(payloadBits + 24);
  const total = blocks.reduce((bits, { blockBits }) => bits + blockBits, 0);
  return blocks[0].fillerBits === 0 ? { payloadBits, total } : [];
});

test("the block is the nearest without filler bits, and of two as near the smaller", () => {
  const wrong = [];
  for (let wanted = 4; wanted < 19_000; wanted += 4) {
    const nearest = WHOLE.reduce((best, one) =>
      Math.abs(one.total - wanted) < Math.abs(best.total - wanted) ? one : best,
    );
    if (payloadBitsAtRate(2 / 7, 3.5 * wanted) !== nearest.payloadBits) wrong.push(wanted);
  }
  expect(wrong).toEqual([]);
});

test("it is not rounded up beyond the highest rate", () => {
  // The sizes around 828 bits are 816 and 832.
  expect(payloadBitsAtRate(1, 828)).toBe(816 - 24);
  expect(payloadBitsAtRate(1, 832)).toBe(832 - 24);
  expect(payloadBitsAtRate(0.828, 1000)).toBe(832 - 24);
  expect(payloadBitsAtRate(0.828, 1000, 0.83)).toBe(816 - 24);
});
