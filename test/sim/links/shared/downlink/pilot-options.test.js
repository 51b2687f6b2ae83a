// Listed and fixed holes, listed hopping, a control region without holes, and a measured power ratio.
import { describe, expect, test } from "vitest";
import { PowerRatioMeter } from "../../../../../dist/phy/receiver/power-ratio-meter.js";
import { createCarriers } from "../../../../../dist/sim/links/shared/downlink/carriers.js";
import { range } from "../../../../support/signals.js";
import {
  curveOf,
  fixedTrials,
  gridOf,
  problemsOf,
  scenarioFrom,
  simulateHere,
  variantOf,
} from "../../../../support/simulation.js";

const QPSK = { modulation: "QPSK", transportBlockBits: 16 };
const pdschWith = (pilots, rest) => ({
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  pdsch: QPSK,
  pilots,
  ...rest,
});
const puncture = (holesPerBlock, rest) => ({ balance: "puncture", holesPerBlock, ...rest });
const warningsOf = (data) => scenarioFrom({ snrDb: 0, ...data }).warnings;
const inCell = (cellId) => ({ carrier: { resourceBlocks: 6, cellId } });

/** The subcarriers of the first RB on which `linksim grid` shows no data. */
function withoutData(data, symbol, subframe = 1) {
  const used = gridOf(data, subframe, new Array(16).fill(1))
    .filter((entry) => entry[1] === symbol)
    .map((entry) => entry[2]);
  return range(12).filter((subcarrier) => !used.includes(subcarrier));
}

/** The first RB of a symbol in the report's picture: a pilot is its port's number, and a hole a dot. */
const drawn = (data, symbol) =>
  variantOf(data).summary.grid[symbol].slice(0, 12).replace(/[a-z]/g, "-");

describe("a listed pattern", () => {
  test.each([
    [1, [2, 8, 0]],
    [2, [2, 8, 0, 3]],
    [3, [2, 8, 0, 3, 1]],
  ])("gives %i holes its first offsets from the lowest pilot", (holes, expected) => {
    const data = pdschWith(puncture(holes, { pattern: [10, 1, 11] }), inCell(2));
    expect(withoutData(data, 7)).toEqual(expected.toSorted((a, b) => a - b));
  });

  test("can spell out a named one, in RBs with different numbers of holes", () => {
    const gridWith = (pattern) =>
      variantOf(
        pdschWith(
          { balance: "puncture", boostDb: 5, pattern },
          { carrier: { resourceBlocks: 25 } },
        ),
      ).summary.grid;
    expect(gridWith([3, 9, 1, 7, 5])).toEqual(gridWith("second-port"));
  });
});

describe("fixed holes", () => {
  const fixed = puncture(2, { holesFollow: false });

  test.each(range(6))("lie where shift 0 has them, also at shift %i", (shift) => {
    // Port 0 has v = 0 in symbol 7, and v = 3 in symbol 4.
    for (const [symbol, v] of [
      [7, 0],
      [4, 3],
    ]) {
      const pilot = (v + shift) % 6;
      const empty = new Set([pilot, pilot + 6, v + 1, v + 7]);
      expect(withoutData(pdschWith(fixed, inCell(shift)), symbol)).toEqual(
        range(12).filter((subcarrier) => empty.has(subcarrier)),
      );
    }
  });

  test("pay for nothing where they meet the pilots, which makes a comparison unfair", () => {
    const data = pdschWith(fixed, inCell(1));
    expect(drawn(data, 7)).toBe("-0-----0----");
    // Ten data elements and two pilots of power 2.
    expect(variantOf(data).summary.derived).toMatchObject({
      highestSymbolPowerDb: Number((10 * Math.log10(14 / 12)).toFixed(2)),
      elementsLost: 0,
    });
    const variants = { fixed: {}, following: { pilots: { holesFollow: true } } };
    expect(warningsOf({ ...data, variants })).toEqual([
      expect.stringMatching(/^Fixed holes meet the pilots.* 0.67 dB over.*variant fixed/),
      expect.stringContaining("not at equal total power"),
    ]);
  });

  test.each([1, 2])("are rate-matched around anew as the pilots hop, on %i ports", async (tx) => {
    const pilots = { ...fixed, hopping: [1, 0] };
    const data = pdschWith(pilots, { antennas: { tx } });
    // Subframe 2 has shift 1, whose pilots take both holes of each RB in three symbols.
    const sentIn = (subframe) => gridOf(data, subframe, new Array(16).fill(1)).length / tx;
    expect(sentIn(2) - sentIn(1)).toBe(36);
    const results = await simulateHere({
      ...data,
      pdsch: { mcs: 9, redundancyVersions: [0, 2, 3, 1] },
      snrDb: [-1, 30],
      stop: fixedTrials(16),
    });
    const valuesOf = (metric) => curveOf(results, metric).points.map(({ value }) => value);
    expect(valuesOf("bler")).toEqual([1, 0]);
    expect(valuesOf("residualBler")).toEqual([0, 0]);
    expect(valuesOf("rawBer")[1]).toBe(0);
  });

  const control = (pilots) => ({ link: "pdcch", pdcch: { mapping: "common" }, pilots });

  test("leave the control region its two free holes beside the pilots", () => {
    const data = { ...control(puncture(4, { holesFollow: false })), carrier: { cellId: 2 } };
    // 2 + 3 and 2 + 9 follow the pilots, and 1 and 7 do not.
    expect(drawn(data, 0)).toBe("-.0--.-.0--.");
  });

  test("are over the budget if any subframe is, and the control region still works", async () => {
    const data = control(puncture(4, { holesFollow: false, hopping: [0, 0, 1] }));
    const interferers = [{ cellId: 1, powerDb: -20 }];
    const { curves, variants } = await simulateHere({
      ...data,
      interferers,
      snrDb: 30,
      stop: fixedTrials(16),
    });
    // At shift 1: eight data elements and two pilots of power 3.
    expect(variants[0].derived.highestSymbolPowerDb).toBe(0.67);
    expect(curves[0].points[0]).toMatchObject({ errors: 0, trials: 16 });
  });
});

describe("a listed hopping", () => {
  test("gives each subframe its shift, and the holes follow", () => {
    const hopping = [4, 0, 3];
    const data = pdschWith(puncture(1, { hopping }), inCell(1));
    for (const subframe of [1, 2, 3, 9]) {
      const shift = hopping[subframe % 3];
      expect(withoutData(data, 7, subframe)).toEqual([shift, shift + 1, shift + 6]);
    }
  });

  test("leaves a neighbour its own sequence", () => {
    const shiftsOf = (hopping) =>
      createCarriers(variantOf(pdschWith({ hopping })).settings, 6).map(
        ({ pilots }) => pilots.shift,
      );
    expect(shiftsOf([1, 2])).toEqual(shiftsOf(true));
  });
});

describe("a control region without holes", () => {
  const pdcchWith = (pilots) => ({ link: "pdcch", pdcch: { mapping: "common" }, pilots });

  test.each([
    [{}, "0--.--0--.--", 200],
    [{ controlHoles: false }, "0-----0-----", 250],
    [puncture(1, { controlHoles: false }), "0--.--0-----", 225],
    [puncture(3, { controlHoles: false }), "0.-.--0--.--", 175],
  ])("with %j has the first symbol %s", (pilots, row, elements) => {
    expect(drawn(pdcchWith(pilots), 0)).toBe(row);
    // The PCFICH takes 16.
    expect(variantOf(pdcchWith(pilots)).summary.control.freeElements[0]).toBe(elements - 16);
  });

  test("must pay for 3 dB as the data does", () => {
    const derivedWith = (balance) =>
      variantOf(pdcchWith({ controlHoles: false, boostDb: 3.01, balance })).summary.derived;
    expect(derivedWith("none").highestSymbolPowerDb).toBe(0.67);
    // Ten elements share 8 units.
    expect(derivedWith("scale").pilotBalance).toBe("scale by -0.97 dB, known");
    expect(derivedWith("puncture").elementsLost).toBe(50);
  });

  test.each([
    ["pdcch", { mapping: "cell-symbol-offset" }],
    ["phich", { mapping: "distributed" }],
  ])("carries %s", async (link, section) => {
    const { curves } = await simulateHere({
      link,
      [link]: section,
      pilots: { controlHoles: false, hopping: true },
      interferers: [{ cellId: 1, powerDb: -20 }],
      snrDb: 30,
      stop: fixedTrials(16),
    });
    expect(curves[0].points[0]).toMatchObject({ errors: 0, trials: 16 });
  });
});

describe("a measured power ratio", () => {
  test("is exact without noise, and gives the symbols of a receiver that knows it", () => {
    const beside = [true, false, false, true, false];
    const gains = Float32Array.of(2e6, 1e6, 3e6, 5e5, 8e5);
    const amplitudes = beside.map((weak) => (weak ? Math.sqrt(0.4) : 1));
    const matched = {
      real: gains.map((gain, place) => 0.6 * gain * amplitudes[place]),
      imaginary: gains.map((gain, place) => -0.8 * gain * amplitudes[place]),
    };
    const meter = new PowerRatioMeter(beside);
    meter.correct({ matched, gains });
    expect(meter.ratio).toBeCloseTo(0.4, 5);
    expect(gains[0] / 2e6).toBeCloseTo(0.4, 5);
    for (const place of range(5)) expect(matched.real[place] / gains[place]).toBeCloseTo(0.6, 5);
  });

  test("is 1 if nothing arrives", () => {
    const zeros = () => new Float32Array(2);
    const symbols = { matched: { real: zeros(), imaginary: zeros() }, gains: zeros() };
    const meter = new PowerRatioMeter([true, false]);
    meter.correct(symbols);
    expect([meter.ratio, ...symbols.gains, ...symbols.matched.real]).toEqual([1, 0, 0, 0, 0]);
  });

  // The known and the unknown ratio have their closed forms in pilots.test.js.
  test.each([
    [1, 6.02],
    [2, 6.02],
    [4, 3.01],
  ])("on %i ports at %d dB does nearly as well as a known one", async (tx, boostDb) => {
    const variants = Object.fromEntries(
      [true, false, "estimated"].map((ratioKnown) => [ratioKnown, { pilots: { ratioKnown } }]),
    );
    const results = await simulateHere(
      pdschWith(
        { balance: "scale", boostDb },
        {
          pdsch: { ...QPSK, modulation: "16QAM" },
          antennas: { tx },
          channel: { model: "EVA", dopplerHz: 5, domain: "frequency" },
          snrDb: 22,
          stop: fixedTrials(64),
          variants,
        },
      ),
    );
    const [known, unknown, estimated] = Object.keys(variants).map(
      (name) => curveOf(results, "rawBer", name).points[0].value,
    );
    expect(estimated).toBeGreaterThan(known);
    expect(estimated - known).toBeLessThan((unknown - known) / 10);
  });
});

describe("settings", () => {
  const lte = (link) => ({ link, pdsch: undefined, [link]: {} });

  test.each([
    [puncture(3, { pattern: [1, 7] }), {}, "pattern [1, 7] has at most 2; allowed: up to 2"],
    [puncture(1, { pattern: [1, 1] }), {}, "pilots.pattern[1]: 1 is listed twice"],
    [puncture(1, { pattern: [6] }), {}, "pilots.pattern[0]: 6 is the place of a pilot"],
    [puncture(1, { pattern: [12] }), {}, "pilots.pattern[0]: 12 is not allowed"],
    [puncture(1, { pattern: "odd" }), {}, "even, second-port, apart, or a list of offsets"],
    [{ hopping: [0, 6] }, {}, "pilots.hopping[1]: 6 is not allowed"],
    [{ hopping: [] }, {}, "a list of 1 to 10 shifts"],
    [{ balance: "scale", ratioKnown: "guessed" }, {}, "allowed: true, false, estimated"],
    [{ balance: "scale", holesFollow: false }, {}, "holesFollow: unknown key for balance scale"],
    [{ controlHoles: false }, lte("pdcch"), "controlHoles: false does not go with method lte"],
    [{ controlHoles: false }, lte("phich"), "controlHoles: false does not go with method lte"],
  ])("%j is refused", (pilots, rest, message) => {
    expect(problemsOf(pdschWith(pilots, { snrDb: 0, ...rest }))).toEqual([
      expect.stringContaining(message),
    ]);
  });

  const common = { link: "pdcch", pdsch: undefined, pdcch: { mapping: "common" } };

  test.each([
    [puncture(2, { holesFollow: false }), {}, "pilots.holesFollow has no effect"],
    [{ hopping: [0] }, {}, "pilots.hopping has no effect"],
    [{ controlHoles: false }, {}, "pilots.controlHoles has no effect"],
    [{ controlHoles: false }, { ...common, antennas: { tx: 2 } }, "controlHoles has no effect"],
    [puncture(2, { pattern: [1, 2] }), common, "pattern: [1, 2] shapes only the data region"],
    [{ balance: "scale", boostDb: 6, ratioKnown: "estimated" }, common, "only the data region"],
  ])("%j is warned of", (pilots, rest, message) => {
    expect(warningsOf(pdschWith(pilots, rest))).toContainEqual(expect.stringContaining(message));
  });

  test("a stated default is the same scenario as none", () => {
    const settingsOf = (rest) => variantOf(pdschWith(puncture(2, rest))).settings;
    expect(settingsOf({ holesFollow: true, controlHoles: true })).toStrictEqual(settingsOf({}));
  });
});
