import { expect, test } from "vitest";
import { goldSequence } from "../../../dist/phy/modulation/gold-sequence.js";
import { formatBits, vectors } from "../../support/vectors.js";

test.each(vectors("gold").cases)("the sequence of c_init $c_init", ({ c_init, length, bits }) => {
  expect(formatBits(goldSequence(c_init, length))).toBe(bits);
});
