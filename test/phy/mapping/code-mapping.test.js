import { expect, test } from "vitest";
import { zadoffChu } from "../../../dist/phy/lte/uplink/base-sequences.js";
import { createCodeMapping } from "../../../dist/phy/lte/uplink/mapped-pucch.js";
import { ltePucch } from "../../../dist/phy/lte/uplink/standard-pucch.js";
import { conjugate, sumOf, times } from "../../../dist/phy/mathematics/complex.js";
import { carrierWith, power, range } from "../../support/signals.js";

const DEFAULTS = {
  spacing: 2,
  step: 1,
  sequence: "zadoff-chu",
  cover: "orthogonal",
  coverLength: 4,
};
const layoutOf = (config) => createCodeMapping(carrierWith(), { ...DEFAULTS, ...config });
const codesOf = (layout, part, slot = 0) =>
  range(layout.resourcesPerBlock).map((resource) => layout.codesOf(resource)[slot][part]);
const distinct = (codes) => new Set(codes.map(({ shift, row }) => `${shift} ${row}`)).size;
const correlation = (a, b) =>
  Math.sqrt(power(sumOf(a.length, (at) => times(a[at], conjugate(b[at]))))) / a.length;

test.each(["aligned", "staggered", "mirrored", "paired", "balanced"])(
  "%s gives each resource data and pilot codes of its own",
  (method) => {
    for (const spacing of [2, 3, 4, 6, 12]) {
      for (const coverLength of [2, 3, 4]) {
        const layout = layoutOf({ method, spacing, coverLength });
        const resources = (12 / spacing) * coverLength;
        expect(["data", "pilot"].map((part) => distinct(codesOf(layout, part)))).toEqual([
          resources,
          resources,
        ]);
      }
    }
  },
);

test("pilots take the rank of their row, and the fourth on a shift moves up", () => {
  const pilotsOf = (method) =>
    codesOf(layoutOf({ method, spacing: 4 }), "pilot")
      .filter((_, resource) => resource % 3 === 1)
      .map(({ shift, row }) => [shift, row]);
  expect(pilotsOf("aligned")).toEqual([
    [4, 0],
    [4, 1],
    [4, 2],
    [6, 0],
  ]);
  expect(pilotsOf("paired")).toEqual([
    [4, 0],
    [4, 1],
    [6, 0],
    [6, 1],
  ]);
});

test.each([2, 3, 4, 5, 6])(
  "covers of length %i: orthogonal ones are, and PN ones nearly",
  (coverLength) => {
    const largest = (cover) => {
      const { covers } = layoutOf({ method: "staggered", cover, coverLength }).data;
      expect(covers).toHaveLength(coverLength);
      return Math.max(
        ...covers.flatMap((a, row) => covers.slice(0, row).map((b) => correlation(a, b))),
      );
    };
    expect(largest("orthogonal")).toBeLessThan(1e-12);
    expect(largest("pn")).toBeLessThanOrEqual(0.6);
    if (coverLength > 2) expect(largest("pn")).toBeGreaterThan(0.1);
  },
);

test.each([1, 5, 7, 11])(
  "the Zadoff-Chu sequence of root %i is orthogonal to its rotations",
  (root) => {
    const sequence = zadoffChu(root);
    const rotations = range(12).map((lag) =>
      correlation(sequence, [...sequence.slice(lag), ...sequence.slice(0, lag)]),
    );
    expect(rotations.map((value) => Math.round(1e9 * value) / 1e9)).toEqual([
      1,
      ...range(11).map(() => 0),
    ]);
  },
);

test.each(["normal", "extended"])(
  "lte resources do not collide in either slot, with the %s prefix",
  (cyclicPrefix) => {
    for (const spacing of [1, 2, 3]) {
      const layout = ltePucch(carrierWith({ cyclicPrefix }), spacing);
      const counts = [0, 1].flatMap((slot) =>
        ["data", "pilot"].map((part) => distinct(codesOf(layout, part, slot))),
      );
      expect(counts).toEqual(range(4).map(() => (cyclicPrefix === "normal" ? 36 : 24) / spacing));
    }
  },
);
