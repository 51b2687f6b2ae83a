import type { HolePattern } from "../../mapping/hole-patterns.js";
import { tabulate } from "../../mathematics/lists.js";
import { Carrier, type CarrierConfig } from "../frame/carrier.js";

export const PILOT_SPACING = 6;

/** A cell's pilots in one subframe, and how the symbols that carry them pay for their power. */
export interface PilotConfig {
  /** v_shift, 0 to 5 (TS 36.211 6.10.1.2). */
  readonly shift: number;
  /** The power of one pilot. A 0 dB data element has 1, summed over all ports. */
  readonly power: number;
  /** By resource block, how many subcarriers of a pilot symbol are left empty. */
  readonly holes: readonly number[];
  readonly pattern: HolePattern;
  /** Whether the holes move with the shift, or stay where shift 0 has them. Default: true. */
  readonly holesFollow?: boolean;
  /** Whether one port's control region leaves a second port's pilot places empty. Default: true. */
  readonly controlHoles?: boolean;
  /** Whether the data of pilot symbols is scaled down to keep within the power budget. */
  readonly scalesData: boolean;
}

export interface DownlinkCarrierConfig extends Omit<CarrierConfig, "direction" | "edgeBlocks"> {
  /** OFDM symbols in the control region (TS 36.211 6.7). */
  readonly controlSymbols: number;
  /** The cell's antenna ports: 1 (default), 2 or 4 (6.10.1). */
  readonly ports?: number;
  /** Default: shifted by the cell id, of power 1, and not paid for. */
  readonly pilots?: PilotConfig;
}

/** A downlink subframe: a carrier with its control region, antenna ports and pilots. */
export class DownlinkCarrier extends Carrier implements DownlinkCarrierConfig {
  readonly controlSymbols: number;
  readonly ports: number;
  readonly pilots: PilotConfig;

  constructor(config: DownlinkCarrierConfig) {
    super({ ...config, direction: "downlink" });
    this.controlSymbols = config.controlSymbols;
    this.ports = config.ports ?? 1;
    this.pilots = config.pilots ?? {
      shift: config.cellId % PILOT_SPACING,
      power: 1,
      holes: tabulate(config.resourceBlocks, () => 0),
      pattern: "even",
      scalesData: false,
    };
  }
}
