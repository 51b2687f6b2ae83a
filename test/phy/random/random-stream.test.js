import { describe, expect, test } from "vitest";
import { ComplexMatrix } from "../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { RandomStream } from "../../../dist/phy/random/random-stream.js";
import { gaussianTail } from "../../support/closed-forms.js";
import { mean, power, range, valuesOf } from "../../support/signals.js";

const workspace = new Workspace();
const { kernels } = workspace;

const rotate = (word, bits) => (word << bits) | (word >>> (32 - bits));

/** xoshiro128++, one lane. */
function nextWord(state) {
  const [a, b, c, d] = state;
  state.splice(0, 4, a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 9), rotate(d ^ b, 11));
  return (rotate((a + d) | 0, 7) + a) >>> 0;
}

function gaussians(count, { seed = 1, purpose = "test", trial = 0, index = 0 } = {}) {
  const values = ComplexMatrix.zeros(workspace, 1, count);
  new RandomStream(workspace, seed, purpose).fillGaussian(values, trial, index);
  return values;
}

test("states come from Threefry-4x32-20: the zero vector of Random123", () => {
  const state = workspace.integers(16);
  kernels.seedGenerator(state.byteOffset, workspace.integers(4).byteOffset, 0, 0);
  expect(range(4).map((word) => state[4 * word] >>> 0)).toEqual([
    0x9c6ca96a, 0xe17eae66, 0xfc10ecd4, 0x5256a7d8,
  ]);
});

describe("Gaussian values", () => {
  test("follow the normal law, from the centre to 5 σ", () => {
    const values = ComplexMatrix.zeros(workspace, 1, 2 ** 16);
    const stream = new RandomStream(workspace, 1, "test");
    const trials = 400;
    // Bins of σ/4, from −8 σ to 8 σ.
    const bins = new Float64Array(64);
    for (let trial = 0; trial < trials; trial++) {
      stream.fillGaussian(values, trial);
      for (const part of [values.real, values.imaginary]) {
        for (let at = 0; at < part.length; at++) bins[Math.floor(4 * Math.SQRT2 * part[at]) + 32]++;
      }
    }
    for (let bin = 12; bin < 52; bin++) {
      const share = gaussianTail(bin / 4 - 8) - gaussianTail((bin + 1) / 4 - 8);
      const expected = 2 * trials * values.columns * share;
      expect(Math.abs(bins[bin] - expected)).toBeLessThan(4 * Math.sqrt(expected));
    }
  });

  test("are exact Box–Muller values, also for the rarest words, beyond 7 σ", () => {
    const state = workspace.integers(16);
    const values = ComplexMatrix.zeros(workspace, 1, 4);
    let largest = 0;
    for (const draw of range(320)) {
      // With a first word of 0, the first output is the last word rotated by 7.
      const lanes = range(4).map((lane) => {
        const wanted = Math.floor((0x9e3779b9 + lane) / 2 ** ((draw % 32) + 1));
        return [0, Math.imul(draw + 1, 0x85ebca6b) + lane, 0x27d4eb2f, rotate(wanted, 25)];
      });
      lanes.forEach((words, lane) => words.forEach((word, at) => (state[4 * at + lane] = word)));
      kernels.randomGaussian(state.byteOffset, values.handle, 0, 1);
      lanes.forEach((words, lane) => {
        const [coarse, fine] = [nextWord(words), nextWord(words)];
        const uniform = ((coarse >>> 1) + ((fine & 255) + 0.5) / 256) / 2 ** 31;
        const radius = (coarse & 1 ? -1 : 1) * Math.sqrt(-Math.log(uniform));
        const angle = ((fine >> 8) / 2 ** 24) * Math.PI;
        expect(values.real[lane]).toBeCloseTo(radius * Math.cos(angle), 4);
        expect(values.imaginary[lane]).toBeCloseTo(radius * Math.sin(angle), 4);
        largest = Math.max(largest, Math.SQRT2 * Math.abs(radius));
      });
    }
    expect(largest).toBeGreaterThan(7);
  });

  const count = 2 ** 16;
  const correlation = (a, b, lag = 0) =>
    mean(range(count - lag).map((at) => 2 * a[at] * b[at + lag]));
  const limit = 4 / Math.sqrt(count);

  test("are white and circular", () => {
    const { real, imaginary } = gaussians(count);
    expect(Math.abs(correlation(real, imaginary))).toBeLessThan(limit);
    for (const lag of [1, 2, 3, 4, 8, 16]) {
      expect(Math.abs(correlation(real, real, lag))).toBeLessThan(limit);
    }
  });

  test.each([{ seed: 2 }, { purpose: "other" }, { trial: 1 }, { trial: 2 ** 32 }, { index: 1 }])(
    "repeat for the same key, and are unrelated with %o",
    (change) => {
      const { real } = gaussians(count);
      expect(correlation(real, gaussians(count).real)).toBeCloseTo(1, 1);
      expect(Math.abs(correlation(real, gaussians(count, change).real))).toBeLessThan(limit);
    },
  );
});

test("bits are fair, and independent at every short distance", () => {
  const bits = workspace.bits(2 ** 16);
  new RandomStream(workspace, 1, "test").fillBits(bits, 0);
  const limit = 2 / Math.sqrt(bits.length);
  expect(Math.abs(mean(bits) - 0.5)).toBeLessThan(limit);
  for (let lag = 1; lag <= 130; lag++) {
    const changes = bits.slice(lag).map((bit, at) => bit ^ bits[at]);
    expect(Math.abs(mean(changes) - 0.5)).toBeLessThan(limit);
  }
});

test("QPSK symbols have unit power, and take each corner equally often", () => {
  const symbols = ComplexMatrix.zeros(workspace, 4, 4000);
  new RandomStream(workspace, 1, "test").fillQpsk(symbols, 0);
  const values = valuesOf(symbols);
  expect(mean(values.map(power))).toBeCloseTo(1, 6);
  const corners = values.map(({ real, imaginary }) => (real > 0 ? 2 : 0) + (imaginary > 0 ? 1 : 0));
  for (const corner of range(4)) {
    expect(Math.abs(mean(corners.map((value) => Number(value === corner))) - 0.25)).toBeLessThan(
      0.014,
    );
  }
});
