import FFT from "fft.js";
import { expect, test } from "vitest";
import { Fft } from "../../../dist/phy/ofdm/fft.js";
import { phasor, scaled, sumOf, times } from "../../../dist/phy/mathematics/complex.js";
import { ComplexMatrix } from "../../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { Ofdm } from "../../../dist/phy/ofdm/ofdm.js";
import { RandomStream } from "../../../dist/phy/random/random-stream.js";
import { Grid, Waveform } from "../../../dist/phy/ofdm/grid.js";
import {
  carrierWith,
  largestDistance,
  randomMatrix,
  range,
  valuesOf,
} from "../../support/signals.js";

const workspace = new Workspace();

test.each([32, 64, 128, 256, 512, 1024, 2048])("transforms of %i points equal fft.js", (size) => {
  const input = randomMatrix(workspace, 1, size);
  const output = ComplexMatrix.zeros(workspace, 1, size);
  const interleaved = valuesOf(input).flatMap(({ real, imaginary }) => [real, imaginary]);
  for (const [direction, oracle, scale] of [
    ["forward", "transform", 1],
    ["inverse", "inverseTransform", size],
  ]) {
    const result = new Float64Array(2 * size);
    new FFT(size)[oracle](result, interleaved);
    const expected = range(size).map((bin) =>
      scaled({ real: result[2 * bin], imaginary: result[2 * bin + 1] }, scale),
    );
    new Fft(workspace, size)[direction](input, output);
    expect(largestDistance(valuesOf(output), expected)).toBeLessThan(1e-6 * Math.sqrt(size));
  }
});

test.each([
  { resourceBlocks: 6, cyclicPrefix: "normal", prefixesTs: [160, 144, 144, 144, 144, 144, 144] },
  { resourceBlocks: 11, cyclicPrefix: "extended", prefixesTs: [512, 512, 512, 512, 512, 512] },
])("the waveform with the $cyclicPrefix prefix is s(t) of TS 36.211 6.12", (settings) => {
  const carrier = carrierWith(settings);
  const grid = new Grid(workspace, carrier.numerology);
  const waveform = new Waveform(workspace, carrier.numerology);
  new RandomStream(workspace, 1, "test").fillGaussian(grid.elements, 0);
  new Ofdm(workspace, carrier.numerology).modulate(grid, waveform);

  const stepTs = 2048 / carrier.numerology.fftSize;
  const half = 6 * settings.resourceBlocks;
  const expected = [...settings.prefixesTs, ...settings.prefixesTs].flatMap((prefixTs, symbol) =>
    range((prefixTs + 2048) / stepTs).map((sample) =>
      sumOf(2 * half, (place) => {
        const k = place < half ? place - half : place - half + 1;
        const wave = phasor(
          (k * (sample * stepTs - prefixTs)) / 2048,
          carrier.numerology.fftSize ** -0.5,
        );
        return times(grid.elements.at(symbol, place), wave);
      }),
    ),
  );
  expect(largestDistance(valuesOf(waveform.samples), expected)).toBeLessThan(1e-5);
});

test.each([6, 15, 25, 50, 75, 100, 110])(
  "demodulation returns a grid of %i RB",
  (resourceBlocks) => {
    const carrier = carrierWith({ resourceBlocks });
    const [sent, received] = [
      new Grid(workspace, carrier.numerology),
      new Grid(workspace, carrier.numerology),
    ];
    const waveform = new Waveform(workspace, carrier.numerology);
    const ofdm = new Ofdm(workspace, carrier.numerology);
    new RandomStream(workspace, 1, "test").fillGaussian(sent.elements, 0);
    ofdm.modulate(sent, waveform);
    ofdm.demodulate(waveform, received);
    expect(largestDistance(valuesOf(received.elements), valuesOf(sent.elements))).toBeLessThan(
      1e-5,
    );
  },
);
