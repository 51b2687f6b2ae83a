import { describe, expect, test } from "vitest";
import { createChannel } from "../../dist/channels/channel.js";
import { leakagePower } from "../../dist/channels/leakage.js";
import { fixedProfileTaps } from "../../dist/channels/profiles.js";
import { minus, phasor, sumOf, times } from "../../dist/phy/mathematics/complex.js";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { RandomStream } from "../../dist/phy/random/random-stream.js";
import { Grid } from "../../dist/phy/ofdm/grid.js";
import {
  carrierWith,
  largestDistance,
  mean,
  power,
  propagationWith,
  randomBits,
  range,
  valuesOf,
} from "../support/signals.js";

const workspace = new Workspace();
const decibels = (ratio) => 10 * Math.log10(ratio);
const errorPower = (actual, expected) =>
  mean(actual.map((value, at) => power(minus(value, expected[at]))));

/** Returns a function that sends a trial's random grid, and gives what was sent and what came. */
function createLink(carrier, settings, domain = "time") {
  const propagation = propagationWith(settings);
  const channel = createChannel(workspace, {
    numerology: carrier.numerology,
    senders: [{ propagation, powerDb: 0 }],
    domain,
    seed: 1,
    gridStartsSeconds: [0],
  });
  const [sent, received, response] = range(3).map(() => new Grid(workspace, carrier.numerology));
  const symbols = new RandomStream(workspace, 1, "test");
  return (trial) => {
    symbols.fillQpsk(sent.elements, trial);
    channel.draw(trial);
    channel.carry(0, [[sent]], [received]);
    channel.response(0, 0, 0, 0, response);
    return {
      sent: sent.elements,
      received: valuesOf(received.elements),
      response: valuesOf(response.elements),
    };
  };
}

/** y(t) = e^(2πj·f·t) Σ a x(t − τ), with x(t) of TS 36.211 6.12, sample by sample; then a plain DFT. */
function directlyReceived(carrier, sent, { taps, timingOffsetUs = 0, frequencyOffsetHz = 0 }) {
  const { fftSize, windowStarts, subcarriers, gridSamples, sampleRateHz } = carrier.numerology;
  const powers = taps.map(({ powerDb }) => 10 ** (powerDb / 10));
  const sentAt = (sample) => {
    const time = (sample + gridSamples) % gridSamples;
    const symbol = windowStarts.findIndex((start) => time < start + fftSize);
    return sumOf(subcarriers, (k) =>
      times(
        sent.at(symbol, k),
        phasor((carrier.numerology.frequencies[k] * (time - windowStarts[symbol])) / fftSize),
      ),
    );
  };
  const receivedAt = (sample) =>
    sumOf(taps.length, (tap) => {
      const delay = (taps[tap].delayNs * 1e-9 + timingOffsetUs * 1e-6) * sampleRateHz;
      const amplitude = Math.sqrt(powers[tap] / (taps.length * mean(powers)));
      // The offset's phase is zero in the middle of the subframe.
      const gain = phasor(frequencyOffsetHz * (sample / sampleRateHz - 0.5e-3), amplitude);
      return times(gain, sentAt(sample - delay + 1e-9));
    });
  return windowStarts.flatMap((start) => {
    const window = range(fftSize).map((sample) => receivedAt(start + sample));
    return range(subcarriers).map((k) =>
      sumOf(fftSize, (n) =>
        times(window[n], phasor((-carrier.numerology.frequencies[k] * n) / fftSize, 1 / fftSize)),
      ),
    );
  });
}

const SAMPLE_US = 1 / 1.92;
const oneTap = [{ delayNs: 0, powerDb: 0 }];
const echoAt = (samples) => [...oneTap, { delayNs: 1000 * SAMPLE_US * samples, powerDb: -3 }];

test.each([
  ["delays between samples", { taps: fixedProfileTaps("EVA") }],
  ["an echo beyond the prefix", { taps: echoAt(30) }],
  ["an echo of almost a symbol", { taps: echoAt(125) }],
  ["a late signal", { taps: echoAt(5), timingOffsetUs: 8 * SAMPLE_US }],
  ["an early signal", { taps: echoAt(5), timingOffsetUs: -7 * SAMPLE_US }],
  ["a frequency offset", { taps: fixedProfileTaps("EVA"), frequencyOffsetHz: 400 }],
  ["a large offset and a long echo", { taps: echoAt(30), frequencyOffsetHz: -7000 }],
  ["the extended prefix", { taps: echoAt(40), frequencyOffsetHz: 900, cyclicPrefix: "extended" }],
])(
  "the filter equals the direct sum to −55 dB, with %s",
  (_, { cyclicPrefix = "normal", ...settings }) => {
    const carrier = carrierWith({ cyclicPrefix });
    const { sent, received } = createLink(carrier, { ...settings, fading: false })(0);
    expect(decibels(errorPower(received, directlyReceived(carrier, sent, settings)))).toBeLessThan(
      -55,
    );
  },
);

function measuredLeakage(carrier, settings) {
  const send = createLink(carrier, settings);
  return mean(
    range(600).map((trial) => {
      const { sent, received, response } = send(trial);
      return errorPower(
        received,
        valuesOf(sent).map((symbol, at) => times(symbol, response[at])),
      );
    }),
  );
}

// The bound of Li and Cimini (2001) for the classical spectrum, which is tight at these speeds.
test.each([70, 300, 1000])("Doppler of %i Hz within the symbol leaks (π·fd·T)²/6", (dopplerHz) => {
  const leakage = measuredLeakage(carrierWith(), { taps: fixedProfileTaps("EVA"), dopplerHz });
  expect(Math.abs(decibels((leakage / ((Math.PI * dopplerHz) / 15_000) ** 2) * 6))).toBeLessThan(
    0.4,
  );
});

test.each([
  { dopplerHz: 500, frequencyOffsetHz: 700 },
  { taps: echoAt(20.4) },
  { taps: fixedProfileTaps("ETU"), timingOffsetUs: -2 },
])("the leakage that the receiver expects is the leakage there is: case %#", (settings) => {
  const carrier = carrierWith({ resourceBlocks: 9 });
  const expected = leakagePower(propagationWith(settings), carrier.numerology);
  expect(Math.abs(decibels(measuredLeakage(carrier, settings) / expected))).toBeLessThan(1);
});

test.each([6, 25, 110])(
  "on %i RB, both domains give one grid for a still channel within the prefix",
  (resourceBlocks) => {
    const carrier = carrierWith({ resourceBlocks });
    const settings = { taps: fixedProfileTaps("EVA"), timingOffsetUs: 1.3 };
    const [time, frequency] = ["time", "frequency"].map((domain) =>
      createLink(carrier, settings, domain)(3),
    );
    expect(largestDistance(time.received, frequency.received)).toBeLessThan(1e-5);
  },
);

describe("the uplink", () => {
  /** Sends QPSK on the outermost RBs, or on one in each slot, and gives what comes there. */
  function edgesReceived(carrier, hopping, settings) {
    const config = {
      numerology: carrier.numerology,
      domain: "time",
      seed: 1,
      gridStartsSeconds: [0],
    };
    const senders = [{ propagation: propagationWith(settings), powerDb: 0 }];
    const channel = createChannel(workspace, { ...config, senders });
    const [sent, received] = range(2).map(() => new Grid(workspace, carrier.numerology));
    const columns = range(24).map((at) =>
      at < 12 ? at : carrier.numerology.subcarriers - 24 + at,
    );
    const elements = range(carrier.numerology.symbols).flatMap((symbol) =>
      columns
        .filter((column) => !hopping || column < 12 === symbol < 7)
        .map((column) => carrier.numerology.element(symbol, column)),
    );
    randomBits(2 * elements.length).forEach((bit, at) => {
      sent.elements[at % 2 ? "real" : "imaginary"][elements[at >> 1]] =
        (1 - 2 * bit) * Math.SQRT1_2;
    });
    channel.draw(0);
    channel.carry(0, [[sent]], [received]);
    const values = valuesOf(received.elements);
    return elements.map((element) => values[element]);
  }

  test.each([
    ["a late echo", { taps: echoAt(30), frequencyOffsetHz: 400 }],
    ["an early signal", { taps: echoAt(5), timingOffsetUs: -7 * SAMPLE_US }],
  ])("equals the direct sum to −55 dB, with %s", (_, settings) => {
    const carrier = carrierWith({ direction: "uplink" });
    const { sent, received } = createLink(carrier, { ...settings, fading: false })(0);
    expect(decibels(errorPower(received, directlyReceived(carrier, sent, settings)))).toBeLessThan(
      -55,
    );
  });

  // The lower rate turns the leakage a little: at 7 µs it is itself about −14 dB.
  // With both edges in use at once, each hears a little more of the other than it should.
  test.each([
    [6, false, { dopplerHz: 300, timingOffsetUs: 3 }, -100],
    [25, true, { dopplerHz: 300 }, -45],
    [100, true, { dopplerHz: 300, frequencyOffsetHz: 200 }, -45],
    [50, true, { dopplerHz: 70, timingOffsetUs: 7 }, -30],
    [100, false, { dopplerHz: 300, frequencyOffsetHz: 200 }, -37],
  ])(
    "on the edges of %i RB alone is as on the whole carrier (one at a time: %s)",
    (resourceBlocks, hopping, settings, limitDb) => {
      const [whole, edges] = [undefined, 1].map((edgeBlocks) =>
        edgesReceived(carrierWith({ resourceBlocks, direction: "uplink", edgeBlocks }), hopping, {
          taps: fixedProfileTaps("ETU"),
          ...settings,
        }),
      );
      expect(decibels(errorPower(edges, whole) / mean(whole.map(power)))).toBeLessThan(limitDb);
    },
  );
});

test.each(["time", "frequency"])(
  "senders add up, each at its own power, in the %s domain",
  (domain) => {
    const carrier = carrierWith();
    const senders = [
      {
        propagation: propagationWith({ taps: fixedProfileTaps("ETU"), transmitAntennas: 2 }),
        powerDb: 0,
      },
      { propagation: propagationWith({ fading: false, frequencyOffsetHz: 100 }), powerDb: -6 },
    ];
    const channel = createChannel(workspace, {
      numerology: carrier.numerology,
      senders,
      domain,
      seed: 1,
      gridStartsSeconds: [0],
    });
    const [a, b, c, received] = range(4).map(() => new Grid(workspace, carrier.numerology));
    [a, b, c].forEach((grid, index) =>
      new RandomStream(workspace, 1, "test").fillQpsk(grid.elements, index),
    );
    channel.draw(0);
    const [first, second, both] = [
      [[a, b], []],
      [[], [c]],
      [[a, b], [c]],
    ].map((sent) => {
      channel.carry(0, sent, [received]);
      return valuesOf(received.elements);
    });
    expect(
      largestDistance(
        both.map((value, at) => minus(value, first[at])),
        second,
      ),
    ).toBeLessThan(1e-5);
    expect(decibels(mean(second.map(power)))).toBeCloseTo(-6, 1);
  },
);
