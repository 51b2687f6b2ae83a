import { expect, test } from "vitest";
import { usableElements } from "../../../dist/phy/lte/downlink/holes.js";
import { conjugate, minus, scaled, times } from "../../../dist/phy/mathematics/complex.js";
import { ComplexMatrix } from "../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { createDetector } from "../../../dist/phy/mimo/detectors.js";
import {
  carrierWith,
  largestDistance,
  randomMatrix,
  range,
  valuesOf,
} from "../../support/signals.js";

test("a pair is recovered also where its two elements see different channels", () => {
  const workspace = new Workspace();
  const [antennas, count] = [2, 10];
  const symbols = randomMatrix(workspace, 1, count, 1);
  const [first, second] = [2, 3].map((seed) => randomMatrix(workspace, antennas, count, seed));
  // TS 36.211 6.3.4.3: the second port sends −x₁* and then x₀*.
  const received = ComplexMatrix.from(workspace, antennas, count, (antenna, at) => {
    const other = scaled(conjugate(symbols.at(0, at ^ 1)), at % 2 === 0 ? 1 : -1);
    return scaled(
      minus(times(first.at(antenna, at), symbols.at(0, at)), times(second.at(antenna, at), other)),
      Math.SQRT1_2,
    );
  });
  const detector = createDetector(workspace, {
    ports: 2,
    antennas,
    layout: { elements: range(count) },
  });
  const weights = workspace.floatsFrom(Array.from({ length: count }, (_, at) => 1e5 * (1 + at)));
  const gains = ComplexMatrix.from(workspace, 2 * antennas, count, (link, at) =>
    (link < antennas ? first : second).at(link % antennas, at),
  );
  detector.detect(received, { gains, weights });
  const equalised = valuesOf(detector.symbols.matched)
    .slice(0, count)
    .map((value, at) => scaled(value, 1 / detector.symbols.gains[at]));
  expect(largestDistance(equalised, valuesOf(symbols))).toBeLessThan(1e-3);
});

test("pairs stay within a symbol of an RB, and the odd element is left empty", () => {
  const elements = [0, 1, 2, 12, 14, 72 + 11, 72 + 12, 72 + 13];
  expect(usableElements(carrierWith({ ports: 2 }), elements)).toEqual([0, 1, 12, 14, 84, 85]);
  expect(usableElements(carrierWith(), elements)).toEqual(elements);
});
