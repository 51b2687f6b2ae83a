import { expect, test } from "vitest";
import { createChannel } from "../../dist/channels/channel.js";
import { ContinuousChannel } from "../../dist/channels/continuous-channel.js";
import { fixedProfileTaps } from "../../dist/channels/profiles.js";
import { DEFAULT_TRAIN } from "../../dist/channels/train.js";
import { complex, conjugate, phasor, sumOf, times } from "../../dist/phy/mathematics/complex.js";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { Grid } from "../../dist/phy/ofdm/grid.js";
import { RandomStream } from "../../dist/phy/random/random-stream.js";
import { fullOnly } from "../support/length.js";
import { carrierWith, distance, mean, power, propagationWith, range } from "../support/signals.js";

const workspace = new Workspace();
const { numerology: downlink } = carrierWith();
const NO_NOISE_DB = 200;

/** `gridsIn` gives each sender's grids. */
function receive(numerology, senders, grids, gridsIn, { snrDb = NO_NOISE_DB, ...rest } = {}) {
  const config = { numerology, senders, snrDb, seed: 1, antenna: 0, ...rest };
  const channel = new ContinuousChannel(workspace, config);
  const samples = new Float32Array(2 * grids * numerology.gridSamples);
  for (const gridIndex of range(grids)) channel.carry(gridIndex, gridsIn(gridIndex), samples);
  return { length: samples.length / 2, at: (n) => complex(samples[2 * n], samples[2 * n + 1]) };
}

function randomGrid(numerology, index) {
  const grid = new Grid(workspace, numerology);
  new RandomStream(workspace, 1, "test").fillQpsk(grid.elements, index);
  return grid;
}

/** s(t) of TS 36.211 5.6 and 6.12, at a time in samples that need not be whole. */
function signalAt({ fftSize, frequencies, gridSamples, windowStarts }, grids, time) {
  const grid = grids[Math.floor(time / gridSamples)];
  if (!grid) return complex(0);
  const symbol = windowStarts.findIndex((start) => time % gridSamples < start + fftSize);
  const cycles = ((time % gridSamples) - windowStarts[symbol]) / fftSize;
  return sumOf(frequencies.length, (k) =>
    times(grid.elements.at(symbol, k), phasor(frequencies[k] * cycles, 1 / Math.sqrt(fftSize))),
  );
}

test.each([
  [{}, -3.3],
  [{ cyclicPrefix: "extended" }, 0.2],
  [{ direction: "uplink" }, 7],
])("with %j, every sample is the sum of the delayed signals", (carrier, timingOffsetUs) => {
  const { numerology } = carrierWith(carrier);
  const { sampleRateHz } = numerology;
  const taps = [0, 20_100].map((delayNs) => ({ delayNs, powerDb: 0 }));
  const frequencyOffsetHz = 1300;
  const propagation = propagationWith({ taps, fading: false, timingOffsetUs, frequencyOffsetHz });
  const grids = range(2).map((index) => randomGrid(numerology, index));
  const got = receive(numerology, [{ propagation, powerDb: -6 }], 2, (index) => [[grids[index]]]);
  const errors = range(Math.floor(got.length / 3)).map((third) => {
    const wanted = sumOf(taps.length, (path) => {
      const delay = (taps[path].delayNs * 1e-9 + timingOffsetUs * 1e-6) * sampleRateHz;
      // The offset's phase is 0 in the middle of the first grid, as each path brings it.
      const seconds = (3 * third - Math.ceil(delay)) / sampleRateHz - 0.5e-3;
      const gain = phasor(frequencyOffsetHz * seconds, Math.sqrt(10 ** -0.6 / 2));
      return times(gain, signalAt(numerology, grids, 3 * third - delay));
    });
    return distance(got.at(3 * third), wanted);
  });
  expect(Math.max(...errors)).toBeLessThan(1e-3);
});

// Without Doppler, as a grid drops what that leaks into the guard band.
test("its FFT windows hold what a run's channel gives, with four ports and a neighbour", () => {
  const propagation = propagationWith({
    taps: fixedProfileTaps("EVA"),
    timingOffsetUs: 1,
    transmitAntennas: 4,
    receiveAntennas: 2,
    correlation: "medium",
  });
  const senders = [0, -3].map((powerDb) => ({ propagation, powerDb }));
  const grids = range(2).map((sender) =>
    range(4).map((port) => randomGrid(downlink, 4 * sender + port)),
  );
  const got = receive(downlink, senders, 3, () => grids, { antenna: 1 });
  const config = { numerology: downlink, senders, domain: "time", seed: 1 };
  const channel = createChannel(workspace, { ...config, gridStartsSeconds: "continuous" });
  const received = range(2).map(() => new Grid(workspace, downlink));
  channel.draw(0);
  channel.carry(2, grids, received);
  const places = downlink.windowStarts.flatMap((start) =>
    range(8).map((step) => start + 17 * step),
  );
  const errors = places.map((at) =>
    distance(got.at(2 * downlink.gridSamples + at), signalAt(downlink, [received[1]], at)),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-4);
  expect(mean(places.map((at) => power(got.at(at))))).toBeGreaterThan(0.5);
});

const sent = randomGrid(downlink, 0);
const clean = receive(
  downlink,
  [{ propagation: propagationWith({ fading: false }), powerDb: 0 }],
  1,
  () => [[sent]],
);

/** The gain of a flat channel at each sample. */
function gainsOf(settings, grids, seed) {
  const senders = [{ propagation: propagationWith(settings), powerDb: 0 }];
  const got = receive(downlink, senders, grids, () => [[sent]], { seed });
  return (sample) => {
    const own = clean.at(sample % clean.length);
    return times(times(got.at(sample), conjugate(own)), complex(1 / power(own)));
  };
}

fullOnly(test)("the fading has power 1 and Jakes' correlation, across the grids' borders", () => {
  // 2π · 383 Hz · τ is 1.203 at 0.5 ms, the first zero of J₀ at 1 ms, and 3.610 at 1.5 ms.
  const lags = [0, 960, 1920, 2880];
  const products = range(40).flatMap((seed) => {
    const gainAt = gainsOf({ dopplerHz: 383 }, 20, seed);
    return range(60).map((step) =>
      lags.map((lag) => times(gainAt(577 * step + lag), conjugate(gainAt(577 * step))).real),
    );
  });
  [1, 0.67, 0, -0.393].forEach((wanted, lag) =>
    expect(Math.abs(mean(products.map((row) => row[lag])) - wanted)).toBeLessThan(0.1),
  );
});

test.each([
  ["fading", { dopplerHz: 900 }],
  ["a train", { fading: false, dopplerHz: 750, train: DEFAULT_TRAIN }],
])("the gain of %s has no step between symbols or grids", (_, settings) => {
  const gainAt = gainsOf(settings, 4, 1);
  const steps = range(4 * clean.length - 1).map((at) => distance(gainAt(at), gainAt(at + 1)));
  const radians = (2 * Math.PI * settings.dopplerHz) / downlink.sampleRateHz;
  expect(Math.max(...steps)).toBeLessThan(3 * radians);
  expect(mean(steps)).toBeGreaterThan(0.3 * radians);
});

test("senders add with their powers, and antennas have their own noise at the SNR", () => {
  const propagation = propagationWith({ fading: false, receiveAntennas: 2 });
  const senders = [0, -10].map((powerDb) => ({ propagation, powerDb }));
  const [first, second] = range(2).map((antenna) => {
    const got = receive(downlink, senders, 5, () => [[sent], [sent]], { snrDb: 7, antenna });
    return range(got.length).map((at) => {
      const { real, imaginary } = times(clean.at(at % clean.length), complex(1 + Math.sqrt(0.1)));
      return complex(got.at(at).real - real, got.at(at).imaginary - imaginary);
    });
  });
  for (const noise of [first, second]) expect(mean(noise.map(power)) * 10 ** 0.7).toBeCloseTo(1, 1);
  const shared = mean(first.map((value, at) => times(value, conjugate(second[at])).real));
  expect(Math.abs(shared) * 10 ** 0.7).toBeLessThan(0.03);
});
