import { expect, test } from "vitest";
import { dataRegionOf, pdschElements } from "../../../../dist/phy/lte/downlink/pdsch-layout.js";
import { transportFormatOf } from "../../../../dist/phy/lte/tables/mcs.js";
import { createDataMapping } from "../../../../dist/phy/mapping/data-mapping.js";
import { carrierWith } from "../../../support/signals.js";

function elementCount(settings, subframe) {
  const carrier = carrierWith(settings);
  const allocation = { start: 0, count: carrier.resourceBlocks };
  const mapping = createDataMapping(dataRegionOf(carrier), { method: "localized" });
  return pdschElements(carrier, mapping, allocation, subframe).length;
}

// Channel bits of the one-antenna reference channels of TS 36.101 A.3.3.1.
test.each([
  { name: "R.2", resourceBlocks: 50, controlSymbols: 2, bits: 2, channelBits: [13800, 12960] },
  { name: "R.4", resourceBlocks: 6, controlSymbols: 4, bits: 2, channelBits: [1368, 528] },
  { name: "R.5", resourceBlocks: 15, controlSymbols: 3, bits: 6, channelBits: [11340, 8820] },
])("$name has its channel bits in subframes 1 and 0", ({ bits, channelBits, ...settings }) => {
  expect([1, 0].map((subframe) => bits * elementCount(settings, subframe))).toEqual(channelBits);
});

test("subframe 5 gives 2 symbols of 72 subcarriers to synchronisation", () => {
  expect(elementCount({ resourceBlocks: 25 }, 4) - elementCount({ resourceBlocks: 25 }, 5)).toBe(
    144,
  );
});

test("the extended prefix leaves 10 data symbols, 3 of them with 2 pilots an RB", () => {
  expect(elementCount({ cyclicPrefix: "extended" }, 1)).toBe(6 * (10 * 12 - 3 * 2));
});

// TS 36.213 Tables 7.1.7.1-1 and 7.1.7.2.1-1.
test.each([
  [0, 1, "QPSK", 16],
  [9, 50, "QPSK", 7992],
  [10, 50, "16QAM", 7992],
  [16, 50, "16QAM", 15264],
  [17, 50, "64QAM", 15264],
  [28, 100, "64QAM", 75376],
])("MCS %i on %i RB is %s with %i bits", (mcs, resourceBlocks, modulation, transportBlockBits) => {
  expect(transportFormatOf("downlink", mcs, resourceBlocks)).toEqual({
    modulation,
    transportBlockBits,
  });
});
