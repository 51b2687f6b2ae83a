import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createCellPilots } from "../../../../../dist/phy/lte/downlink/cell-pilots.js";
import { Workspace } from "../../../../../dist/phy/memory/workspace.js";
import { PortGrids } from "../../../../../dist/phy/ofdm/grid.js";
import { entriesOf } from "../../../../../dist/sim/links/shared/contract/grid-source.js";
import { createCarriers } from "../../../../../dist/sim/links/shared/downlink/carriers.js";
import { record } from "../../../../support/arbitraries.js";
import { gaussianTail } from "../../../../support/closed-forms.js";
import { fullOnly, quickOrFull } from "../../../../support/length.js";
import { range } from "../../../../support/signals.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  gridOf,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../../support/simulation.js";

const fromDb = (decibels) => 10 ** (decibels / 10);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const QPSK = { modulation: "QPSK", transportBlockBits: 16 };
const pdschWith = (rest) => ({
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  pdsch: QPSK,
  ...rest,
});

/** The elements that a full allocation and the pilots really send. */
function sentElements(data, subframe = 1) {
  const carrier = createCarriers(variantOf(data).settings)[subframe];
  const workspace = new Workspace();
  const grids = new PortGrids(workspace, carrier);
  createCellPilots(workspace, carrier).place(subframe, grids.ports);
  const named = ([port, symbol, subcarrier, real, imaginary]) => ({
    port,
    symbol,
    subcarrier,
    power: real ** 2 + imaginary ** 2,
  });
  return {
    carrier,
    pilots: entriesOf(grids.ports).map(named),
    data: gridOf(data, subframe, new Array(16).fill(1)).map(named),
  };
}

const powersAt = (elements, port, symbol) =>
  elements.filter((one) => one.port === port && one.symbol === symbol).map(({ power }) => power);

describe("the power that is sent", () => {
  test("20 W over 300 subcarriers at 3.01 dB", () => {
    const { pilots, data } = sentElements(
      pdschWith({
        carrier: { resourceBlocks: 25 },
        pilots: { boostDb: 3.01, balance: "puncture" },
      }),
    );
    const wattsPerUnit = 20 / total(powersAt(data, 0, 3));
    const watts = (elements) =>
      powersAt(elements, 0, 4).map((power) => (power * wattsPerUnit).toFixed(4));
    expect(powersAt(data, 0, 3)).toHaveLength(300);
    expect(watts(pilots)).toEqual(new Array(50).fill("0.1333"));
    expect(watts(data)).toEqual(new Array(200).fill("0.0667"));
  });

  const cells = (balance) =>
    record({
      resourceBlocks: fc.oneof(fc.integer({ min: 6, max: 20 }), fc.constant(25)),
      cellId: fc.integer({ min: 0, max: 503 }),
      cyclicPrefix: fc.constantFrom("normal", "extended"),
      tx: fc.constantFrom(1, 2, 4),
      boostDb: fc.oneof(
        fc.integer({ min: -6, max: 6 }),
        fc.integer({ min: 0, max: 602 }).map((x) => x / 100),
      ),
      pattern:
        balance === "puncture"
          ? fc.constantFrom("even", "second-port", "apart")
          : fc.constant(undefined),
      hopping: fc.boolean(),
      subframe: fc.constantFrom(1, 4, 9),
    })
      .map(({ tx, boostDb, pattern, hopping, subframe, ...carrier }) => ({
        subframe,
        data: pdschWith({
          carrier,
          antennas: { tx },
          pilots: { balance, boostDb, pattern, hopping },
        }),
      }))
      .filter(({ data }) => problemsOf({ ...data, snrDb: 0 }).length === 0);

  test.each(["puncture", "scale", "none"])("with %s it is what the results say", (balance) => {
    fc.assert(
      fc.property(cells(balance), ({ data: scenario, subframe }) => {
        const { carrier, pilots, data } = sentElements(scenario, subframe);
        const { ports } = carrier;
        const { subcarriers } = carrier.numerology;
        const { symbolPowersDb } = variantOf(scenario).summary;
        const density = ports > 1 ? 0.5 : 1;
        const budget = subcarriers / ports;
        // Four ports share a symbol's pairs as evenly as their number allows.
        const slack = 1e-3 + (ports === 4 ? 0.5 : 0);
        const occupied = new Set(data.map(({ symbol, subcarrier }) => `${symbol} ${subcarrier}`));
        expect(
          pilots.some(({ symbol, subcarrier }) => occupied.has(`${symbol} ${subcarrier}`)),
        ).toBe(false);
        expect(10 * Math.log10(pilots[0].power / density)).toBeCloseTo(scenario.pilots.boostDb, 2);
        expect(
          balance === "scale" || data.every(({ power }) => Math.abs(power - density) < 1e-5),
        ).toBe(true);
        for (const port of range(ports)) {
          for (const symbol of range(carrier.numerology.symbols).slice(2)) {
            const power = total(powersAt([...pilots, ...data], port, symbol));
            const reported = budget * fromDb(symbolPowersDb[port][symbol]);
            expect(Math.abs(power - reported)).toBeLessThan(slack + 2e-5 * budget);
          }
        }
        expect(balance === "none" || symbolPowersDb.flat().every((db) => db <= 0)).toBe(true);
      }),
      { numRuns: quickOrFull(5, 25) },
    );
  });

  test.each([
    [{ boostDb: 3.01 }, 1, 10 * Math.log10(14 / 12)],
    [{}, 2, 0],
    [{}, 4, 10 * Math.log10(4 / 3)],
  ])("an unpaid boost %j on %i ports is reported", (pilots, tx, overDb) => {
    const { derived } = variantOf(pdschWith({ pilots, antennas: { tx } })).summary;
    expect(derived.highestSymbolPowerDb).toBeCloseTo(overDb, 2);
  });

  test.each([
    [1, "even", 2, 36],
    [1, "second-port", 2, 36],
    [2, "even", 2, 36],
    [2, "second-port", 2, 0],
    [2, "second-port", 3, 36],
    [2, "second-port", 4, 36],
  ])("%i ports, %s, %i holes: %i elements lost", (tx, pattern, holesPerBlock, lost) => {
    const { derived } = variantOf(
      pdschWith({ antennas: { tx }, pilots: { balance: "puncture", pattern, holesPerBlock } }),
    ).summary;
    const plain = variantOf(pdschWith({ antennas: { tx } })).summary.derived;
    expect(derived.elementsLost).toBe(lost);
    expect(derived.resourceElements).toBe(plain.resourceElements - lost);
  });

  fullOnly(test)("hopping moves pilots and holes together, and each cell in its own way", () => {
    const pilots = { balance: "puncture", holesPerBlock: 1, hopping: true };
    const shiftsOf = (cellId) =>
      range(10).map((subframe) => {
        const sent = sentElements(
          pdschWith({ carrier: { resourceBlocks: 15, cellId }, pilots }),
          subframe,
        );
        const inFirstBlock = (elements) =>
          elements
            .filter((one) => one.symbol === 11 && one.subcarrier < 12)
            .map((one) => one.subcarrier);
        const used = inFirstBlock([...sent.pilots, ...sent.data]);
        expect(range(12).filter((subcarrier) => !used.includes(subcarrier))).toEqual([used[0] + 1]);
        return used[0];
      });
    expect(new Set(shiftsOf(0)).size).toBeGreaterThan(3);
    expect(shiftsOf(6)).not.toEqual(shiftsOf(0));
  });
});

describe("the receiver", () => {
  // At 6.02 dB the 10 data elements of an RB share 4 units. They are 30 of its 138.
  const [weak, weakShare] = [0.4, 30 / 138];
  const rawBerOf = async (modulation, ratioKnown, snrDb) => {
    const results = await simulateHere(
      pdschWith({
        pdsch: { ...QPSK, modulation },
        pilots: { boostDb: 6.02, balance: "scale", ratioKnown },
        receiver: { estimator: "ideal" },
        snrDb,
        stop: fixedTrials(300),
      }),
    );
    return curveOf(results, "rawBer").points[0];
  };

  /** Gray-coded 16QAM of some power, cut at the thresholds that fit another. */
  function qamBer(snr, sent, assumed) {
    const [level, threshold] = [Math.sqrt((snr * sent) / 5), 2 * Math.sqrt((snr * assumed) / 5)];
    const sign = gaussianTail(level) + gaussianTail(3 * level);
    const inner = gaussianTail(threshold - level) + gaussianTail(threshold + level);
    const outer = gaussianTail(3 * level - threshold) - gaussianTail(3 * level + threshold);
    return (sign + inner + outer) / 4;
  }

  test.each([true, false])("16QAM with ratioKnown %s has its closed form", async (known) => {
    const snr = fromDb(16);
    const truth =
      (1 - weakShare) * qamBer(snr, 1, 1) + weakShare * qamBer(snr, weak, known ? weak : 1);
    expectRate(await rawBerOf("16QAM", known, 16), truth);
  });

  test("QPSK does not need the ratio", async () => {
    const snr = fromDb(6);
    const truth =
      (1 - weakShare) * gaussianTail(Math.sqrt(snr)) +
      weakShare * gaussianTail(Math.sqrt(weak * snr));
    expectRate(await rawBerOf("QPSK", false, 6), truth);
  });

  const errorOf = async (rest) => {
    const { estimationErrors } = await simulateHere(pdschWith({ stop: fixedTrials(800), ...rest }));
    return estimationErrors[0].points[0];
  };

  test.each([
    [1, -6, false],
    [1, 4.77, true],
    [2, 6.02, false],
  ])(
    "the estimation error on %i ports at %d dB is that of 48 pilots",
    async (tx, boostDb, hopping) => {
      const { value, low, high } = await errorOf({
        antennas: { tx },
        channel: { model: "flat" },
        pilots: { boostDb, hopping },
        snrDb: -3,
      });
      const truth = 1 / (1 + (48 * fromDb(boostDb - 3)) / tx);
      expect(Math.abs(value - truth)).toBeLessThan(0.9 * (high - low));
      expect(high / low).toBeLessThan(1.2);
    },
  );

  const beside = (pilots) =>
    errorOf({
      channel: { model: "flat" },
      receiver: { estimator: "ls" },
      interferers: [{ cellId: 6, powerDb: -10, load: 0 }],
      pilots,
      snrDb: 60,
    });

  test("a boost does not help against colliding pilots, which are boosted too", async () => {
    expect((await beside({ boostDb: 6 })).value / (await beside({})).value).toBeCloseTo(1, 3);
  });

  test("hopping does", async () => {
    expect((await beside({ hopping: true })).high).toBeLessThan((await beside({})).low / 2);
  });

  test("an ideal receiver has no estimation error", async () => {
    const data = pdschWith({ receiver: { estimator: "ideal" }, snrDb: 0, stop: fixedTrials(4) });
    expect(await simulateHere(data)).not.toHaveProperty("estimationErrors");
  });

  test("HARQ combines subframes whose pilots and holes have hopped", async () => {
    const results = await simulateHere(
      pdschWith({
        pdsch: { mcs: 9, redundancyVersions: [0, 2, 3, 1] },
        antennas: { tx: 2 },
        pilots: { balance: "puncture", holesPerBlock: 4, pattern: "second-port", hopping: true },
        snrDb: -1,
        stop: fixedTrials(64),
      }),
    );
    expect(curveOf(results, "bler").points[0].value).toBe(1);
    expect(curveOf(results, "residualBler").points[0].value).toBe(0);
  });

  test.each([
    ["phich", { mapping: { method: "distributed" } }],
    ["pdcch", { mapping: { method: "cell-offset" } }],
  ])("%s works in a control region that is punctured further", async (link, section) => {
    const data = {
      link,
      [link]: section,
      antennas: { tx: 2 },
      pilots: { balance: "puncture", holesPerBlock: 5, hopping: true },
      interferers: [{ cellId: 1, powerDb: -20 }],
      snrDb: 30,
      stop: fixedTrials(32),
    };
    const { curves, variants } = await simulateHere(data);
    expect(variants[0].derived.elementsLost).toBe(25 * 4);
    expect(curves[0].points[0]).toMatchObject({ errors: 0, trials: 32 });
  });
});

describe("settings", () => {
  const puncture = (rest) => ({ balance: "puncture", ...rest });

  test.each([
    [
      { pilots: { boostDb: 7 } },
      "pilots.boostDb: 7 is not allowed; allowed: a number from -6 to 6.02",
    ],
    [
      { pilots: puncture({ boostDb: 4, pattern: "apart" }) },
      "pattern apart has at most 3; allowed: up to 3.98",
    ],
    [
      { pilots: puncture({ holesPerBlock: 4, pattern: "apart" }) },
      "holesPerBlock: 4 needs 4 holes",
    ],
    [
      { pilots: puncture({ boostDb: 4 }), antennas: { tx: 4 } },
      "which no pattern has; allowed: up to 3.01",
    ],
    [{ pilots: { balance: "scale", boostDb: 5 }, antennas: { tx: 4 } }, "leaves none for data"],
    [{ pilots: { boostDb: 3, holesPerBlock: 2 } }, "is given together with boostDb"],
    [
      { pilots: { balance: "scale", pattern: "even" } },
      "pilots.pattern: unknown key for balance scale",
    ],
    [
      { pilots: puncture({ ratioKnown: false }) },
      "pilots.ratioKnown: unknown key for balance puncture",
    ],
    [
      { link: "pdcch", pdsch: undefined, pdcch: {}, pilots: puncture({ boostDb: 4 }) },
      "control region of method lte",
    ],
    [
      { link: "phich", pdsch: undefined, phich: {}, pilots: puncture({ boostDb: 4 }) },
      "control region of method lte",
    ],
    [{ link: "pucch", pdsch: undefined, pucch: {}, pilots: {} }, "pilots: unknown key"],
  ])("%j is refused", (rest, message) => {
    expect(problemsOf(pdschWith({ snrDb: 0, ...rest }))).toEqual([
      expect.stringContaining(message),
    ]);
  });

  const warningsOf = (variants) => scenarioFrom(pdschWith({ snrDb: 0, variants })).warnings;

  test("a boost that nobody pays for is not a fair comparison", () => {
    expect(warningsOf({ plain: {}, boosted: { pilots: { boostDb: 3 } } })).toEqual([
      expect.stringContaining("not at equal total power"),
    ]);
  });

  test("nor is it on four ports, where the default is one", () => {
    const variants = { plain: {}, paid: { pilots: { balance: "scale" } } };
    expect(scenarioFrom(pdschWith({ snrDb: 0, antennas: { tx: 4 }, variants })).warnings).toEqual([
      expect.stringContaining("not at equal total power"),
    ]);
  });

  test("the control region's own holes pay for 3 dB", () => {
    const variants = { plain: {}, boosted: { pilots: { boostDb: 3 } } };
    expect(scenarioFrom({ link: "pdcch", pdcch: {}, snrDb: 0, variants }).warnings).toEqual([]);
  });

  test("boosts that are paid for are fair, although holes raise the code rate", () => {
    const variants = {
      plain: {},
      scale: { pilots: { boostDb: 3, balance: "scale" } },
      puncture: { pilots: puncture({ boostDb: 5 }) },
    };
    expect(warningsOf(variants)).toEqual([]);
  });

  test("a variant's holesPerBlock replaces the boost that it inherits", () => {
    const data = pdschWith({
      pilots: puncture({ boostDb: 1 }),
      variants: { a: { pilots: { holesPerBlock: 4 } } },
    });
    expect(variantOf(data).summary.derived.pilotBoostDb).toBe(4.77);
  });
});
