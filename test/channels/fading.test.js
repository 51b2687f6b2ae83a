import { describe, expect, test } from "vitest";
import { createChannel } from "../../dist/channels/channel.js";
import { fixedProfileTaps } from "../../dist/channels/profiles.js";
import { DEFAULT_TRAIN } from "../../dist/channels/train.js";
import {
  complex,
  conjugate,
  phasor,
  scaled,
  sumOf,
  times,
} from "../../dist/phy/mathematics/complex.js";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { Grid } from "../../dist/phy/ofdm/grid.js";
import { besselJ0 } from "../support/closed-forms.js";
import { quickOrFull } from "../support/length.js";
import { carrierWith, distance, mean, power, propagationWith, range } from "../support/signals.js";

const TRIALS = quickOrFull(4000, 20_000);
/** A mean of unit-power products passes this once in 10⁵ times. */
const TOLERANCE = 3.4 / Math.sqrt(TRIALS);
const workspace = new Workspace();
const carrier = carrierWith();

/** For each probe, the channel's gain there in every trial. */
function gainsAt(settings, probes, { trials = TRIALS, gridStartsSeconds = [0] } = {}) {
  const propagation = propagationWith(settings);
  const config = {
    numerology: carrier.numerology,
    senders: [{ propagation, powerDb: 0 }],
    domain: "time",
    seed: 1,
    gridStartsSeconds,
  };
  const channel = createChannel(workspace, config);
  const grid = new Grid(workspace, carrier.numerology);
  const gains = probes.map(() => []);
  for (let trial = 0; trial < trials; trial++) {
    channel.draw(trial);
    probes.forEach(({ subframe = 0, port = 0, antenna = 0, symbol = 0, subcarrier = 0 }, probe) => {
      channel.response(subframe, 0, port, antenna, grid);
      gains[probe].push(grid.elements.at(symbol, subcarrier));
    });
  }
  return gains;
}

const correlation = (a, b) =>
  scaled(
    sumOf(a.length, (at) => times(a[at], conjugate(b[at]))),
    1 / a.length,
  );

describe.each([
  { model: "flat", dopplerHz: 0 },
  { model: "ETU", dopplerHz: 300 },
])("a gain of $model at $dopplerHz Hz", ({ model, dopplerHz }) => {
  const trials = quickOrFull(40_000, 200_000);
  const [gains] = gainsAt({ taps: fixedProfileTaps(model), dopplerHz }, [{}], { trials });
  const powers = gains.map(power);
  const limit = 3.4 / Math.sqrt(trials);

  test("has mean power 1", () => {
    expect(Math.abs(mean(powers) - 1)).toBeLessThan(limit);
  });

  test("is Rayleigh, from fades of 35 dB to peaks of 8 dB", () => {
    for (const levelDb of [-35, -30, -20, -10, -3, 0, 3, 6, 8]) {
      const level = 10 ** (levelDb / 10);
      const expected = 1 - Math.exp(-level);
      const share = mean(powers.map((value) => Number(value < level)));
      expect(Math.abs(share - expected)).toBeLessThan(limit * Math.sqrt(expected * (1 - expected)));
    }
  });

  test("is circular, and new in each trial", () => {
    expect(Math.sqrt(power(correlation(gains, gains.map(conjugate))))).toBeLessThan(2 * limit);
    expect(Math.sqrt(power(correlation(gains.slice(1), gains)))).toBeLessThan(limit);
  });
});

test.each([5, 70, 300, 750])("the time correlation at %i Hz is J0, over 25 ms", (dopplerHz) => {
  const gridStartsSeconds = [0, 1e-3, 8e-3, 24e-3];
  const probes = range(4).flatMap((subframe) => [0, 6, 13].map((symbol) => ({ subframe, symbol })));
  const secondsOf = ({ subframe, symbol }) => gridStartsSeconds[subframe] + (symbol * 1e-3) / 14;
  const gains = gainsAt({ dopplerHz }, probes, { gridStartsSeconds });
  for (const from of [0, 7, 11]) {
    probes.forEach((probe, to) => {
      const expected = besselJ0(
        2 * Math.PI * dopplerHz * (secondsOf(probe) - secondsOf(probes[from])),
      );
      expect(distance(correlation(gains[to], gains[from]), complex(expected))).toBeLessThan(
        TOLERANCE,
      );
    });
  }
});

// At this carrier's sample rate, rounding would put all of EPA into the first two samples.
test.each(["EPA", "EVA", "ETU"])(
  "the frequency correlation of %s follows its true delays",
  (model) => {
    const taps = fixedProfileTaps(model);
    const powers = taps.map(({ powerDb }) => 10 ** (powerDb / 10));
    const subcarriers = [0, 1, 6, 12, 35, 36, 71];
    const gains = gainsAt(
      { taps },
      subcarriers.map((subcarrier) => ({ subcarrier })),
    );
    subcarriers.forEach((subcarrier, probe) => {
      const hertz = 15_000 * (subcarrier < 36 ? subcarrier : subcarrier + 1);
      const expected = sumOf(taps.length, (tap) =>
        phasor(-hertz * taps[tap].delayNs * 1e-9, powers[tap] / (taps.length * mean(powers))),
      );
      expect(distance(correlation(gains[probe], gains[0]), expected)).toBeLessThan(TOLERANCE);
    });
  },
);

// TS 36.101 Tables B.2.3.2-2 to B.2.3.2-4.
test.each([
  ["low", [1, 0, 0, 0]],
  ["medium", [1, 0.9]],
  ["high", [1, 0.9]],
  ["high", [1, 0.9882, 0.9541, 0.8999]],
])("%s antenna correlation is %j", (level, firstRow) => {
  const settings = { receiveAntennas: firstRow.length, correlation: level, dopplerHz: 70 };
  const gains = gainsAt(
    settings,
    firstRow.map((_, antenna) => ({ antenna })),
  );
  gains.forEach((left, a) =>
    gains.forEach((right, b) => {
      expect(distance(correlation(left, right), complex(firstRow[Math.abs(a - b)]))).toBeLessThan(
        TOLERANCE,
      );
    }),
  );
});

// The first rows of TS 36.101 Tables B.2.3.2-2 and B.2.3.2-3, by port and then by antenna.
test.each([
  [2, "low", [1, 0, 0, 0]],
  [2, "medium", [1, 0.9, 0.3, 0.27]],
  [2, "high", [1, 0.9, 0.9, 0.81]],
  [4, "medium", [1, 0.9, 0.8748, 0.7873, 0.5856, 0.5271, 0.3, 0.27]],
  [4, "high", [1, 0.8999, 0.9883, 0.8894, 0.9542, 0.8587, 0.8999, 0.8099]],
])("%i×2 links with %s correlation", (transmitAntennas, level, firstRow) => {
  const settings = { transmitAntennas, receiveAntennas: 2, correlation: level };
  const gains = gainsAt(
    settings,
    firstRow.map((_, link) => ({ port: link >> 1, antenna: link % 2 })),
  );
  gains.forEach((other, link) => {
    expect(distance(correlation(gains[0], other), complex(firstRow[link]))).toBeLessThan(TOLERANCE);
    expect(Math.abs(mean(other.map(power)) - 1)).toBeLessThan(TOLERANCE);
  });
});

test("a trial's first subframe is the same with more antennas and retransmissions", () => {
  const settings = { taps: fixedProfileTaps("EVA"), dopplerHz: 70 };
  const [alone] = gainsAt(settings, [{}], { trials: 5 });
  const longer = { trials: 5, gridStartsSeconds: [0, 8e-3, 16e-3] };
  expect(gainsAt({ ...settings, receiveAntennas: 4 }, [{}], longer)).toEqual([alone]);
});

describe("a continuous run", () => {
  const lagsMs = [0, 1, 4, 9, 45];
  const probes = lagsMs.map((lag) => ({ subframe: 10_000 + lag }));

  test.each([5, 120])("has the correlation J0 at %i Hz, however late", (dopplerHz) => {
    const gains = gainsAt({ dopplerHz }, probes, { gridStartsSeconds: "continuous" });
    lagsMs.forEach((lag, probe) => {
      const expected = complex(besselJ0((2 * Math.PI * dopplerHz * lag) / 1000));
      expect(distance(correlation(gains[probe], gains[0]), expected)).toBeLessThan(TOLERANCE);
    });
  });

  test("joins each subframe to the next", () => {
    const ends = [
      { subframe: 7, symbol: 13 },
      { subframe: 8, symbol: 0 },
    ];
    const settings = { dopplerHz: 300, frequencyOffsetHz: 500 };
    const [last, first] = gainsAt(settings, ends, { gridStartsSeconds: "continuous" });
    const seconds = 1e-3 / 14;
    const expected = phasor(500 * seconds, besselJ0(2 * Math.PI * 300 * seconds));
    expect(distance(correlation(first, last), expected)).toBeLessThan(TOLERANCE);
  });
});

test("the train does not fade, and its shift follows TS 36.101 B.3", () => {
  const train = { fading: false, dopplerHz: 750, train: DEFAULT_TRAIN };
  const [early, late] = gainsAt(train, [{ symbol: 0 }, { symbol: 7 }]);
  const shiftsHz = late.map((gain, trial) => {
    const turn = times(gain, conjugate(early[trial]));
    return Math.atan2(turn.imaginary, turn.real) / (2 * Math.PI * 0.5e-3);
  });
  const shareWhere = (holds) => shiftsHz.filter(holds).length / TRIALS;
  expect(early.every((gain) => Math.abs(power(gain) - 1) < 0.01)).toBe(true);
  expect(Math.max(...shiftsHz)).toBeCloseTo(750 * (150 / Math.hypot(150, 2)), 1);
  expect(Math.abs(shareWhere((hertz) => hertz > 0) - 0.5)).toBeLessThan(TOLERANCE / 2);
  // Within 2 m of a mast, which is 4 m in 300, the shift is below 750 Hz · cos 45°.
  expect(
    Math.abs(shareWhere((hertz) => Math.abs(hertz) < 750 * Math.SQRT1_2) - 4 / 300),
  ).toBeLessThan(quickOrFull(0.007, 0.003));
});
