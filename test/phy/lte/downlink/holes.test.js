import fc from "fast-check";
import { expect, test } from "vitest";
import { pilotElements } from "../../../../dist/phy/lte/downlink/cell-pilots.js";
import { holeElements } from "../../../../dist/phy/lte/downlink/holes.js";
import { holesFor } from "../../../../dist/phy/mapping/hole-patterns.js";
import { record } from "../../../support/arbitraries.js";
import { carrierWith, range } from "../../../support/signals.js";

const fromDb = (decibels) => 10 ** (decibels / 10);

function puncturedCarrier({ shift = 0, holes, pattern, ...rest }) {
  const pilots = { shift, power: 1, holes: range(6).map(() => holes), pattern, scalesData: false };
  return carrierWith({ ...rest, pilots });
}

/** The holes of one symbol, in the second RB. */
function holesAt(carrier, symbol) {
  const holes = holeElements(carrier);
  return range(12).filter((offset) => holes.has(carrier.numerology.element(symbol, 12 + offset)));
}

const PATTERNS = {
  even: ["1", "1 7", "1 5 9", "1 4 7 10", "1 3 5 7 9", "1 3 5 7 9 11"],
  "second-port": ["3", "3 9", "3 9 1", "3 9 1 7", "3 9 1 7 5", "3 9 1 7 5 11"],
  apart: ["3", "3 10", "3 10 8"],
};

test.each(Object.entries(PATTERNS))("the holes of %s follow the lowest pilot", (pattern, rows) => {
  for (const [index, row] of rows.entries()) {
    for (const shift of range(6)) {
      const carrier = puncturedCarrier({ shift, holes: index + 1, pattern });
      for (const [symbol, lowest] of [
        [7, shift],
        [4, (shift + 3) % 6],
      ]) {
        const expected = row.split(" ").map((offset) => (lowest + Number(offset)) % 12);
        expect(holesAt(carrier, symbol)).toEqual(expected.sort((a, b) => a - b));
      }
    }
  }
});

test("the control region keeps room for two ports, and goes on as second-port does", () => {
  const inControl = (holes) => holesAt(puncturedCarrier({ holes, pattern: "even" }), 0);
  expect([0, 1, 2, 4].map(inControl)).toEqual([
    [3, 9],
    [3, 9],
    [3, 9],
    [1, 3, 7, 9],
  ]);
});

test("on four ports, symbols 1 and 8 have their holes from port 2", () => {
  const carrier = puncturedCarrier({ holes: 4, pattern: "second-port", ports: 4 });
  expect([1, 8].map((symbol) => holesAt(carrier, symbol))).toEqual([
    [1, 7],
    [4, 10],
  ]);
});

const every = (step, first) => (blocks) => range(blocks).filter((block) => block % step === first);
const listed = (byBandwidth) => (blocks) => byBandwidth[blocks];
const none = () => [];

test.each([
  [1, 0, every(2, 0), listed({ 25: [], 50: [49], 100: [49, 99] })],
  [2, 1, every(5, 3), none],
  [3, 2, none, none],
  [4, 3, none, listed({ 25: [13], 50: [13, 38], 100: [13, 38, 63, 88] })],
  [5, 4, every(3, 0), listed({ 25: [], 50: [], 100: [49, 98] })],
  [6, 6, none, none],
])("the table for %i dB", (boostDb, most, regular, extra) => {
  for (const blocks of [25, 50, 100]) {
    const more = [...regular(blocks), ...extra(blocks)];
    expect(holesFor(fromDb(boostDb), blocks, 1)).toEqual(
      range(blocks).map((block) => most + (more.includes(block) ? 1 : 0)),
    );
  }
});

test("any other boost has the fewest holes that keep the budget, spread evenly", () => {
  const boosts = fc.integer({ min: -600, max: 602 }).filter((hundredths) => hundredths % 100 !== 0);
  fc.assert(
    fc.property(boosts, fc.integer({ min: 6, max: 110 }), (hundredths, blocks) => {
      const boost = fromDb(hundredths / 100);
      const holes = holesFor(boost, blocks, 1);
      const total = holes.reduce((sum, count) => sum + count);
      const powerWith = (count) => 2 * blocks * boost + 10 * blocks - count;
      expect(powerWith(total)).toBeLessThanOrEqual(12 * blocks + 1e-6);
      expect(total === 0 || powerWith(total - 1) > 12 * blocks).toBe(true);
      let before = 0;
      holes.forEach((count, block) => {
        before += count;
        expect(Math.abs(before - ((block + 1) * total) / blocks)).toBeLessThanOrEqual(0.5 + 1e-9);
      });
    }),
  );
});

test("holes lie only in pilot symbols, and never on a pilot", () => {
  const settings = record({
    shift: fc.integer({ min: 0, max: 5 }),
    holes: fc.integer({ min: 0, max: 6 }),
    pattern: fc.constantFrom(...Object.keys(PATTERNS)),
    ports: fc.constantFrom(1, 2, 4),
    controlSymbols: fc.integer({ min: 2, max: 4 }),
    cyclicPrefix: fc.constantFrom("normal", "extended"),
  }).filter(({ holes, pattern }) => holes <= PATTERNS[pattern].length);
  fc.assert(
    fc.property(settings, (config) => {
      const carrier = puncturedCarrier(config);
      const pilots = range(config.ports).flatMap((port) => pilotElements(carrier, port));
      const symbols = new Set(pilots.map((element) => carrier.numerology.symbolOf(element)));
      const holes = [...holeElements(carrier)];
      expect(holes.filter((element) => pilots.includes(element))).toEqual([]);
      expect(holes.filter((element) => !symbols.has(carrier.numerology.symbolOf(element)))).toEqual(
        [],
      );
    }),
  );
});
