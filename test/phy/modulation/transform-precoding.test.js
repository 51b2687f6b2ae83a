import { expect, test } from "vitest";
import { isTransformSize } from "../../../dist/phy/mathematics/sizes.js";
import { ComplexMatrix } from "../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { MaximumRatioDetector } from "../../../dist/phy/mimo/detectors.js";
import {
  Despreader,
  SpreadingTransform,
} from "../../../dist/phy/modulation/transform-precoding.js";
import { RandomStream } from "../../../dist/phy/random/random-stream.js";
import { mean, range } from "../../support/signals.js";

const workspace = new Workspace();
const stream = new RandomStream(workspace, 1, "test");
const row = (length) => ComplexMatrix.zeros(workspace, 1, length);
const BLOCK_COUNTS = range(111).filter((blocks) => blocks > 0 && isTransformSize(blocks));

test("the valid sizes are those of TS 36.211 5.3.3", () => {
  expect(BLOCK_COUNTS.join(" ")).toBe(
    "1 2 3 4 5 6 8 9 10 12 15 16 18 20 24 25 27 30 32 36 40 45 48 50 54 60 64 72 75 80 81 90 96 100 108",
  );
});

test.each([12, 10])("every size matches the DFT's sum, with %i symbols", (symbols) => {
  for (const size of BLOCK_COUNTS.map((blocks) => 12 * blocks)) {
    const input = row(size * symbols);
    stream.fillGaussian(input, size);
    const output = new SpreadingTransform(workspace, size, symbols, "forward").apply(input);
    for (const probe of range(symbols)) {
      const harmonic = (size - 1 + 37 * probe) % size;
      let [real, imaginary] = [0, 0];
      for (let index = 0; index < size; index++) {
        const angle = (-2 * Math.PI * index * harmonic) / size;
        const value = input.at(0, index * symbols + probe);
        real += value.real * Math.cos(angle) - value.imaginary * Math.sin(angle);
        imaginary += value.real * Math.sin(angle) + value.imaginary * Math.cos(angle);
      }
      const got = output.at(0, harmonic * symbols + probe);
      expect(
        Math.hypot(got.real - real / Math.sqrt(size), got.imaginary - imaginary / Math.sqrt(size)),
      ).toBeLessThan(1e-5);
    }
  }
});

test.each([12, 10])(
  "after MMSE a symbol has the SINR that its gain says, with %i symbols",
  (symbols) => {
    const size = 1200;
    const count = size * symbols;
    const [sent, channel, noise, received] = range(4).map(() => row(count));
    const noiseVariance = 0.1;
    stream.fillQpsk(sent, 0);
    stream.fillGaussian(channel, 1);
    stream.fillGaussian(noise, 2);
    const spread = new SpreadingTransform(workspace, size, symbols, "forward").apply(sent);
    workspace.kernels.multiplyElements(received.handle, spread.handle, channel.handle);
    workspace.kernels.addScaled(
      received.handle,
      received.handle,
      noise.handle,
      Math.sqrt(noiseVariance),
    );
    const detector = new MaximumRatioDetector(workspace, count);
    detector.detect(received, {
      gains: channel,
      weights: workspace.floats(count).fill(1 / noiseVariance),
    });
    const { matched, gains } = new Despreader(workspace, size, symbols).despread(detector.symbols);
    // On Rayleigh gains the mean of 1 / (1 + SNR) is x eˣ E₁(x) = 0.2015, for x = 0.1.
    // Its standard error here is 0.002.
    expect(Math.abs(mean([...gains].map((gain) => 1 / (1 + gain))) - 0.2015)).toBeLessThan(0.007);
    const errors = range(count).map(
      (at) =>
        ((matched.real[at] - gains[at] * sent.real[at]) ** 2 +
          (matched.imaginary[at] - gains[at] * sent.imaginary[at]) ** 2) /
        gains[at],
    );
    expect(mean(errors)).toBeCloseTo(1, 1);
  },
);
