import { sum, tabulate } from "./mathematics/sequences.js";

export const SUBCARRIER_SPACING_HZ = 15_000;
export const SUBCARRIERS_PER_BLOCK = 12;
export const SUBFRAME_SECONDS = 1e-3;
export const SUBFRAMES_PER_FRAME = 10;
/** Leaves a guard band between the highest subcarrier and half the sample rate. */
const LARGEST_OCCUPANCY = 0.9;

export interface CarrierConfig {
  /** N_RB, 6 to 110 (TS 36.211 6.2.1). */
  readonly resourceBlocks: number;
  /** Physical cell identity, 0 to 503 (6.11). */
  readonly cellId: number;
  /** OFDM symbols in the control region (6.7). */
  readonly controlSymbols: number;
  /** 14 or 12 symbols a subframe (6.12). */
  readonly cyclicPrefix: "normal" | "extended";
}

/** A downlink carrier's resource grid and timing. A grid is symbols × subcarriers. */
export class Carrier implements CarrierConfig {
  readonly resourceBlocks: number;
  readonly cellId: number;
  readonly controlSymbols: number;
  readonly cyclicPrefix: "normal" | "extended";
  readonly subcarriers: number;
  readonly symbolsPerSlot: number;
  readonly symbols: number;
  readonly fftSize: number;
  readonly sampleRateHz: number;
  readonly subframeSamples: number;
  /** By symbol (TS 36.211 Table 6.12-1). */
  readonly prefixSamples: readonly number[];
  /** By symbol, the first sample after its prefix. */
  readonly windowStarts: readonly number[];

  constructor(config: CarrierConfig) {
    const normal = config.cyclicPrefix === "normal";
    this.resourceBlocks = config.resourceBlocks;
    this.cellId = config.cellId;
    this.controlSymbols = config.controlSymbols;
    this.cyclicPrefix = config.cyclicPrefix;
    this.subcarriers = config.resourceBlocks * SUBCARRIERS_PER_BLOCK;
    this.symbolsPerSlot = normal ? 7 : 6;
    this.symbols = 2 * this.symbolsPerSlot;
    this.fftSize = 2 ** Math.ceil(Math.log2(this.subcarriers / LARGEST_OCCUPANCY));
    this.sampleRateHz = this.fftSize * SUBCARRIER_SPACING_HZ;
    this.subframeSamples = this.sampleRateHz / 1000;
    this.prefixSamples = tabulate(this.symbols, (symbol) => {
      const of2048 = !normal ? 512 : symbol % this.symbolsPerSlot === 0 ? 160 : 144;
      return (of2048 * this.fftSize) / 2048;
    });
    this.windowStarts = tabulate(
      this.symbols,
      (symbol) => symbol * this.fftSize + sum(this.prefixSamples.slice(0, symbol + 1)),
    );
  }

  /** A resource element's index in a grid. */
  element(symbol: number, subcarrier: number): number {
    return symbol * this.subcarriers + subcarrier;
  }

  symbolOf(element: number): number {
    return Math.floor(element / this.subcarriers);
  }

  subcarrierOf(element: number): number {
    return element % this.subcarriers;
  }

  /** A subcarrier's distance from the centre, in spacings. The centre itself is unused (6.12). */
  frequencyIndex(subcarrier: number): number {
    const offset = subcarrier - this.subcarriers / 2;
    return offset < 0 ? offset : offset + 1;
  }

  /** From the subframe's start to the middle of a symbol's FFT window. */
  symbolCentreSeconds(symbol: number): number {
    return (this.windowStarts[symbol] + (this.fftSize - 1) / 2) / this.sampleRateHz;
  }
}
