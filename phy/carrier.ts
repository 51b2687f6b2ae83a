import { sum, tabulate } from "./mathematics/sequences.js";

export const SUBCARRIER_SPACING_HZ = 15_000;
export const SUBCARRIERS_PER_BLOCK = 12;
export const PILOT_SPACING = 6;
export const SUBFRAME_SECONDS = 1e-3;
export const SUBFRAMES_PER_FRAME = 10;
/** Leaves a guard band between the highest subcarrier and half the sample rate. */
const LARGEST_OCCUPANCY = 0.9;
/** The smallest size whose prefixes are whole samples. */
const SMALLEST_FFT_SIZE = 128;
/** Where the middle of a carrier is left out, its edges stay at least this many bins apart. */
const EDGE_SEPARATION_BINS = 40;

const powerOfTwoFrom = (least: number): number => 2 ** Math.ceil(Math.log2(least));

export const HOLE_PATTERNS = ["even", "second-port", "apart"] as const;
export type HolePattern = (typeof HOLE_PATTERNS)[number];

/** A cell's pilots in one subframe, and how the symbols that carry them pay for their power. */
export interface PilotConfig {
  /** v_shift, 0 to 5 (TS 36.211 6.10.1.2). */
  readonly shift: number;
  /** Of one pilot, where a 0 dB data element has 1 on all ports together. */
  readonly power: number;
  /** By resource block, the subcarriers that carry nothing. */
  readonly holes: readonly number[];
  readonly pattern: HolePattern;
  /** Whether data is sent as much weaker as the budget asks. */
  readonly scalesData: boolean;
}

export interface CarrierConfig {
  /** N_RB, 6 to 110 (TS 36.211 6.2.1). */
  readonly resourceBlocks: number;
  /** Physical cell identity, 0 to 503 (6.11). */
  readonly cellId: number;
  /** OFDM symbols in the control region (6.7). */
  readonly controlSymbols: number;
  /** 14 or 12 symbols a subframe (6.12). */
  readonly cyclicPrefix: "normal" | "extended";
  /** The cell's antenna ports: 1 (default), 2 or 4 (6.10.1). */
  readonly ports?: number;
  /** Uplink subcarriers lie half a spacing off the centre (5.6). Default: downlink. */
  readonly direction?: "downlink" | "uplink";
  /**
   * For a signal at the band edges alone: the grid has only this many resource blocks of each.
   * They keep their true frequencies, but are mixed closer together and sampled at a lower rate.
   */
  readonly edgeBlocks?: number;
  /** Default: shifted by the cell id, of power 1, and not paid for. */
  readonly pilots?: PilotConfig;
}

/** A carrier's resource grid and timing. A grid is symbols × subcarriers. */
export class Carrier implements CarrierConfig {
  readonly resourceBlocks: number;
  readonly cellId: number;
  readonly controlSymbols: number;
  readonly cyclicPrefix: "normal" | "extended";
  readonly ports: number;
  readonly direction: "downlink" | "uplink";
  readonly pilots: PilotConfig;
  /** Those in the grid, and those left out of its middle. */
  readonly subcarriers: number;
  readonly omittedSubcarriers: number;
  /** The FFT bins that stand for the omitted subcarriers. */
  readonly gapBins: number;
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
    this.ports = config.ports ?? 1;
    this.direction = config.direction ?? "downlink";
    this.pilots = config.pilots ?? {
      shift: config.cellId % PILOT_SPACING,
      power: 1,
      holes: tabulate(config.resourceBlocks, () => 0),
      pattern: "even",
      scalesData: false,
    };
    const all = config.resourceBlocks * SUBCARRIERS_PER_BLOCK;
    this.subcarriers = Math.min(all, 2 * (config.edgeBlocks ?? Infinity) * SUBCARRIERS_PER_BLOCK);
    this.omittedSubcarriers = all - this.subcarriers;
    this.symbolsPerSlot = normal ? 7 : 6;
    this.symbols = 2 * this.symbolsPerSlot;
    const wholeSize = powerOfTwoFrom(all / LARGEST_OCCUPANCY);
    const edgeSize = powerOfTwoFrom(
      Math.max(this.subcarriers + 2 * EDGE_SEPARATION_BINS, SMALLEST_FFT_SIZE),
    );
    const narrowed = this.omittedSubcarriers > 0 && edgeSize < wholeSize;
    this.fftSize = narrowed ? edgeSize : wholeSize;
    this.gapBins = Math.min(
      this.omittedSubcarriers,
      narrowed ? (edgeSize - this.subcarriers) / 2 : Infinity,
    );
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

  /** The grid's subcarrier for one of the whole carrier. The next method is the reverse. */
  gridSubcarrier(subcarrier: number): number {
    return subcarrier < this.subcarriers / 2 ? subcarrier : subcarrier - this.omittedSubcarriers;
  }

  carrierSubcarrier(gridSubcarrier: number): number {
    return gridSubcarrier + (gridSubcarrier < this.subcarriers / 2 ? 0 : this.omittedSubcarriers);
  }

  /** A grid subcarrier's distance from the centre, in spacings. The downlink skips 0 (6.12). */
  frequencyIndex(subcarrier: number): number {
    const offset = subcarrier - this.subcarriers / 2 + 0.5;
    const outward = (this.omittedSubcarriers + (this.direction === "downlink" ? 1 : 0)) / 2;
    return offset + Math.sign(offset) * outward;
  }

  /** From the subframe's start to the middle of a symbol's FFT window. */
  symbolCentreSeconds(symbol: number): number {
    return (this.windowStarts[symbol] + (this.fftSize - 1) / 2) / this.sampleRateHz;
  }
}
