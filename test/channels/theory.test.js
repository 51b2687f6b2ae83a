// The closed forms against textbook formulas, direct integration and seeded draws.
import jStat from "jstat";
import { complex, eigs } from "mathjs";
import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { fixedProfileTaps, scaledProfileTaps, tapPowers } from "../../dist/channels/profiles.js";
import { ackNackErrors } from "../../dist/channels/theory/ack-nack-errors.js";
import {
  fadingAverage,
  meanGaussianTail,
  probabilityBelow,
  ricianBranch,
} from "../../dist/channels/theory/branches.js";
import { bitErrorRate, blockErrorRate, outage } from "../../dist/channels/theory/data-errors.js";
import { branchesOf } from "../../dist/channels/theory/diversity.js";
import { gaussianTail } from "../../dist/phy/mathematics/special-functions.js";
import { awgnBitErrorRate, besselJ0, rayleighBitErrorRate } from "../support/closed-forms.js";
import { fullCases, quickOrFull } from "../support/length.js";
import { carrierWith, propagationWith, range } from "../support/signals.js";

const ratio = (decibels) => 10 ** (decibels / 10);
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const alike = (count, kFactor = 0) => range(count).map(() => ricianBranch(1, kFactor));
const AWGN = alike(1, Infinity);

function expectNear(value, truth, share = 1e-7) {
  expect(Math.abs(value / truth - 1), `${value} is not ${truth}`).toBeLessThan(share);
}

function simpson(from, to, steps, at) {
  const step = (to - from) / steps;
  let sum = at(from) + at(to);
  for (let node = 1; node < steps; node++) sum += (node % 2 ? 4 : 2) * at(from + node * step);
  return (sum * step) / 3;
}

function normals(seed) {
  const random = seedrandom(seed);
  return () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

function expectCount(errors, draws, truth) {
  expect(errors).toBeGreaterThan(100);
  expect(Math.abs(errors - draws * truth)).toBeLessThan(3.5 * Math.sqrt(draws * truth));
}

/** Of the sum of Rician branches of power 1: a Poisson mixture of gamma densities. */
function ricianDensity(count, kFactor, gain) {
  const [mean, x] = [count * kFactor, (1 + kFactor) * gain];
  let term = Math.exp(-mean - x - jStat.factorialln(count - 1)) * x ** (count - 1);
  let sum = 0;
  for (let k = 1; term > 1e-18 * sum; k++) {
    sum += term;
    term *= (mean * x) / (k * (k + count - 1));
  }
  return (1 + kFactor) * sum;
}

test.each([
  [-1, 0.8413447460685429],
  [0, 0.5],
  [2, 0.02275013194817921],
  [3, 1.349898031630095e-3],
  [5, 2.866515718791939e-7],
  [7, 1.279812543885835e-12],
  [10, 7.619853024160527e-24],
])("Q(%d) has the tables' value", (x, truth) => expectNear(gaussianTail(x), truth, 1e-12));

describe("bit errors", () => {
  test.each(["BPSK", "QPSK", "16QAM", "64QAM"])("%s has the textbook's rates", (modulation) => {
    for (const snrDb of [-30, -5, 3, 9])
      expectNear(bitErrorRate(modulation, AWGN)(ratio(snrDb)), awgnBitErrorRate(modulation, snrDb));
    for (const count of [1, 2, 4, 16])
      for (const snrDb of [-40, 0, 10, 30, 60])
        expectNear(
          bitErrorRate(modulation, alike(count))(ratio(snrDb)),
          rayleighBitErrorRate(modulation, snrDb, count),
        );
  });

  test("tails keep their digits", () => {
    expectNear(bitErrorRate("BPSK", AWGN)(24.5), 1.279812543885835e-12);
    expectNear(bitErrorRate("QPSK", AWGN)(100), 7.619853024160527e-24);
    expectNear(bitErrorRate("BPSK", alike(1))(2.5e11), 1e-12);
  });

  /** By bit of an axis, and for any of its first bits: from every level to every other level's interval. */
  function countedErrors(axisBits, snr) {
    const levels = 2 ** axisBits;
    const unit = Math.sqrt((3 * snr) / (levels ** 2 - 1));
    const [single, any] = [0, 1].map(() => range(axisBits).map(() => 0));
    for (const sent of range(levels))
      for (const read of range(levels).filter((level) => level !== sent)) {
        const apart = 2 * Math.abs(read - sent);
        const isOutermost = read === 0 || read === levels - 1;
        const chance =
          gaussianTail((apart - 1) * unit) - (isOutermost ? 0 : gaussianTail((apart + 1) * unit));
        const wrong = sent ^ (sent >> 1) ^ read ^ (read >> 1);
        for (const bit of range(axisBits)) {
          const first = wrong >> (axisBits - 1 - bit);
          single[bit] += ((first & 1) * chance) / levels;
          any[bit] += first ? chance / levels : 0;
        }
      }
    return { single, any };
  }

  test.each([
    ["16QAM", 2],
    ["64QAM", 3],
    ["256QAM", 4],
    ["1024QAM", 5],
  ])("%s agrees with a count over all pairs of levels", (modulation, axisBits) => {
    for (const snr of [0.1, 2, 16].map((factor) => factor * 4 ** axisBits)) {
      const { single, any } = countedErrors(axisBits, snr);
      expectNear(bitErrorRate(modulation, AWGN)(snr), total(single) / axisBits);
      // Three bits are both axes' signs, and the second bit of one.
      expectNear(bitErrorRate(modulation, AWGN, 3)(snr), (2 * single[0] + single[1]) / 3);
      const logRight = 4 * Math.log1p(-any.at(-1)) + Math.log1p(-any[0]) + Math.log1p(-any[1]);
      expectNear(blockErrorRate(modulation, 4 * axisBits + 3, snr), -Math.expm1(logRight));
    }
  });

  test("unequal branches have the partial fractions of Proakis", () => {
    const powers = [1.9, 0.1, 0.003];
    const branches = powers.map((power) => ricianBranch(power, 0));
    const over = (single) =>
      total(
        powers.map((own) =>
          powers.reduce(
            (term, other) => (other === own ? term : (term * own) / (own - other)),
            single(own),
          ),
        ),
      );
    for (const snr of [0.01, 1, 300]) {
      const truth = over((power) => (1 - Math.sqrt((power * snr) / (1 + power * snr))) / 2);
      expectNear(meanGaussianTail(branches, snr), truth);
      expectNear(
        probabilityBelow(branches, 1 / snr),
        over((power) => -Math.expm1(-1 / (snr * power))),
      );
    }
  });
});

describe("Rician fading", () => {
  test.each([
    [1, 10, [0, 12, 80]],
    [2, 4, [-5, 10, 48]],
    ...fullCases([1, 0.5, [0, 20, 110]], [4, 40, [-10, 0, 8]]),
  ])("%i branches with K = %d agree with their density", (count, kFactor, snrsDb) => {
    const branches = alike(count, kFactor);
    const average = fadingAverage(branches);
    for (const snr of snrsDb.map(ratio)) {
      const overRoot = (weight) => (root) =>
        2 * root * ricianDensity(count, kFactor, root ** 2) * weight(root);
      const farthest = Math.min(Math.sqrt(count) + 5 / Math.sqrt(1 + kFactor), Math.sqrt(60 / snr));
      const tail = overRoot((root) => gaussianTail(root * Math.sqrt(2 * snr)));
      const truth = simpson(0, farthest, 1000, tail);
      expectNear(bitErrorRate("BPSK", branches)(snr), truth, 1e-6);
      expectNear(
        average((gain) => gaussianTail(Math.sqrt(2 * snr * gain))),
        truth,
        1e-6,
      );
    }
    for (const gain of [1e-9, 0.3, 0.9, 1.2].map((share) => share * count)) {
      const truth = simpson(0, gain, 2000, (x) => ricianDensity(count, kFactor, x));
      expectNear(probabilityBelow(branches, gain), truth, 1e-6);
    }
  });

  test("16QAM on two branches agrees with a simulation", () => {
    const [kFactor, snr, draws] = [3, 10, quickOrFull(40_000, 1_000_000)];
    const normal = normals("rician");
    const spread = Math.sqrt(0.5 / (1 + kFactor));
    const fixed = Math.sqrt(kFactor / (1 + kFactor));
    const gainOf = () => (fixed + spread * normal()) ** 2 + (spread * normal()) ** 2;
    let errors = 0;
    for (let draw = 0; draw < draws; draw++) {
      const level = 2 * (draw % 4) - 3;
      const read = level + normal() * Math.sqrt(5 / (snr * (gainOf() + gainOf())));
      errors += (read > 0 !== level > 0) + (Math.abs(read) > 2 !== Math.abs(level) > 2);
    }
    expectCount(errors, 2 * draws, bitErrorRate("16QAM", alike(2, kFactor))(snr));
  });

  test("a large K is AWGN", () => {
    expectNear(bitErrorRate("QPSK", alike(1, 1e9))(10), awgnBitErrorRate("QPSK", 10), 1e-6);
  });
});

describe("outage", () => {
  test.each([1, 2, 8, ...fullCases(64, 192)])(
    "on %i equal branches it is the gamma distribution",
    (count) => {
      for (const gain of [1e-12 ** (1 / count) / 2, 0.8, 1, 1.5, 30].map(
        (share) => share * count,
      )) {
        // The Poisson probability of `count` or more.
        const logTerm = (k) =>
          k * Math.log(gain) - gain - total(range(k).map((n) => Math.log(n + 1)));
        const truth =
          gain > count
            ? 1 - total(range(count).map((k) => Math.exp(logTerm(k))))
            : total(range(150).map((k) => Math.exp(logTerm(count + k))));
        expectNear(outage(alike(count), 2, 3 / gain), truth);
      }
    },
  );

  test("without fading it is a step at the capacity", () => {
    expect([2.99, 3.01].map((snr) => outage(AWGN, 2, snr))).toEqual([1, 0]);
  });
});

describe("ACK/NACK with a threshold", () => {
  test("one bit without pilots has two Gaussian tails", () => {
    const errors = ackNackErrors({ bits: 1, pilotShare: 0, threshold: 2.3 });
    expectNear(errors.dtxToAck, gaussianTail(2.3));
    for (const amplitude of [0, 0.07, 2.5, 4.71, 9.33]) {
      expectNear(errors.ackMissed(amplitude ** 2 / 2), gaussianTail(amplitude - 2.3));
      expectNear(errors.nackToAck(amplitude ** 2 / 2), gaussianTail(amplitude + 2.3));
    }
  });

  test.each([
    [1, 3 / 7, 2.3],
    [2, 3 / 7, 2.5],
    ...fullCases([1, 1 / 7, 6], [2, 5 / 7, 6.1], [2, 1 / 7, 1.6], [2, 0, 2.5]),
  ])(
    "%i bits, pilots %d, threshold %d: an integral over the data",
    (bits, pilotShare, threshold) => {
      const errors = ackNackErrors({ bits, pilotShare, threshold });
      const [a, b] = [Math.sqrt((1 - pilotShare) / bits), Math.sqrt(pilotShare)];
      const density = (x) => Math.exp(-(x ** 2) / 2) / Math.sqrt(2 * Math.PI);
      for (const amplitude of [0.33, 4.1, 7.3 / a]) {
        const mean = a * amplitude;
        const folded = (x) => density(x - mean) + density(x + mean);
        // `sign` is 1 for a match above the threshold, and -1 for one below.
        const chance = (x, sign) => {
          const lacking = threshold - a * x;
          const givenOther = (other) =>
            gaussianTail((sign * (lacking - a * other - b * b * amplitude)) / b);
          if (bits === 1) return givenOther(0);
          if (b > 0) return simpson(0, mean + 7, 160, (other) => folded(other) * givenOther(other));
          const least = Math.max(lacking / a, 0);
          const beyond = gaussianTail(least + mean);
          return sign > 0
            ? gaussianTail(least - mean) + beyond
            : gaussianTail(mean - least) - beyond;
        };
        const steps = bits === 2 && b > 0 ? 160 : 4000;
        const missed = simpson(0, mean + 7, steps, (x) => density(x - mean) * chance(x, -1));
        const turned = simpson(
          0,
          Math.min(9, (bits === 1 ? threshold / a : 0) + 25 / mean),
          steps,
          (x) => density(x + mean) * chance(x, 1),
        );
        expectNear(errors.ackMissed(amplitude ** 2 / 2), gaussianTail(mean) + missed, 1e-4);
        expectNear(errors.nackToAck(amplitude ** 2 / 2), turned, 1e-4);
      }
    },
  );

  test("a mean over Rayleigh fading keeps its digits at 1e-12", () => {
    const { ackMissed } = ackNackErrors({ bits: 1, pilotShare: 0, threshold: 2.3 });
    const average = fadingAverage(alike(1));
    for (const snr of [0.01, 30, 3e12]) {
      const truth = simpson(
        0,
        Math.min(14, 8 * Math.sqrt(snr)),
        2000,
        (r) => (r / snr) * Math.exp(-(r ** 2) / (2 * snr)) * gaussianTail(r - 2.3),
      );
      expectNear(
        average((gain) => ackMissed(snr * gain)),
        truth,
        1e-6,
      );
    }
  });
});

describe("the branches of some elements", () => {
  const { numerology } = carrierWith({ resourceBlocks: 25 });
  const powersOf = (branches) => branches.map(({ scattered }) => scattered).sort((a, b) => b - a);

  test("correlated antennas give the products of both ends' eigenvalues", () => {
    const antennas = { transmitAntennas: 2, receiveAntennas: 2, correlation: "medium" };
    const uses = [0, 1].map((port) => ({ element: 0, port, power: 0.5 }));
    const powers = powersOf(branchesOf(propagationWith(antennas), numerology, uses));
    const truth = [1.3 * 1.9, 0.7 * 1.9, 1.3 * 0.1, 0.7 * 0.1];
    expect(powers).toEqual(truth.map((product) => expect.closeTo(product / 2, 12)));
  });

  test("they are the eigenvalues of the covariance over time, frequency and ports", () => {
    const taps = fixedProfileTaps("EVA");
    const channel = { taps, dopplerHz: 300, transmitAntennas: 4, correlation: "high" };
    const uses = [
      [0, 3, 0, 1],
      [0, 40, 2, 0.5],
      [5, 40, 0, 2],
      [5, 170, 1, 1],
      [13, 299, 3, 0.25],
      [13, 20, 0, 1],
    ].map(([symbol, subcarrier, port, power]) => ({ symbol, subcarrier, port, power }));
    const covariance = uses.map((a) =>
      uses.map((b) => {
        const hertz =
          15e3 * (numerology.frequencies[a.subcarrier] - numerology.frequencies[b.subcarrier]);
        const seconds =
          numerology.symbolCentreSeconds(a.symbol) - numerology.symbolCentreSeconds(b.symbol);
        const size =
          Math.sqrt(a.power * b.power) *
          besselJ0(2 * Math.PI * 300 * seconds) *
          0.9 ** (((a.port - b.port) / 3) ** 2);
        const [re, im] = [Math.cos, Math.sin].map((part) =>
          total(
            tapPowers(taps).map(
              (power, tap) => size * power * part(-2e-9 * Math.PI * hertz * taps[tap].delayNs),
            ),
          ),
        );
        return complex(re, im);
      }),
    );
    const truth = eigs(covariance, { eigenvectors: false }).values.map(
      (value) => value.re ?? value,
    );
    const placed = uses.map((use) => ({
      ...use,
      element: numerology.element(use.symbol, use.subcarrier),
    }));
    const powers = powersOf(branchesOf(propagationWith(channel), numerology, placed));
    expect(powers).toEqual(truth.sort((a, b) => b - a).map((value) => expect.closeTo(value, 8)));
  });

  test("a channel with very many modes keeps all its power", () => {
    const taps = scaledProfileTaps("TDL-C", 1000);
    const uses = range(14).flatMap((symbol) =>
      range(100).map((step) => ({
        element: numerology.element(symbol, 3 * step),
        port: 0,
        power: 1,
      })),
    );
    const channel = propagationWith({ taps, dopplerHz: 1000, receiveAntennas: 2 });
    const branches = branchesOf(channel, numerology, uses);
    expect(branches.at(-1).direct).toBeGreaterThan(0);
    expectNear(total(branches.map(({ scattered, direct }) => scattered + direct)), 2 * 1400);
  });
});
