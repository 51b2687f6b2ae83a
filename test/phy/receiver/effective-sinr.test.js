import { expect, test } from "vitest";
import { lostInformation } from "../../../dist/phy/modulation/bit-capacity.js";
import { SinrHistogram, SinrMapping } from "../../../dist/phy/receiver/effective-sinr.js";
import { mean, range } from "../../support/signals.js";

const fromDb = (db) => 10 ** (db / 10);
const toDb = (ratio) => 10 * Math.log10(ratio);

/** Over the complex plane, on the whole constellation, with a Gray code of the test's own. */
function bicmCapacity(bits, snr) {
  const side = 2 ** (bits / 2);
  const unit = Math.sqrt((1.5 * snr) / (side ** 2 - 1));
  const gray = (index) => index ^ (index >> 1);
  const points = range(side).flatMap((i) =>
    range(side).map((q) => ({
      x: unit * (2 * i + 1 - side),
      y: unit * (2 * q + 1 - side),
      label: gray(i) * side + gray(q),
    })),
  );
  const step = 0.3;
  const steps = Math.ceil((unit * side + 4) / step);
  const entropy = (density) => -density * Math.log2(density || 1) * step ** 2;
  // h(Y) − h(Y | bit), added over the bits.
  let capacity = 0;
  for (let across = -steps; across <= steps; across++) {
    for (let up = -steps; up <= steps; up++) {
      const halves = new Float64Array(2 * bits);
      for (const { x, y, label } of points) {
        const density = Math.exp(-((across * step - x) ** 2 + (up * step - y) ** 2)) / Math.PI;
        for (let bit = 0; bit < bits; bit++)
          halves[2 * bit + ((label >> bit) & 1)] += (2 * density) / points.length;
      }
      capacity += bits * entropy((halves[0] + halves[1]) / 2);
      for (const half of halves) capacity -= entropy(half) / 2;
    }
  }
  return capacity;
}

test("binary signalling carries half a bit at the known limit, Eb/N0 = 0.187 dB", () => {
  expect(lostInformation("BPSK", fromDb(0.187) / 2)).toBeCloseTo(0.5, 4);
  expect(lostInformation("QPSK", fromDb(0.187))).toBeCloseTo(0.5, 4);
});

test.each([
  ["QPSK", 2, 7],
  ["16QAM", 4, -3],
  ["16QAM", 4, 10],
  ["64QAM", 6, 16],
])("the BICM capacity of %s is that of the entropies in the plane", (modulation, bits, snrDb) => {
  const capacity = bits * (1 - lostInformation(modulation, fromDb(snrDb)));
  expect(capacity).toBeCloseTo(bicmCapacity(bits, fromDb(snrDb)), 3);
});

/** Quantiles of Rayleigh fading. */
const faded = (snrDb) => range(24).map((step) => -fromDb(snrDb) * Math.log((step + 0.5) / 24));

function effectiveDb(mapping, sinrs, betaDb) {
  const histogram = new SinrHistogram();
  histogram.fill([1e-3, 1e6]);
  histogram.fill(sinrs);
  return mapping.effectiveDb(histogram, betaDb);
}

test("EESM from the bins is its formula, also where the exponentials vanish", () => {
  const mapping = SinrMapping.exponential();
  for (const snrDb of [-15, 3, 25, 55]) {
    for (const betaDb of [-12, 1.5, 13.5]) {
      const [sinrs, beta] = [faded(snrDb), fromDb(betaDb)];
      const least = Math.min(...sinrs);
      const exact =
        least - beta * Math.log(mean(sinrs.map((one) => Math.exp((least - one) / beta))));
      const tolerance = least / beta < 10 ? 0.002 : 1 / 32;
      expect(Math.abs(effectiveDb(mapping, sinrs, betaDb) - toDb(exact))).toBeLessThan(tolerance);
    }
  }
});

test("MIESM's SINR has the symbols' mean information, and equal SINRs map to themselves", () => {
  const mapping = SinrMapping.mutualInformation("16QAM");
  const lost = (sinr) => lostInformation("16QAM", sinr / fromDb(1.5));
  for (const snrDb of [-5, 10, 30]) {
    const effective = fromDb(effectiveDb(mapping, faded(snrDb), 1.5));
    expect(lost(effective) / mean(faded(snrDb).map(lost))).toBeCloseTo(1, 2);
  }
  for (const snrDb of [-60, 7.3, 28, 70])
    expect(effectiveDb(mapping, [fromDb(snrDb)], 0)).toBeCloseTo(snrDb, 1);
});
