// Transmit diversity and neighbouring cells.
import { describe, expect, test } from "vitest";
import {
  awgnBitErrorRate,
  gaussianTail,
  rayleighBitErrorRate,
} from "../../../../support/closed-forms.js";
import { mean } from "../../../../support/signals.js";
import { curveOf, expectRate, fixedTrials, simulateHere } from "../../../../support/simulation.js";

const decibels = (ratio) => 10 * Math.log10(ratio);
const DATA = {
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  receiver: { estimator: "ideal", turboIterations: 1 },
  pdsch: { mcs: 3, allocation: { count: 2 } },
};
const run = (trials, data) => simulateHere({ ...DATA, stop: fixedTrials(trials), ...data });
const pointOf = (results, metric, variant) => curveOf(results, metric, variant).points[0];

describe("transmit diversity", () => {
  // On four ports each symbol still uses two.
  test.each([
    [2, 1, "QPSK", 3, 8],
    [2, 2, "16QAM", 12, 8],
    [4, 1, "QPSK", 3, 8],
    [4, 4, "64QAM", 20, 9],
  ])(
    "%i×%i %s matches Alamouti's closed form on Rayleigh",
    async (tx, rx, modulation, mcs, snrDb) => {
      const results = await run(2500, {
        antennas: { tx, rx },
        channel: { model: "flat" },
        pdsch: { ...DATA.pdsch, mcs },
        snrDb,
      });
      expectRate(
        pointOf(results, "rawBer"),
        rayleighBitErrorRate(modulation, snrDb - decibels(2), 2 * rx),
      );
    },
  );

  test.each([2, 4])("on %i ports, the static channel has the SNR of one", async (tx) => {
    const results = await run(300, { antennas: { tx, rx: 2 }, snrDb: 2 });
    expectRate(pointOf(results, "rawBer"), awgnBitErrorRate("QPSK", 2, 2));
  });

  test.each([
    [2, "lmmse", "normal", { method: "lte" }],
    [4, "lmmse", "extended", { method: "adjacent", divisions: 4, split: "frequency" }],
    [4, "ls", "normal", { method: "localized" }],
  ])(
    "%i ports with %s decode 64QAM on a dispersive channel",
    async (tx, estimator, cyclicPrefix, mapping) => {
      const results = await run(40, {
        carrier: { resourceBlocks: 15, cyclicPrefix, cellId: 11 },
        antennas: { tx, rx: 2 },
        channel: { model: "EVA", dopplerHz: 70 },
        receiver: { estimator },
        pdsch: { modulation: "64QAM", transportBlockBits: 1000, allocation: { count: 4 }, mapping },
        snrDb: 35,
      });
      expect(pointOf(results, "bler").errors).toBe(0);
    },
  );
});

describe("a neighbour", () => {
  /** A QPSK bit, with another QPSK signal of this power on top. */
  const disturbed = (snrDb, power) =>
    mean([-1, 1].map((sign) => gaussianTail(10 ** (snrDb / 20) * (1 + sign * Math.sqrt(power)))));

  // Cell 6 has its pilots where cell 0 has, so all data meets data.
  test.each([
    [{ powerDb: -6 }, [10 ** -0.6]],
    [{ powerDb: -3, load: 0.5 }, [0, 10 ** -0.3]],
    [{ powerDb: -3, userPowersDb: [0, -10] }, [10 ** -0.3, 10 ** -1.3]],
    [{ powerDb: 10, load: 0 }, [0]],
    // Of 6 channels, the first is in use unless none is, and the second unless at most one is.
    [{ powerDb: -3, load: 0.5, fill: "lowest" }, [0, ...Array(15).fill(10 ** -0.3)]],
  ])("sends real symbols: %j", async (interferer, powers) => {
    const results = await run(1500, { interferers: [{ cellId: 6, ...interferer }], snrDb: 7 });
    expectRate(pointOf(results, "rawBer"), mean(powers.map((power) => disturbed(7, power))));
  });

  test("sends its pilots at any load", async () => {
    const results = await run(1500, {
      interferers: [{ cellId: 1, powerDb: -3, load: 0 }],
      snrDb: 7,
    });
    const share = 6 / 138;
    expectRate(
      pointOf(results, "rawBer"),
      share * disturbed(7, 10 ** -0.3) + (1 - share) * disturbed(7, 0),
    );
  });

  test("fades on its own", async () => {
    // The ratio of two Rayleigh gains spoils a QPSK bit as often as the geometry says.
    const data = {
      channel: { model: "flat" },
      interferers: [{ cellId: 6, powerDb: -10 }],
      snrDb: 60,
    };
    expectRate(pointOf(await run(4000, data), "rawBer"), rayleighBitErrorRate("QPSK", 10, 1));
  });

  test("is allowed for by the estimator and the demapper, so that BLER does not rise with the SNR", async () => {
    const results = await run(600, {
      antennas: { tx: 2, rx: 2 },
      channel: { model: "EVA", dopplerHz: 70 },
      receiver: { estimator: "lmmse" },
      interferers: [
        { cellId: 1, powerDb: -3 },
        { cellId: 3, powerDb: -3 },
      ],
      pdsch: { mcs: 7, allocation: { count: 2 } },
      snrDb: [10, 50],
    });
    const [noisy, quiet] = curveOf(results, "bler").points;
    expect(quiet.errors).toBeGreaterThan(20);
    expect(quiet.value).toBeLessThan(noisy.value);
  });

  test("uses the same ACK mapping, with its own cell shift and scrambling", async () => {
    const results = await simulateHere({
      link: "phich",
      carrier: { resourceBlocks: 6, unusedElements: "empty" },
      receiver: { estimator: "ideal" },
      phich: { mapping: { method: "localized" }, users: 1 },
      // Cell 3 leaves the same subcarriers free, and has at most 4 channels in nearly all subframes.
      interferers: [{ cellId: 3, powerDb: 20, load: 0.1, fill: "lowest" }],
      snrDb: 20,
      stop: fixedTrials(1500),
      variants: { same: {}, shifted: { phich: { mapping: { cellShift: true } } } },
    });
    expect(pointOf(results, "ber", "same").low).toBeGreaterThan(0.1);
    expect(pointOf(results, "ber", "shifted").high).toBeLessThan(0.01);
  });
});
