import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pilotElements } from "../../../dist/phy/lte/downlink/cell-pilots.js";
import { bandRegionOf, pcfichElements } from "../../../dist/phy/lte/downlink/control-region.js";
import { ltePhich, ltePhichChannel } from "../../../dist/phy/lte/downlink/phich-layout.js";
import { createBandMapping } from "../../../dist/phy/mapping/band-mapping.js";
import { carrierWith, range } from "../../support/signals.js";
import { vectors } from "../../support/vectors.js";

const DEFAULTS = {
  channels: 8,
  spreading: 4,
  repetitions: 2,
  stride: 1,
  seed: 1,
  cellShift: false,
};
const mappingOf = (config, carrier = {}) =>
  createBandMapping(bandRegionOf(carrierWith({ resourceBlocks: 110, ...carrier })), {
    ...DEFAULTS,
    ...config,
  });
const sharedBands = (a, b) => a.filter((band) => b.includes(band)).length;

test("every method loads all bands equally, and no band meets another or a pilot", () => {
  const configs = fc.record({
    method: fc.constantFrom("localized", "distributed", "varied", "random"),
    spreading: fc.constantFrom(1, 2, 4, 8),
    groups: fc.integer({ min: 2, max: 4 }),
    repetitions: fc.integer({ min: 1, max: 3 }),
    cellShift: fc.boolean(),
    cellId: fc.nat(503),
  });
  fc.assert(
    fc.property(configs, ({ groups, cellId, ...config }) => {
      const { spreading, repetitions } = config;
      const carrier = { cellId, resourceBlocks: 15 };
      const { table, bands } = mappingOf({ ...config, channels: groups * spreading }, carrier);
      expect(table.map((row) => new Set(row).size)).toEqual(table.map(() => repetitions));
      expect(table.flat().sort((a, b) => a - b)).toEqual(
        range(groups * repetitions * spreading).map((place) => Math.floor(place / spreading)),
      );
      const pilots = [0, 1].flatMap((port) => pilotElements(carrierWith(carrier), port));
      const elements = [...bands.flatMap((band) => band.elements), ...pilots];
      expect(new Set(elements).size).toBe(elements.length);
    }),
    { numRuns: 40 },
  );
});

test("bands count only the subcarriers that pilots leave free", () => {
  const { bands } = mappingOf(
    { method: "localized", bands: [0, 8, 16, 24] },
    { resourceBlocks: 6 },
  );
  expect(bands.map(({ elements }) => elements)).toEqual(
    range(4).map((block) => [1, 2, 4, 5].map((subcarrier) => 12 * block + subcarrier)),
  );
});

describe("varied", () => {
  // With two repetitions a channel is one of B(B−1)/2 pairs of bands, best taken equally often.
  test.each([
    [16, 4, 2, 0],
    [12, 4, 2, 0],
    [32, 4, 2, 0],
    [16, 8, 2, 14],
    [24, 8, 2, 9],
    [16, 4, 3, 0],
    [32, 4, 3, 0],
  ])(
    "%i channels, spread %i and repeated %i times: %i pairs share more than a band",
    (channels, spreading, repetitions, fewest) => {
      const { table } = mappingOf({ method: "varied", channels, spreading, repetitions });
      const pairs = table.flatMap((row, channel) =>
        table.slice(0, channel).filter((other) => sharedBands(row, other) > 1),
      );
      expect(pairs).toHaveLength(fewest);
      for (const pair of range(channels / 2))
        expect(sharedBands(table[2 * pair], table[2 * pair + 1])).toBe(0);
    },
  );

  test("cellShift adds the cell id to each band", () => {
    const { table } = mappingOf({ method: "varied", cellShift: true }, { cellId: 5 });
    expect(table.slice(0, 3)).toEqual([
      [1, 3],
      [2, 0],
      [1, 2],
    ]);
  });
});

test("random depends on its seed alone", () => {
  const tableOf = (seed, cellId) =>
    mappingOf({ method: "random", channels: 16, seed }, { cellId }).table;
  expect(tableOf(1, 0)).toEqual(tableOf(1, 7));
  expect(tableOf(1, 0)).not.toEqual(tableOf(2, 0));
});

describe("lte", () => {
  test.each(vectors("control-layout").cases)(
    "groups of cell $cell_id: $n_prb RB, $ports ports, $cp prefix, N_g $ng, $phich_duration",
    (vector) => {
      const { cell_id: cellId, n_prb: resourceBlocks, cp: cyclicPrefix, ports } = vector;
      const carrier = carrierWith({
        cellId,
        resourceBlocks,
        cyclicPrefix,
        ports,
        controlSymbols: vector.control_symbols,
      });
      const placeOf = (element) => [
        carrier.numerology.subcarrierOf(element),
        carrier.numerology.symbolOf(element),
      ];
      const { table, bands, groups } = ltePhich(carrier, {
        phichResource: vector.ng,
        phichDuration: vector.phich_duration,
      });
      expect(groups).toBe(vector.n_phich_groups);
      expect(
        table
          .slice(0, groups)
          .map((row) => row.flatMap((band) => bands[band].elements.map(placeOf))),
      ).toEqual(vector.phich_groups);
      expect(pcfichElements(carrier).map(placeOf)).toEqual(vector.pcfich);
    },
  );

  // From the formulas of TS 36.213 9.1.2, with 7 groups of 8 sequences.
  test.each([
    [0, 0, 0, 0],
    [10, 0, 3, 1],
    [10, 5, 1, 6],
    [49, 3, 3, 2],
  ])(
    "lowest RB %i and cyclic shift %i give group %i, sequence %i",
    (block, shift, group, sequence) => {
      const mapping = ltePhich(carrierWith({ resourceBlocks: 50 }), {
        phichResource: 1,
        phichDuration: "normal",
      });
      expect(ltePhichChannel(mapping, block, shift)).toBe(7 * sequence + group);
    },
  );
});
