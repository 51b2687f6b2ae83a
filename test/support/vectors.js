import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

/** A file of `test/vectors`. Each names its own source. */
export function vectors(name) {
  return JSON.parse(readFileSync(new URL(`../vectors/${name}.json`, import.meta.url), "utf8"));
}

export const parseBits = (text) => Array.from(text, Number);
export const formatBits = (bits) => Array.from(bits).join("");

/** Grids are lists of [port, symbol, subcarrier, re, im], in any order. */
export function expectSameGrid(actual, expected, tolerance = 2e-4) {
  const byPlace = (grid) =>
    new Map(grid.map((entry) => [entry.slice(0, 3).join(), entry.slice(3)]));
  const [values, wanted] = [byPlace(actual), byPlace(expected)];
  assert.deepEqual([...values.keys()].sort(), [...wanted.keys()].sort());
  for (const [place, [real, imaginary]] of values) {
    const [wantedReal, wantedImaginary] = wanted.get(place);
    assert.ok(
      Math.hypot(real - wantedReal, imaginary - wantedImaginary) < tolerance,
      `at ${place}`,
    );
  }
}
