import { expect, test } from "vitest";
import { Crc, CRC_POLYNOMIALS } from "../../../dist/phy/coding/crc.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { randomBits, range } from "../../support/signals.js";
import { formatBits, parseBits, vectors } from "../../support/vectors.js";

const workspace = new Workspace();

test.each(vectors("crc").cases)("CRC $crc of $length bits", ({ crc, input, parity }) => {
  const block = workspace.bitsFrom(parseBits(input + "1".repeat(parity.length)));
  new Crc(workspace, CRC_POLYNOMIALS[crc]).attach(block);
  expect(formatBits(block)).toBe(input + parity);
});

test.each(Object.keys(CRC_POLYNOMIALS))("CRC %s passes a block, and no wrong bit in it", (name) => {
  const crc = new Crc(workspace, CRC_POLYNOMIALS[name]);
  const block = workspace.bitsFrom(randomBits(101));
  crc.attach(block);
  expect(crc.passes(block)).toBe(true);
  for (const bit of range(block.length)) {
    block[bit] ^= 1;
    expect(crc.passes(block)).toBe(false);
    block[bit] ^= 1;
  }
});
