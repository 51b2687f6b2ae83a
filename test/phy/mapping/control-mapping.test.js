import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { controlRegionOf } from "../../../dist/phy/lte/downlink/control-region.js";
import { ltePdcch } from "../../../dist/phy/lte/downlink/pdcch-layout.js";
import { ltePhich } from "../../../dist/phy/lte/downlink/phich-layout.js";
import { searchSpace } from "../../../dist/phy/lte/downlink/search-space.js";
import { placesOf } from "../../../dist/phy/mapping/control-mapping.js";
import { createControlMapping, rotatedOrder } from "../../../dist/phy/mapping/control-methods.js";
import { offsetsFor } from "../../../dist/phy/mapping/control-offsets.js";
import { record } from "../../support/arbitraries.js";
import { carrierWith, range } from "../../support/signals.js";
import { vectors } from "../../support/vectors.js";

const DEPENDENT = { byCell: true, bySubframe: true, bySymbol: true };
const sorted = (values) => values.toSorted((a, b) => a - b);

test.each(vectors("mappings").pbro)(
  "PBRO($length) from offset $offset",
  ({ length, offset, places }) => {
    expect(rotatedOrder(length, offset)).toEqual(places);
  },
);

describe("two control elements on 6 RB, whose symbols have 32 and 72 free elements", () => {
  const placesWith = (config) =>
    placesOf(createControlMapping(controlRegionOf(carrierWith()), config), 1, 2);
  const offsets = [{ interleaver: 5, symbols: [1, 2] }];

  test("common and cell-offset fill the symbols in turn", () => {
    expect(placesWith({ method: "common" })).toEqual(rotatedOrder(72, 0));
    expect(placesWith({ method: "cell-offset", ...DEPENDENT, offsets })).toEqual(
      rotatedOrder(72, 5),
    );
  });

  test.each(["common", "cell-offset", "cell-symbol-offset"])(
    "with %s and direction gather, place i takes the symbol that the order names",
    (method) => {
      const offset = method === "common" ? 0 : 5;
      const reversed = range(128)
        .map((value) => parseInt([...value.toString(2).padStart(7, "0")].reverse().join(""), 2))
        .filter((value) => value < 72);
      const secondStep =
        method === "cell-symbol-offset"
          ? [...rotatedOrder(32, 1), ...rotatedOrder(72, 2).map((index) => 32 + index)]
          : range(72);
      const places = placesWith({ method, direction: "gather", ...DEPENDENT, offsets });
      expect(range(72).map((place) => places[reversed[(place + offset) % 72]])).toEqual(
        secondStep.slice(0, 72),
      );
    },
  );

  test("cell-symbol-offset spreads each symbol's places, also those of a half-filled one", () => {
    const secondStep = [...rotatedOrder(32, 1), ...rotatedOrder(72, 2).map((index) => 32 + index)];
    expect(placesWith({ method: "cell-symbol-offset", ...DEPENDENT, offsets })).toEqual(
      rotatedOrder(72, 5).map((place) => secondStep[place]),
    );
  });
});

const carriers = record({
  resourceBlocks: fc.integer({ min: 11, max: 60 }),
  cellId: fc.integer({ min: 0, max: 503 }),
  controlSymbols: fc.integer({ min: 1, max: 3 }),
  ports: fc.constantFrom(1, 2, 4),
  cyclicPrefix: fc.constantFrom("normal", "extended"),
}).map(carrierWith);

test("every interleaver is a permutation", () => {
  const methods = fc.constantFrom("common", "cell-offset", "cell-symbol-offset");
  fc.assert(
    fc.property(carriers, methods, fc.nat(9), fc.nat(), (carrier, method, subframe, draw) => {
      const mapping = createControlMapping(controlRegionOf(carrier), { method, ...DEPENDENT });
      const ccesInUse = draw % (mapping.cces + 1);
      const places = placesOf(mapping, subframe, ccesInUse);
      const all = [...places.map((place) => mapping.layout.elements[place]), ...mapping.pcfich];
      expect(new Set(all).size).toBe(36 * ccesInUse + 16);
      expect(all).not.toContain(undefined);
      expect(
        method === "cell-symbol-offset" || String(sorted(places)) === String(range(36 * ccesInUse)),
      ).toBe(true);
    }),
    { numRuns: 50 },
  );
});

test("lte keeps its control elements, the PCFICH and the PHICH apart", () => {
  fc.assert(
    fc.property(carriers, fc.constantFrom("1/6", "1/2", 1, 2), (carrier, phichResource) => {
      const config = { phichResource, phichDuration: "normal" };
      const mapping = ltePdcch(carrier, config);
      const all = [
        ...placesOf(mapping, 0, mapping.cces).map((place) => mapping.layout.elements[place]),
        ...mapping.pcfich,
        ...ltePhich(carrier, config).bands.flatMap(({ elements }) => elements),
      ];
      expect(new Set(all).size).toBe(all.length);
      expect(all).not.toContain(undefined);
    }),
    { numRuns: 50 },
  );
});

test("on four ports, every control element of common uses both pairs of them", () => {
  const mapping = createControlMapping(
    controlRegionOf(carrierWith({ resourceBlocks: 25, ports: 4 })),
    {
      method: "common",
    },
  );
  const portPairs = placesOf(mapping, 1, 10).map((place) => mapping.layout.portPairs[place]);
  for (const element of range(10)) {
    const second = portPairs
      .slice(36 * element, 36 * element + 36)
      .filter((portPair) => portPair === 1);
    expect(Math.abs(second.length - 18)).toBeLessThanOrEqual(4);
  }
});

describe("offsets", () => {
  test.each([
    ["byCell", (config) => range(5).map((cell) => offsetsFor(config, cell, 1, 3).interleaver)],
    ["bySubframe", (config) => range(5).map((time) => offsetsFor(config, 7, time, 3).interleaver)],
    ["bySymbol", (config) => offsetsFor(config, 7, 1, 3).symbols],
  ])("%s can be switched off", (key, offsetsOf) => {
    expect(new Set(offsetsOf(DEPENDENT)).size).toBe(offsetsOf(DEPENDENT).length);
    expect(new Set(offsetsOf({ ...DEPENDENT, [key]: false })).size).toBe(1);
  });

  test("the first listed entry that applies counts, and the rest are drawn", () => {
    const offsets = [
      { cellId: 1, subframe: 2, interleaver: 7 },
      { cellId: 1, interleaver: 9 },
      { symbols: [4] },
    ];
    const at = (cell, subframe) => offsetsFor({ ...DEPENDENT, offsets }, cell, subframe, 1);
    expect([at(1, 2), at(1, 3), at(2, 2)]).toEqual([
      { interleaver: 7, symbols: [4] },
      { interleaver: 9, symbols: [4] },
      { interleaver: offsetsFor(DEPENDENT, 2, 2, 1).interleaver, symbols: [4] },
    ]);
  });
});

describe("the search space of TS 36.213 9.1.1", () => {
  const firsts = (runs) => runs.map(({ first, cces }) => `${cces}@${first}`).join(" ");

  // Y = 4660 · 39827^4 mod 65537 = 65237 in subframe 3.
  test("of identity 4660 among 43 control elements", () => {
    expect(firsts(searchSpace(4660, 3, 43))).toBe(
      "1@6 1@7 1@8 1@9 1@10 1@11 2@22 2@24 2@26 2@28 2@30 2@32 4@28 4@32 8@16 8@24 4@0 4@4 4@8 4@12 8@0 8@8",
    );
  });

  test("has only the candidates that fit a small region", () => {
    expect(sorted(searchSpace(1, 0, 3).map(({ first, cces }) => 10 * cces + first))).toEqual([
      10, 11, 12, 20,
    ]);
  });
});
