import { tabulate } from "../mathematics/lists.js";
import { checkSize } from "../mathematics/sizes.js";
import { sum } from "../mathematics/sums.js";
import { wholeVectors } from "../memory/complex-matrix.js";
import { checkFftSize } from "./fft.js";

export interface NumerologyConfig {
  /** A product of 2, 3 and 5, from 8 to 8192. */
  readonly fftSize: number;
  readonly spacingHz: number;
  /** By OFDM symbol, the length of its cyclic prefix. */
  readonly prefixSamples: readonly number[];
  /**
   * By subcarrier and rising, its distance from the centre in spacings. All are whole numbers, or all
   * lie halfway between. A DC null is a gap in this list.
   */
  readonly frequencies: readonly number[];
  /**
   * Where the subcarriers lie in the waveform, if parts of a wide band are mixed closer together to
   * lower the sample rate. The channel still acts at `frequencies`, which are the default.
   */
  readonly sampledFrequencies?: readonly number[];
}

/** The sizes and timing of an OFDM grid, which is symbols × subcarriers. It knows no standard. */
export class Numerology implements NumerologyConfig {
  readonly fftSize: number;
  readonly spacingHz: number;
  readonly prefixSamples: readonly number[];
  readonly frequencies: readonly number[];
  readonly sampledFrequencies: readonly number[];
  readonly symbols: number;
  readonly subcarriers: number;
  /** From an element to that of the next symbol. Rows are padded to whole SIMD vectors. */
  readonly pitch: number;
  /** Whether the subcarriers lie half a spacing off the FFT's bins. */
  readonly isHalfShifted: boolean;
  readonly sampleRateHz: number;
  /** The length of one grid's waveform. */
  readonly gridSamples: number;
  readonly gridSeconds: number;
  /** By symbol, the first sample after its prefix. */
  readonly windowStarts: readonly number[];

  constructor(config: NumerologyConfig) {
    const {
      fftSize,
      spacingHz,
      prefixSamples,
      frequencies,
      sampledFrequencies = frequencies,
    } = config;
    this.fftSize = fftSize;
    this.spacingHz = spacingHz;
    this.prefixSamples = prefixSamples;
    this.frequencies = frequencies;
    this.sampledFrequencies = sampledFrequencies;
    this.symbols = prefixSamples.length;
    this.subcarriers = frequencies.length;
    this.pitch = wholeVectors(this.subcarriers);
    this.isHalfShifted = !Number.isInteger(sampledFrequencies[0]);
    this.sampleRateHz = fftSize * spacingHz;
    this.gridSamples = this.symbols * fftSize + sum(prefixSamples);
    this.gridSeconds = this.gridSamples / this.sampleRateHz;
    this.windowStarts = tabulate(
      this.symbols,
      (symbol) => symbol * fftSize + sum(prefixSamples.slice(0, symbol + 1)),
    );
    this.check();
  }

  /** A resource element's index in a grid. */
  element(symbol: number, subcarrier: number): number {
    return symbol * this.pitch + subcarrier;
  }

  symbolOf(element: number): number {
    return Math.floor(element / this.pitch);
  }

  subcarrierOf(element: number): number {
    return element % this.pitch;
  }

  has(element: number): boolean {
    return (
      Number.isInteger(element) &&
      element >= 0 &&
      this.symbolOf(element) < this.symbols &&
      this.subcarrierOf(element) < this.subcarriers
    );
  }

  /** From the grid's start to the middle of a symbol's FFT window. */
  symbolCentreSeconds(symbol: number): number {
    return (this.windowStarts[symbol] + (this.fftSize - 1) / 2) / this.sampleRateHz;
  }

  private check(): void {
    const { fftSize, prefixSamples, frequencies, sampledFrequencies: sampled } = this;
    const rises = (values: readonly number[]): boolean =>
      values.every((value, index) => index === 0 || value > values[index - 1]);
    checkFftSize(fftSize);
    checkSize(this.spacingHz > 0, "the subcarrier spacing must be above 0");
    checkSize(this.symbols > 0 && this.subcarriers > 0, "a grid needs a symbol and a subcarrier");
    checkSize(
      prefixSamples.every((length) => Number.isInteger(length) && length >= 0 && length <= fftSize),
      `a prefix must be 0 to ${fftSize} whole samples`,
    );
    checkSize(
      sampled.length === frequencies.length && rises(frequencies) && rises(sampled),
      "the subcarriers' frequencies must rise",
    );
    checkSize(
      sampled.every((value) => Number.isInteger(value - (this.isHalfShifted ? 0.5 : 0))),
      "the subcarriers must all lie on FFT bins, or all halfway between",
    );
    checkSize(
      sampled.every((value) => value >= -fftSize / 2 && value < fftSize / 2),
      `the subcarriers do not fit an FFT of ${fftSize} points`,
    );
  }
}
