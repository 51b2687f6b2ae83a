import { expect, test } from "vitest";
import { minus, times } from "../../../dist/phy/mathematics/complex.js";
import { ComplexMatrix } from "../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { MaximumRatioDetector } from "../../../dist/phy/mimo/detectors.js";
import { Modulator, SoftDemodulator } from "../../../dist/phy/modulation/qam.js";
import { largestDistance, power, randomMatrix, range, valuesOf } from "../../support/signals.js";
import { parseBits, vectors } from "../../support/vectors.js";

const workspace = new Workspace();
/** TS 36.211 Table 7.1.1-1. */
const BPSK = {
  modulation: "BPSK",
  Qm: 1,
  points: [
    { bits: "0", point: [0.7071, 0.7071] },
    { bits: "1", point: [-0.7071, -0.7071] },
  ],
};
const CONSTELLATIONS = [BPSK, ...vectors("modulation").cases];
const valueOf = ({ point: [real, imaginary] }) => ({ real, imaginary });

test.each(CONSTELLATIONS)("$modulation has the standard's points", ({ modulation, points }) => {
  const symbols = ComplexMatrix.zeros(workspace, 1, points.length);
  const bits = workspace.bitsFrom(points.flatMap((entry) => parseBits(entry.bits)));
  new Modulator(workspace, modulation).modulate(bits, symbols);
  expect(largestDistance(valuesOf(symbols), points.map(valueOf))).toBeLessThan(2e-4);
});

test.each(CONSTELLATIONS.flatMap((entry) => [1, 2, 4].map((antennas) => ({ ...entry, antennas }))))(
  "$modulation soft bits on $antennas antennas equal a search of all points",
  ({ modulation, Qm, points, antennas }) => {
    const count = 51;
    const received = randomMatrix(workspace, antennas, count, 1);
    const channel = randomMatrix(workspace, antennas, count, 2);
    const weights = workspace.floatsFrom(range(count).map((symbol) => 0.5 + (symbol % 4)));
    const softBits = workspace.floats(count * Qm);
    const detector = new MaximumRatioDetector(workspace, count);
    detector.detect(received, { gains: channel, weights });
    new SoftDemodulator(workspace, modulation).demodulate(detector.symbols, softBits);

    softBits.forEach((softBit, index) => {
      const symbol = Math.floor(index / Qm);
      const cost = (entry) =>
        range(antennas)
          .map((row) =>
            minus(received.at(row, symbol), times(channel.at(row, symbol), valueOf(entry))),
          )
          .reduce((total, error) => total + weights[symbol] * power(error), 0);
      const [zero, one] = ["0", "1"].map((bit) =>
        Math.min(...points.filter(({ bits }) => bits[index % Qm] === bit).map(cost)),
      );
      expect(softBit).toBeCloseTo(one - zero, 2);
    });
  },
);

test("a channel of zero gives soft bits of zero, not NaN", () => {
  const softBits = workspace.floats(6 * 8).fill(1);
  const detector = new MaximumRatioDetector(workspace, 8);
  detector.detect(randomMatrix(workspace, 1, 8), {
    gains: ComplexMatrix.zeros(workspace, 1, 8),
    weights: workspace.floats(8).fill(1),
  });
  new SoftDemodulator(workspace, "64QAM").demodulate(detector.symbols, softBits);
  expect(Math.max(...softBits.map(Math.abs))).toBe(0);
});
