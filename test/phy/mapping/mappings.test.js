import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { dataRegionOf, pdschElements } from "../../../dist/phy/lte/downlink/pdsch-layout.js";
import { resourceBlockUse } from "../../../dist/phy/mapping/channel-table.js";
import { channelTable, createDataMapping } from "../../../dist/phy/mapping/data-mapping.js";
import { blockInterleaver } from "../../../dist/phy/mapping/distributed-methods.js";
import { subBlockLayout } from "../../../dist/phy/mapping/sub-blocks.js";
import { carrierAndMapping } from "../../support/arbitraries.js";
import { carrierWith, range } from "../../support/signals.js";
import { vectors } from "../../support/vectors.js";

const DEFAULTS = { divisions: 2, rows: 2, spacing: 2, nullRow: "last", nullColumns: "last" };
const tableOf = (resourceBlocks, config) =>
  channelTable(resourceBlocks, { ...DEFAULTS, ...config });

test("the block interleaver reads by columns, and skips empty cells", () => {
  expect(blockInterleaver(6, 2)).toEqual([0, 3, 1, 4, 2, 5]);
  expect(blockInterleaver(7, 4)).toEqual([0, 4, 2, 6, 1, 5, 3]);
});

test.each(vectors("mappings").pdsch)(
  "$mapping on $resourceBlocks RB matches its example",
  ({ resourceBlocks, mapping, table }) => {
    expect(tableOf(resourceBlocks, mapping)).toEqual(table);
  },
);

test.each(vectors("dvrb").cases)(
  "lte on $n_prb RB with gap $gap matches its vector",
  ({ n_prb, gap, prb_slot0, prb_slot1 }) => {
    expect(tableOf(n_prb, { method: "lte", gap })).toEqual(
      prb_slot0.map((block, channel) => [block, prb_slot1[channel]]),
    );
  },
);

describe("interleaved", () => {
  const readOrder = (options) => {
    const table = tableOf(14, { method: "interleaved", ...options });
    return range(14).map((block) => table.findIndex(([first]) => first === block));
  };

  test.each([
    [{}, [0, 4, 8, 12, 1, 5, 9, 2, 6, 10, 13, 3, 7, 11]],
    [{ nullColumns: "first" }, [0, 4, 8, 1, 5, 9, 12, 2, 6, 10, 3, 7, 11, 13]],
    [{ nullRow: 0 }, [0, 2, 6, 10, 3, 7, 11, 1, 4, 8, 12, 5, 9, 13]],
  ])("puts its nulls as %o says", (options, order) => {
    expect(readOrder(options)).toEqual(order);
  });

  test("equals staggered with default options, on every carrier", () => {
    for (let resourceBlocks = 6; resourceBlocks <= 110; resourceBlocks++) {
      for (const divisions of [1, 2, 3, 4, 6]) {
        expect(tableOf(resourceBlocks, { method: "interleaved", divisions })).toEqual(
          tableOf(resourceBlocks, { method: "staggered", divisions }),
        );
      }
    }
  });
});

describe("splits", () => {
  const carrier = carrierWith();
  const bySymbol = (layout) => range(12).map((symbol) => layout(symbol + 2, 0));
  const bySubcarrier = (layout, symbol) =>
    range(12).map((subcarrier) => layout(symbol, subcarrier));

  test("time gives the two slots, or near-equal runs of data symbols", () => {
    expect(bySymbol(subBlockLayout(dataRegionOf(carrier), 2, "time")).join("")).toBe(
      "000001111111",
    );
    expect(bySymbol(subBlockLayout(dataRegionOf(carrier), 3, "time")).join("")).toBe(
      "000011112222",
    );
    expect(bySymbol(subBlockLayout(dataRegionOf(carrier), 5, "time")).join("")).toBe(
      "001122233444",
    );
  });

  test("frequency gives runs of subcarriers", () => {
    expect(bySubcarrier(subBlockLayout(dataRegionOf(carrier), 4, "frequency"), 9).join("")).toBe(
      "000111222333",
    );
  });

  test("both gives runs of subcarriers in each slot", () => {
    const layout = subBlockLayout(dataRegionOf(carrier), 4, "both");
    expect(bySubcarrier(layout, 6).join("")).toBe("000000111111");
    expect(bySubcarrier(layout, 7).join("")).toBe("222222333333");
  });
});

test("no two channels of any mapping share an element, and each is as large as an RB", () => {
  fc.assert(
    fc.property(carrierAndMapping(110), (settings) => {
      const carrier = carrierWith(settings.carrier);
      const mapping = createDataMapping(dataRegionOf(carrier), settings.mapping);
      const elementsOf = (map, start, count) => pdschElements(carrier, map, { start, count }, 1);
      const blockSize = elementsOf(
        createDataMapping(dataRegionOf(carrier), { method: "localized" }),
        0,
        1,
      ).length;
      const channels = mapping.table.length;
      for (const column of range(mapping.table[0].length)) {
        expect(new Set(mapping.table.map((blocks) => blocks[column])).size).toBe(channels);
      }
      expect(Math.max(...mapping.table.flat())).toBeLessThan(carrier.resourceBlocks);
      expect(new Set(elementsOf(mapping, 0, channels)).size).toBe(channels * blockSize);
      expect(elementsOf(mapping, channels - 1, 1)).toHaveLength(blockSize);
    }),
    { numRuns: 300 },
  );
});

test.each([
  ["localized", { touched: 4, usedShare: 1, free: 8, longestFreeRun: 8 }],
  ["conventional", { touched: 8, usedShare: 0.5, free: 4, longestFreeRun: 2 }],
  ["adjacent", { touched: 4, usedShare: 1, free: 8, longestFreeRun: 4 }],
  ["spread", { touched: 4, usedShare: 1, free: 8, longestFreeRun: 2 }],
  ["edges", { touched: 4, usedShare: 1, free: 8, longestFreeRun: 8 }],
])("the RB use of four %s channels on 12 RB", (method, use) => {
  expect(resourceBlockUse(tableOf(12, { method }).slice(0, 4), 12)).toEqual(use);
});
