import seedrandom from "seedrandom";
import { DownlinkCarrier } from "../../dist/phy/lte/downlink/downlink-carrier.js";
import { Carrier } from "../../dist/phy/lte/frame/carrier.js";
import { ComplexMatrix } from "../../dist/phy/memory/complex-matrix.js";

export const range = (length) => Array.from({ length }, (_, index) => index);
export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;
export const power = ({ real, imaginary }) => real ** 2 + imaginary ** 2;
export const distance = (a, b) => Math.hypot(a.real - b.real, a.imaginary - b.imaginary);

export function carrierWith(settings = {}) {
  const defaults = { resourceBlocks: 6, cellId: 0, controlSymbols: 2, cyclicPrefix: "normal" };
  const Kind = settings.direction === "uplink" ? Carrier : DownlinkCarrier;
  return new Kind({ ...defaults, ...settings });
}

export function propagationWith(settings = {}) {
  return {
    taps: [{ delayNs: 0, powerDb: 0 }],
    fading: true,
    dopplerHz: 0,
    timingOffsetUs: 0,
    frequencyOffsetHz: 0,
    transmitAntennas: 1,
    receiveAntennas: 1,
    correlation: "low",
    ...settings,
  };
}

export function randomBits(length, seed = 1) {
  const random = seedrandom(String(seed));
  return range(length).map(() => random.int32() & 1);
}

/** Both parts lie evenly between −1 and 1. */
export function randomMatrix(workspace, rows, columns, seed = 1) {
  const random = seedrandom(String(seed));
  return ComplexMatrix.from(workspace, rows, columns, () => ({
    real: 2 * random() - 1,
    imaginary: 2 * random() - 1,
  }));
}

/** A matrix's values, row by row. */
export function valuesOf(matrix) {
  return range(matrix.rows).flatMap((row) =>
    range(matrix.columns).map((column) => matrix.at(row, column)),
  );
}

export function largestDistance(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  return actual.reduce((most, value, index) => Math.max(most, distance(value, expected[index])), 0);
}
