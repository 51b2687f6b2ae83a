import type { Numerology } from "../../ofdm/numerology.js";
import {
  type LteGridConfig,
  lteNumerology,
  SUBCARRIERS_PER_BLOCK,
  SYMBOLS_PER_SLOT,
} from "./numerology.js";

export interface CarrierConfig extends LteGridConfig {
  /** Physical cell identity, 0 to 503 (TS 36.211 6.11). */
  readonly cellId: number;
}

/** One direction of an LTE cell: its resource blocks and slots, on a numerology. */
export class Carrier implements CarrierConfig {
  readonly resourceBlocks: number;
  readonly cellId: number;
  readonly cyclicPrefix: CarrierConfig["cyclicPrefix"];
  readonly direction: CarrierConfig["direction"];
  readonly symbolsPerSlot: number;
  readonly numerology: Numerology;
  /** The subcarriers that `edgeBlocks` leaves out of the grid's middle. */
  private readonly omittedSubcarriers: number;

  constructor(config: CarrierConfig) {
    this.resourceBlocks = config.resourceBlocks;
    this.cellId = config.cellId;
    this.cyclicPrefix = config.cyclicPrefix;
    this.direction = config.direction;
    this.symbolsPerSlot = SYMBOLS_PER_SLOT[config.cyclicPrefix];
    this.numerology = lteNumerology(config);
    this.omittedSubcarriers =
      config.resourceBlocks * SUBCARRIERS_PER_BLOCK - this.numerology.subcarriers;
  }

  /** From a subcarrier's number on the whole carrier to that in the grid. `carrierSubcarrier` undoes it. */
  gridSubcarrier(subcarrier: number): number {
    return subcarrier < this.numerology.subcarriers / 2
      ? subcarrier
      : subcarrier - this.omittedSubcarriers;
  }

  carrierSubcarrier(gridSubcarrier: number): number {
    return (
      gridSubcarrier +
      (gridSubcarrier < this.numerology.subcarriers / 2 ? 0 : this.omittedSubcarriers)
    );
  }
}

/** A user's consecutive RBs, or channels of a mapping. */
export interface Allocation {
  readonly start: number;
  readonly count: number;
}
