// Interference rejection combining.
import { expect, test } from "vitest";
import { Workspace } from "../../../../../dist/phy/memory/workspace.js";
import { TrueCovariance } from "../../../../../dist/phy/receiver/covariances.js";
import { Receiver } from "../../../../../dist/phy/receiver/receiver.js";
import { carrierWith, mean, power, randomMatrix, range } from "../../../../support/signals.js";
import {
  curveOf,
  expectRate,
  fixedTrials,
  problemsOf,
  scenarioFrom,
  simulateHere,
} from "../../../../support/simulation.js";

const total = (values) => values.length * mean(values);

test.each([2, 4])("with %i antennas, each element has the closed form's SINR", (antennas) => {
  const workspace = new Workspace();
  const elements = range(37);
  const [noise, interference] = [0.05, 3];
  const [own, other, data] = [1, 2, 3].map((seed) =>
    randomMatrix(workspace, antennas, elements.length, seed),
  );
  const interferer = { gains: () => other, powers: elements.map(() => interference) };
  const receiver = new Receiver(workspace, {
    numerology: carrierWith().numerology,
    ports: 1,
    antennas,
    layouts: [{ elements }],
    knowledge: {
      estimator: { leakage: 0, tune: () => ({ errorVariances: [], estimate: () => own }) },
      noiseVariances: [noise],
    },
    covariance: new TrueCovariance(workspace, { elements, antennas }, [interferer], [noise]),
  });
  const [{ gains }] = receiver.receive({ data: { all: data } }, 0);
  for (const element of elements) {
    const [h, g] = [own, other].map((one) => range(antennas).map((row) => one.at(row, element)));
    const overlap = power({
      real: total(h.map((one, at) => one.real * g[at].real + one.imaginary * g[at].imaginary)),
      imaginary: total(h.map((one, at) => one.real * g[at].imaginary - one.imaginary * g[at].real)),
    });
    // hᴴ (σ² I + P g gᴴ)⁻¹ h, by the matrix inversion lemma.
    const lost = (interference * overlap) / (noise + interference * total(g.map(power)));
    expect(gains[element] / ((total(h.map(power)) - lost) / noise)).toBeCloseTo(1, 3);
  }
});

/**
 * QPSK with optimum combining on Rayleigh fading. Given the interferer's gain g, one branch has the
 * SNR over 1 + INR·|g|², and the others are free of it. Craig's form of Q gives the rate from there.
 */
function optimumCombiningRate(antennas, snr, inr) {
  const angles = range(200).map((step) => Math.sin(((step + 0.5) * Math.PI) / 400) ** 2);
  const factorial = antennas === 2 ? 1 : 6;
  return total(
    range(3000).map((step) => {
      const gain = (step + 0.5) / 100;
      const density = (gain ** (antennas - 1) * Math.exp(-gain)) / factorial;
      const branch = (own, sine) => sine / (sine + own / 2);
      const rate = mean(
        angles.map(
          (sine) => branch(snr / (1 + inr * gain), sine) * branch(snr, sine) ** (antennas - 1),
        ),
      );
      return (density * rate) / 2 / 100;
    }),
  );
}

const disturbed = (rx, powerDb) => ({
  link: "pdsch",
  carrier: { resourceBlocks: 6 },
  antennas: { rx },
  channel: { model: "flat", domain: "frequency" },
  interferers: [{ cellId: 1, powerDb }],
  pdsch: { mcs: 0, allocation: { count: 1 } },
});

test.each([
  [2, 8, 5],
  [4, 0, 10],
])(
  "with %i known channels, the bit error rate is the closed form's",
  async (rx, snrDb, powerDb) => {
    const results = await simulateHere({
      ...disturbed(rx, powerDb),
      receiver: { estimator: "ideal", combining: "irc", turboIterations: 1 },
      snrDb,
      stop: fixedTrials(4000),
    });
    const truth = optimumCombiningRate(rx, 10 ** (snrDb / 10), 10 ** ((snrDb + powerDb) / 10));
    expectRate(curveOf(results, "rawBer").points[0], truth);
  },
);

test.each(["lmmse", "practical"])(
  "from the pilots, %s rejects most of a neighbour, and loses little without one",
  async (estimator) => {
    const ratesOf = async (data) => {
      const results = await simulateHere({
        ...data,
        carrier: { resourceBlocks: 15 },
        pdsch: { mcs: 0, allocation: { count: 4 } },
        variants: {
          mrc: { receiver: { estimator } },
          irc: { receiver: { estimator, combining: "irc" } },
        },
        stop: fixedTrials(400),
      });
      return ["mrc", "irc"].map((name) => curveOf(results, "rawBer", name).points[0].value);
    };
    const [mrc, irc] = await ratesOf({ ...disturbed(4, 3), snrDb: 5 });
    expect(irc).toBeLessThan(mrc / 5);
    expect(irc).toBeGreaterThan(optimumCombiningRate(4, 10 ** 0.5, 10 ** 0.8));
    const [plain, rejecting] = await ratesOf({ ...disturbed(2, 0), interferers: [], snrDb: 0 });
    expect(rejecting / plain).toBeLessThan(1.05);
  },
);

test("where it cannot act, it is refused or warned of", () => {
  const scenario = { ...disturbed(2, 0), snrDb: 0 };
  const combining = "irc";
  expect(problemsOf({ ...scenario, receiver: { estimator: "ls", combining } })).toEqual([
    expect.stringMatching(/receiver.combining.*ls leaves nothing/),
  ]);
  const alone = { ...scenario, interferers: [], receiver: { estimator: "ideal", combining } };
  expect(scenarioFrom(alone).warnings.join()).toContain("receiver.combining has no effect");
  const warningsOf = (change) => scenarioFrom({ ...scenario, ...change }).warnings.join();
  expect(warningsOf({ antennas: { rx: 1 }, receiver: { combining } })).toContain("only weighs");
  expect(warningsOf({ ...alone, interferers: [{ cellId: 1, load: 0.5 }] })).toContain("do better");
});
