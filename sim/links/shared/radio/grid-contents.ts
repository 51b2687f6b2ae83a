import type { Pilots } from "../../../../phy/ofdm/pilots.js";
import type { Interference } from "../../../../phy/receiver/element-weights.js";
import type { PowerRatioMeter } from "../../../../phy/receiver/power-ratio-meter.js";
import type { ReceiverShape } from "../../../../phy/receiver/receiver.js";

/** What a receiver is to find in a grid. */
export interface GridContents extends Pick<ReceiverShape, "layouts" | "dataPowers"> {
  readonly pilots: Pilots;
  /** Default: none. */
  readonly interference?: Interference;
  /** By other transmitter, its part of `interference.onData`. */
  readonly interferenceBySender?: readonly (readonly number[])[];
  /** The mean power that other transmitters bring to an element of the whole grid. Default: 0. */
  readonly neighbourPower?: number;
  /** The true `dataPowers`, which the receiver may not know. */
  readonly sentPowers?: readonly number[];
  /** In place of `dataPowers`: it measures them on the first layout's symbols. */
  readonly ratioMeter?: PowerRatioMeter;
}
