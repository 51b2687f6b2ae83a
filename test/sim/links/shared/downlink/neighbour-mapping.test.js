import { describe, expect, test } from "vitest";
import { prepareJob } from "../../../../../dist/sim/running/job.js";
import { jobOf } from "../../../../../dist/sim/running/planning.js";
import { quickOrFull } from "../../../../support/length.js";
import { range } from "../../../../support/signals.js";
import {
  curveOf,
  fixedTrials,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../../support/simulation.js";

const carrier = { resourceBlocks: 6, controlSymbols: 3 };
const data = { mcs: 4, allocation: { count: 2 } };
const beside = (rest) => ({ interferers: [{ cellId: 6, load: 0.5, ...rest }] });
const warningsOf = (scenario) => scenarioFrom({ snrDb: 0, ...scenario }).warnings;

function sumsOf(scenario) {
  const job = jobOf(scenarioFrom({ carrier, snrDb: 3, ...scenario }));
  return [
    ...prepareJob(job)({ firstTrial: 0, trials: 16, curves: [{ curve: 0, snrIndices: [0] }] }),
  ];
}

const loop = { ...data, redundancyVersions: [0] };
const downlinkLoop = { link: "harq", pdsch: loop };
const uplinkLoop = { link: "harq", harq: { direction: "uplink" }, pusch: loop };
const cell = {
  link: "cell",
  cell: { distributed: [{ mcs: 2 }], subframes: 8, warmUpSubframes: 0 },
};
const plain = (mapping) => ({ mapping });
const within = (channel) => (mapping) => ({ [channel]: { mapping } });

const LINKS = [
  [{ link: "pdsch", pdsch: data }, plain, "localized", "spread"],
  [{ link: "pdcch", pdcch: {} }, plain, "lte", "common"],
  [{ link: "phich", phich: {} }, plain, "lte", "distributed"],
  [cell, plain, "spread", "localized"],
  [downlinkLoop, plain, "localized", "spread"],
  [downlinkLoop, within("pdcch"), "lte", "common"],
  [uplinkLoop, within("pdcch"), "lte", "common"],
  [
    { ...uplinkLoop, pdcch: { users: [{ powerDb: 15 }] }, phich: { energyPerBitDb: -6 } },
    within("phich"),
    "lte",
    "distributed",
  ],
];

test.each(quickOrFull(LINKS.slice(0, 3), LINKS))(
  "in %j the default is the serving cell's mapping",
  (scenario, keyOf, serving, other) => {
    const [byDefault, same, own] = [{}, keyOf(serving), keyOf(other)].map((keys) => ({
      ...scenario,
      ...beside({ powerDb: 3, ...keys }),
    }));
    const sums = sumsOf(byDefault);
    expect(sumsOf(same)).toEqual(sums);
    expect(sumsOf(own)).not.toEqual(sums);
    const idle = (one) =>
      warningsOf({ carrier, ...one }).filter((text) => /^interferers/.test(text));
    expect(idle(same)).toEqual([
      expect.stringMatching(/mapping has no effect: the serving cell's/),
    ]);
    expect(idle(own)).toEqual([]);
  },
);

describe("a neighbour sends where its own mapping says", () => {
  const quiet = { receiver: { estimator: "ideal" }, snrDb: 60, stop: fixedTrials(64) };

  test("data that fills its channels from the other end of the band misses a user at the start", async () => {
    const table = Array.from({ length: 25 }, (_, channel) => [24 - channel]);
    const rawBerWith = async (keys) => {
      const results = await simulateHere({
        link: "pdsch",
        pdsch: data,
        ...beside({ powerDb: 20, load: 0.3, fill: "lowest", ...keys }),
        ...quiet,
      });
      return curveOf(results, "rawBer").points[0].value;
    };
    expect(await rawBerWith({})).toBeGreaterThan(0.4);
    expect(await rawBerWith({ mapping: { method: "table", table } })).toBe(0);
  });

  test("ACK/NACKs on other bands miss this cell's", async () => {
    const mapping = (bands) => ({ method: "localized", channels: 4, bands });
    const berWith = async (keys) => {
      const results = await simulateHere({
        link: "phich",
        carrier: { ...carrier, unusedElements: "empty" },
        phich: { mapping: mapping([0, 8]) },
        ...beside({ powerDb: 20, load: 1, ...keys }),
        ...quiet,
      });
      return curveOf(results, "ber").points[0].value;
    };
    expect(await berWith({})).toBeGreaterThan(0.3);
    expect(await berWith({ mapping: mapping([4, 12]) })).toBe(0);
  });
});

test.each([
  ["pdsch", data, { mapping: { method: "spread", divisions: 7 } }, "[0].mapping.divisions: each"],
  [
    "cell",
    cell.cell,
    { mapping: { method: "table", table: [[6]] } },
    "[0].mapping.table[0][0]: RB 6",
  ],
  ["pdsch", data, { mapping: "common" }, "[0].mapping.method"],
  ["pdcch", {}, { mapping: { method: "common", elements: 99 } }, "[0].mapping.elements: 99 do not"],
  ["pdcch", {}, { mapping: { method: "cell-offset", offsets: [{}] } }, "[0].mapping.offsets[0]"],
  ["phich", {}, { mapping: { method: "localized", channels: 64 } }, "[0].mapping.channels: need"],
  [
    "pdsch",
    data,
    { mapping: { method: "switched", by: "bandwidth", threshold: "1 us" } },
    "does not fit by",
  ],
  ["pusch", data, { mapping: "spread" }, "interferers: unknown key"],
])("on %s with %j, a neighbour's %j is refused", (link, section, keys, message) => {
  expect(problemsOf({ link, [link]: section, carrier, snrDb: 0, ...beside(keys) })).toEqual([
    expect.stringContaining(message),
  ]);
});

test("a loop names the channel whose mapping does not fit", () => {
  const keys = { pdcch: { mapping: { method: "common", elements: 99 } } };
  expect(problemsOf({ ...downlinkLoop, snrDb: 0, ...beside(keys) })).toEqual([
    expect.stringContaining("interferers[0].pdcch.mapping.elements: 99 do not fit"),
  ]);
});

test.each([
  [{ link: "pdsch", pdsch: data }, { load: 0, mapping: "spread" }, "mapping"],
  [uplinkLoop, { mapping: "spread" }, "mapping"],
  [downlinkLoop, { phich: { mapping: "varied" } }, "phich"],
  [{ ...downlinkLoop, harq: { feedback: "ideal" } }, { pdcch: { mapping: "common" } }, "pdcch"],
])("in %j, a neighbour's %j is warned of", (scenario, keys, key) => {
  expect(warningsOf({ ...scenario, ...beside(keys) })).toEqual([
    expect.stringContaining(`interferers[0].${key} has no effect`),
  ]);
});

describe("the overlap at L = 360 in both cells", () => {
  const derivedWith = (mapping, keys) =>
    variantOf({
      link: "pdcch",
      carrier: { resourceBlocks: 20, controlSymbols: 2 },
      pdcch: { mapping, users: Array.from({ length: 10 }, () => ({})) },
      interferers: [{ cellId: 3, ...keys }],
    }).summary.derived;

  const order = range(512)
    .map((value) => parseInt([...value.toString(2).padStart(9, "0")].reverse().join(""), 2))
    .filter((value) => value < 360);

  /** Plainly, in percent: the neighbour has this offset, and the cell has none. */
  function overlapAt(direction, offset) {
    const ccesByPlace = (by) => {
      const cces = [];
      for (const index of range(360)) {
        const named = order[(index + by) % 360];
        const [place, symbol] = direction === "gather" ? [index, named] : [named, index];
        cces[place] = Math.floor(symbol / 36);
      }
      return cces;
    };
    const [own, theirs] = [ccesByPlace(0), ccesByPlace(offset)];
    const met = range(10).map(() => new Array(10).fill(0));
    own.forEach((cce, place) => met[cce][theirs[place]]++);
    return met.reduce((total, counts) => total + Math.max(...counts), 0) / 3.6;
  }

  test.each([
    ["scatter", "gather", 75],
    ["gather", "scatter", 50],
  ])("with cell-offset is given for %s and for %s, and is about %i%", (direction, other, mean) => {
    const all = range(360).map((offset) => overlapAt(direction, offset));
    expect(Math.abs(all.reduce((total, one) => total + one) / 360 - mean)).toBeLessThan(2.5);
    const offsets = [{ cellId: 3, interleaver: 47 }, { interleaver: 0 }];
    expect(derivedWith({ method: "cell-offset", direction, offsets })).toMatchObject({
      largestOverlapPercent: overlapAt(direction, 47).toFixed(0),
      otherDirectionOverlapPercent: overlapAt(other, 47).toFixed(0),
    });
  });

  test("is whole again beside a neighbour that lists this cell's offset", () => {
    const mapping = { method: "cell-offset", offsets: [{ interleaver: 0 }] };
    expect(derivedWith("common", { mapping }).largestOverlapPercent).toBe("100");
    expect(
      Number(derivedWith("common", { mapping: "cell-offset" }).largestOverlapPercent),
    ).toBeLessThan(85);
  });
});
