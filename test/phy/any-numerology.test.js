// The core on OFDM systems that are drawn at random, and that no standard has.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createChannel } from "../../dist/channels/channel.js";
import { assumedStatistics } from "../../dist/channels/statistics.js";
import { BlockModem } from "../../dist/phy/coding/block-modem.js";
import { planCoding } from "../../dist/phy/coding/coding-plan.js";
import { CRC_POLYNOMIALS } from "../../dist/phy/coding/crc.js";
import { ConvolutionalCodec, Uncoded } from "../../dist/phy/coding/short-block-codecs.js";
import { TurboCodec } from "../../dist/phy/coding/turbo-codec.js";
import { isTransformSize } from "../../dist/phy/mathematics/sizes.js";
import { ComplexMatrix } from "../../dist/phy/memory/complex-matrix.js";
import { Workspace } from "../../dist/phy/memory/workspace.js";
import { meanSquaredDistance } from "../../dist/phy/mimo/antenna-rows.js";
import { createDetector } from "../../dist/phy/mimo/detectors.js";
import { Precoder } from "../../dist/phy/mimo/transmit-diversity.js";
import { BITS_PER_SYMBOL, Modulator } from "../../dist/phy/modulation/qam.js";
import { SpreadingTransform } from "../../dist/phy/modulation/transform-precoding.js";
import { Fft } from "../../dist/phy/ofdm/fft.js";
import { Grid, PortGrids, Waveform } from "../../dist/phy/ofdm/grid.js";
import { Numerology } from "../../dist/phy/ofdm/numerology.js";
import { Ofdm } from "../../dist/phy/ofdm/ofdm.js";
import { elementsOfPilots, Pilots } from "../../dist/phy/ofdm/pilots.js";
import { RandomStream } from "../../dist/phy/random/random-stream.js";
import { FrequencyCorrector } from "../../dist/phy/receiver/frequency-corrector.js";
import { LinearFilter } from "../../dist/phy/receiver/linear-filter.js";
import { WienerFilter } from "../../dist/phy/receiver/wiener-filter.js";
import { RadioPath } from "../../dist/sim/links/shared/radio/radio-path.js";
import {
  largestDistance,
  mean,
  power,
  propagationWith,
  randomBits,
  randomMatrix,
  range,
  valuesOf,
} from "../support/signals.js";

const workspace = new Workspace();
const SIZES = range(8193).filter((size) => size >= 8 && isTransformSize(size));
const NO_TOLERANCE = { timingToleranceUs: 0, frequencyToleranceHz: 0 };

const turned = ({ real, imaginary }, turns) => {
  const [cosine, sine] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
  return { real: real * cosine - imaginary * sine, imaginary: real * sine + imaginary * cosine };
};
const total = (values, scale = 1) => ({
  real: scale * values.reduce((sum, { real }) => sum + real, 0),
  imaginary: scale * values.reduce((sum, { imaginary }) => sum + imaginary, 0),
});

/** Any subcarriers of a small FFT, on its bins or between them, with any prefixes. */
const numerologies = fc.constantFrom(...SIZES.filter((size) => size <= 100)).chain((fftSize) =>
  fc
    .record({
      spacingHz: fc.constantFrom(1000, 15_000, 312_500),
      prefixSamples: fc.array(fc.nat(Math.floor(fftSize / 2)), { minLength: 1, maxLength: 6 }),
      bins: fc.subarray(range(fftSize - 1), { minLength: 4 }),
      shift: fc.constantFrom(0, 0.5),
    })
    .map(({ bins, shift, ...rest }) => {
      const frequencies = bins.map((bin) => bin - Math.floor(fftSize / 2) + shift);
      return new Numerology({ fftSize, frequencies, ...rest });
    }),
);

/** With pilot symbols of unequal length, and as few as one pilot. */
const withPilots = numerologies.chain((numerology) =>
  fc
    .subarray(range(numerology.symbols), { minLength: 1 })
    .chain((symbols) =>
      fc.tuple(
        ...symbols.map((symbol) =>
          fc
            .subarray(range(numerology.subcarriers), {
              minLength: 1,
              maxLength: numerology.subcarriers - 1,
            })
            .map((subcarriers) => ({ symbol, subcarriers })),
        ),
      ),
    )
    .map((pilots) => ({ numerology, pilots })),
);

const allElements = (numerology) =>
  range(numerology.symbols).flatMap((symbol) =>
    range(numerology.subcarriers).map((subcarrier) => numerology.element(symbol, subcarrier)),
  );

const randomGrid = (numerology) =>
  new Grid(
    workspace,
    numerology,
    randomMatrix(workspace, numerology.symbols, numerology.subcarriers),
  );

/** The OFDM signal at any time, in samples. The last symbol also comes before the first. */
function signalAt(numerology, { elements }, time) {
  const { fftSize, windowStarts, gridSamples, frequencies } = numerology;
  const within = (time + gridSamples) % gridSamples;
  const symbol = windowStarts.findIndex((start) => within < start + fftSize);
  const tones = frequencies.map((frequency, at) =>
    turned(elements.at(symbol, at), (frequency * (within - windowStarts[symbol])) / fftSize),
  );
  return total(tones, 1 / Math.sqrt(fftSize));
}

test("the FFT of every size is the DFT, and its inverse undoes it", () => {
  for (const size of SIZES) {
    const fft = new Fft(workspace, size);
    const [input, output, back] = range(3).map(() => randomMatrix(workspace, 1, size));
    const values = valuesOf(input);
    fft.forward(input, output);
    fft.inverse(output, back);
    const bins = size <= 64 ? range(size) : [1, Math.floor(0.37 * size), size - 1];
    const expected = bins.map((bin) =>
      total(values.map((value, at) => turned(value, -((bin * at) % size) / size))),
    );
    expect(
      largestDistance(
        bins.map((bin) => output.at(0, bin)),
        expected,
      ),
      `${size}`,
    ).toBeLessThan(2e-5 * Math.sqrt(size));
    expect(
      largestDistance(
        valuesOf(back).map((value) => total([value], 1 / size)),
        values,
      ),
    ).toBeLessThan(1e-5);
  }
});

test("the modulator gives the sum of the subcarriers, and the demodulator the grid", () => {
  fc.assert(
    fc.property(numerologies, (numerology) => {
      const [grid, back] = [randomGrid(numerology), new Grid(workspace, numerology)];
      const [ofdm, waveform] = [
        new Ofdm(workspace, numerology),
        new Waveform(workspace, numerology),
      ];
      ofdm.modulate(grid, waveform);
      ofdm.demodulate(waveform, back);
      const expected = range(numerology.gridSamples).map((time) =>
        signalAt(numerology, grid, time),
      );
      expect(largestDistance(valuesOf(waveform.samples), expected)).toBeLessThan(1e-5);
      const byIndex = allElements(numerology).map((element) => back.elements.at(0, element));
      expect(largestDistance(byIndex, valuesOf(grid.elements))).toBeLessThan(1e-5);
    }),
    { numRuns: 60 },
  );
});

test("the channel is the sum of its paths, also beyond the prefix and with a frequency offset", () => {
  const share = fc.integer({ min: -40, max: 90 });
  fc.assert(
    fc.property(
      numerologies,
      share,
      share,
      fc.constantFrom(0, 0.1),
      (numerology, first, second, offset) => {
        const { fftSize, sampleRateHz, spacingHz, windowStarts, gridSamples, frequencies } =
          numerology;
        const delays = [first, second].map((percent) => Math.round((percent * fftSize) / 100));
        const taps = delays.map((delay) => ({ delayNs: (1e9 * delay) / sampleRateHz, powerDb: 0 }));
        const propagation = propagationWith({
          taps,
          fading: false,
          frequencyOffsetHz: offset * spacingHz,
        });
        const senders = [{ propagation, powerDb: 0 }];
        const channel = createChannel(workspace, {
          numerology,
          senders,
          domain: "time",
          seed: 1,
          gridStartsSeconds: [0],
        });
        const [sent, received] = [randomGrid(numerology), new Grid(workspace, numerology)];
        channel.draw(0);
        channel.carry(0, [[sent]], [received]);
        const expected = windowStarts.flatMap((start) => {
          const samples = range(fftSize).map((sample) => {
            const paths = delays.map((delay) => signalAt(numerology, sent, start + sample - delay));
            return turned(
              total(paths, Math.SQRT1_2),
              (offset * (start + sample - gridSamples / 2)) / fftSize,
            );
          });
          return frequencies.map((frequency) =>
            total(
              samples.map((value, sample) => turned(value, (-frequency * sample) / fftSize)),
              1 / Math.sqrt(fftSize),
            ),
          );
        });
        expect(largestDistance(valuesOf(received.elements), expected)).toBeLessThan(5e-3);
      },
    ),
    { numRuns: 60 },
  );
});

/** A transmitter, the air and a receiver, with data on all elements but the pilots. */
function linkOn({ numerology, pilots: pattern }, { estimator, modulation, snrDb, ...way }) {
  const taken = elementsOfPilots(numerology, pattern);
  const layout = {
    elements: allElements(numerology).filter((element) => !taken.includes(element)),
  };
  // Pilots with a regular phase would all get the same leakage from each other.
  const values = valuesOf(randomMatrix(workspace, 1, taken.length)).map(({ real }) =>
    turned({ real: 1, imaginary: 0 }, real),
  );
  const pilots = new Pilots(workspace, {
    numerology,
    pattern: [pattern],
    power: 1,
    sequences: [[values]],
  });
  const shape = { numerology, ports: 1 };
  const [grids, precoder] = [
    new PortGrids(workspace, shape),
    new Precoder(workspace, shape, layout),
  ];
  const codedBits = layout.elements.length * BITS_PER_SYMBOL[modulation];
  const modem = new BlockModem(
    workspace,
    new Uncoded(workspace, { payloadBits: codedBits, codedBits }),
    modulation,
  );
  const noScrambling = workspace.bits(codedBits);
  const radio = new RadioPath(workspace, {
    settings: { channel: { domain: "time" }, receiver: { estimator, ...NO_TOLERANCE } },
    numerology,
    senders: [{ propagation: propagationWith(way), powerDb: 0 }],
    contents: [{ layouts: [layout], pilots }],
    seed: 1,
    gridStartsSeconds: [0],
    noiseVariances: [10 ** (-snrDb / 10)],
  });
  const payloads = new RandomStream(workspace, 1, "payload");
  const bitErrorRate = (trial) => {
    payloads.fillBits(modem.payload, trial);
    modem.encode();
    precoder.place(modem.modulate(0, 0, noScrambling), grids);
    pilots.place(0, grids.ports);
    radio.air.draw(trial);
    radio.air.carry(trial, 0, 0, [grids.ports]);
    modem.reset();
    modem.decode(0, noScrambling, radio.receive(0, 0)[0]);
    return modem.bitErrors() / codedBits;
  };
  return { radio, bitErrorRate, codedBits };
}

describe("a whole link", () => {
  test("has QPSK's bit error rate on AWGN", () => {
    fc.assert(
      fc.property(withPilots, (system) => {
        const { bitErrorRate, codedBits } = linkOn(system, {
          estimator: "ideal",
          modulation: "QPSK",
          snrDb: 0,
          fading: false,
        });
        // Q(1), from 20,000 bits or more, within four standard errors.
        expect(
          Math.abs(mean(range(Math.ceil(20_000 / codedBits)).map(bitErrorRate)) - 0.15866),
        ).toBeLessThan(0.0104);
      }),
      { numRuns: 20 },
    );
  });

  test("brings any constellation through flat fading, with any estimator and pilots", () => {
    const choices = fc.record({
      estimator: fc.constantFrom("ideal", "ls", "lmmse"),
      modulation: fc.constantFrom(...Object.keys(BITS_PER_SYMBOL)),
    });
    fc.assert(
      fc.property(withPilots, choices, (system, choice) => {
        const { bitErrorRate } = linkOn(system, { ...choice, snrDb: 70, receiveAntennas: 2 });
        expect([0, 1].map(bitErrorRate)).toEqual([0, 0]);
      }),
      { numRuns: 80 },
    );
  });

  test("does so with practical too, on any comb of pilots, or refuses too few of them", () => {
    const comb = fc.record({
      every: fc.integer({ min: 1, max: 6 }),
      stagger: fc.nat(3),
      dcNull: fc.boolean(),
    });
    let received = 0;
    fc.assert(
      fc.property(
        withPilots,
        comb,
        ({ numerology: any, pilots: given }, { every, stagger, dcNull }) => {
          const frequencies = range(any.fftSize - 2)
            .map((bin) => bin + 1 - Math.floor(any.fftSize / 2))
            .filter((bin) => bin !== 0 || !dcNull);
          const numerology = new Numerology({ ...any, frequencies, sampledFrequencies: undefined });
          const pilots = given.map(({ symbol }, index) => ({
            symbol,
            subcarriers: range(numerology.subcarriers).filter(
              (subcarrier) => (subcarrier + index * stagger) % every === 0,
            ),
          }));
          fc.pre(pilots.every(({ subcarriers }) => subcarriers.length > 0));
          fc.pre(every > 1 || pilots.length < numerology.symbols);
          const way = {
            estimator: "practical",
            modulation: "64QAM",
            snrDb: 70,
            receiveAntennas: 2,
          };
          let link;
          try {
            link = linkOn({ numerology, pilots }, way);
          } catch (error) {
            expect(error.message).toContain("evenly spaced pilots");
            return;
          }
          expect([0, 1].map(link.bitErrorRate)).toEqual([0, 0]);
          received++;
        },
      ),
      { numRuns: 60 },
    );
    expect(received).toBeGreaterThan(30);
  });

  test.each(["ls", "lmmse"])("%s has the error that it predicts", (estimator) => {
    fc.assert(
      fc.property(withPilots, (system) => {
        const { spacingHz, sampleRateHz, prefixSamples } = system.numerology;
        const taps = [0, Math.min(...prefixSamples, 2)].map((delay) => ({
          delayNs: (1e9 * delay) / sampleRateHz,
          powerDb: 0,
        }));
        const { radio, bitErrorRate } = linkOn(system, {
          estimator,
          modulation: "QPSK",
          snrDb: 15,
          taps,
          dopplerHz: 0.02 * spacingHz,
        });
        const [receiver] = radio.receivers;
        const errors = range(400).map((trial) => {
          bitErrorRate(trial);
          return meanSquaredDistance(receiver.estimates, radio.air.trueGains());
        });
        const [predicted] = receiver.knowledge.estimator.tune(10 ** -1.5).errorVariances;
        expect(Math.abs(mean(errors) / mean([...predicted]) - 1)).toBeLessThan(0.2);
      }),
      { numRuns: 12 },
    );
  });
});

test.each([
  ["256QAM", 170],
  ["1024QAM", 682],
])("%s is the formula of TS 38.211 5.1, with power 1", (modulation, squaredScale) => {
  const width = BITS_PER_SYMBOL[modulation];
  const labels = range(2 ** width).map((point) =>
    Array.from(point.toString(2).padStart(width, "0"), Number),
  );
  const symbols = ComplexMatrix.zeros(workspace, 1, labels.length);
  new Modulator(workspace, modulation).modulate(workspace.bitsFrom(labels.flat()), symbols);
  const level = (bits, axis) => {
    const [a, b, c, d, e] = bits.filter((_, at) => at % 2 === axis).map((bit) => 1 - 2 * bit);
    return (
      (width === 8 ? a * (8 - b * (4 - c * (2 - d))) : a * (16 - b * (8 - c * (4 - d * (2 - e))))) /
      Math.sqrt(squaredScale)
    );
  };
  const expected = labels.map((bits) => ({ real: level(bits, 0), imaginary: level(bits, 1) }));
  expect(largestDistance(valuesOf(symbols), expected)).toBeLessThan(1e-6);
  expect(mean(valuesOf(symbols).map(power))).toBeCloseTo(1, 5);
});

test.each([
  ["convolutional", (config) => new ConvolutionalCodec(workspace, config)],
  ["uncoded", (config) => new Uncoded(workspace, config)],
  [
    "turbo",
    (config) =>
      new TurboCodec(workspace, planCoding({ ...config, crc: true, bitsPerSymbol: 2 }), 8),
  ],
])("the %s codec combines transmissions, and tells a failed CRC", (_, create) => {
  const codec = create({ payloadBits: 40, crc: CRC_POLYNOMIALS["24A"], codedBits: 192 });
  const [input, coded, noScrambling] = [
    workspace.bitsFrom(randomBits(codec.inputBits)),
    workspace.bits(192),
    workspace.bits(192),
  ];
  codec.encode(input);
  codec.rateMatch(0, coded);
  const flips = randomBits(192, 2);
  const softBits = (level) =>
    workspace.floatsFrom([...coded].map((bit, at) => (1 - 2 * bit) * level(flips[at])));
  const passes = (level) => codec.decode(0, softBits(level), noScrambling);
  codec.reset();
  // Each transmission has half of its bits wrong, and their sum has none.
  expect([passes((flip) => (flip ? 3 : -2)), passes((flip) => (flip ? -2 : 3))]).toEqual([
    false,
    true,
  ]);
  expect([...codec.decisions.subarray(0, 40)]).toEqual([...input.subarray(0, 40)]);
});

describe("a block refuses a size that it cannot do:", () => {
  const plain = {
    fftSize: 16,
    spacingHz: 1000,
    prefixSamples: [4, 4],
    frequencies: [-3, -2, -1, 1, 2],
  };
  const numerology = new Numerology(plain);
  const statistics = assumedStatistics(propagationWith(), NO_TOLERANCE);
  const pilots = [{ symbol: 0, subcarriers: [0, 2] }];
  const filter = { numerology, pilots, elements: [1], statistics };

  test.each([
    ["an FFT with a factor of 7", () => new Fft(workspace, 56)],
    ["an FFT of 4 points", () => new Fft(workspace, 4)],
    [
      "subcarriers beyond half the sample rate",
      () => new Numerology({ ...plain, frequencies: [0, 8] }),
    ],
    ["subcarriers on and between bins", () => new Numerology({ ...plain, frequencies: [0, 1.5] })],
    ["a prefix of half a sample", () => new Numerology({ ...plain, prefixSamples: [0.5] })],
    ["no pilots", () => new LinearFilter(workspace, { ...filter, pilots: [] })],
    [
      "a pilot outside the grid",
      () => new WienerFilter(workspace, { ...filter, pilots: [{ symbol: 0, subcarriers: [5] }] }),
    ],
    [
      "an element in a row's padding",
      () => new WienerFilter(workspace, { ...filter, elements: [6] }),
    ],
    [
      "frequency correction on one pilot symbol",
      () =>
        new FrequencyCorrector(workspace, { ...filter, pattern: [pilots], dopplerShiftsHz: [0] }),
    ],
    [
      "diversity on three ports",
      () => new Precoder(workspace, { numerology, ports: 3 }, { elements: [0, 1] }),
    ],
    [
      "diversity on an odd number of elements",
      () => createDetector(workspace, { ports: 2, antennas: 1, layout: { elements: [0] } }),
    ],
    ["DFT spreading of 14 symbols", () => new SpreadingTransform(workspace, 12, 14, "forward")],
    [
      "a convolutional block of 6 bits",
      () => new ConvolutionalCodec(workspace, { payloadBits: 6, codedBits: 18 }),
    ],
    [
      "bits that fill no whole symbol",
      () =>
        new BlockModem(workspace, new Uncoded(workspace, { payloadBits: 9, codedBits: 9 }), "QPSK"),
    ],
  ])("%s", (_, create) => expect(create).toThrow(RangeError));
});
