import { expect, test } from "vitest";
import {
  grantBitsNeeded,
  packGrant,
  unpackGrant,
} from "../../../../dist/phy/lte/downlink/grant-fields.js";
import { range } from "../../../support/signals.js";

// By TS 36.213 7.1.6.3, on 25 RB: 25 · 3 + 2 = 77, and 25 · (25 − 20 + 1) + (24 − 5) = 169.
test.each([
  [2, 4, "001001101"],
  [5, 20, "010101001"],
])("an allocation from RB %i of %i RB has its indication value", (start, count, bits) => {
  const packed = packGrant({ downlink: 1, start, count, mcs: 9, version: 2 }, 25, 19);
  expect(packed.join("")).toBe(`1${bits}01001${"10"}00`);
});

test.each([6, 7, 25, 110])("every allocation on %i RB is read back", (blocks) => {
  const all = range(blocks).flatMap((start) =>
    range(blocks - start).map((extra) => ({
      downlink: 0,
      start,
      count: 1 + extra,
      mcs: 31,
      version: 3,
    })),
  );
  const packed = all.map((fields) => packGrant(fields, blocks, grantBitsNeeded(blocks)));
  expect(new Set(packed.map(({ length }) => length))).toEqual(new Set([grantBitsNeeded(blocks)]));
  expect(packed.map((bits) => unpackGrant(bits, blocks))).toEqual(all);
});
