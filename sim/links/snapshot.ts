// A look into one subframe, for waveforms and the report's pictures.
import type { Channel } from "../../channels/channel.js";
import type { Carrier } from "../../phy/carrier.js";
import type { CombinedSymbols } from "../../phy/combiner.js";
import type { Grid } from "../../phy/subframe.js";
import type { Experiment } from "../engine/batch.js";

/** It is valid until its link is used again. */
export interface Snapshot {
  readonly carrier: Carrier;
  /** Its number in the frame, and its place in the trial. */
  readonly subframe: number;
  readonly subframeIndex: number;
  /** By port, what the cell sent, or its users together. */
  readonly sent: readonly Grid[];
  /** Its first sender is the wanted one. */
  readonly channel: Channel;
  readonly symbols?: CombinedSymbols;
}

/** A link on a carrier. */
export interface RadioLink extends Experiment {
  /** Sends and receives a subframe of a trial, with plain sampling. */
  snapshot(trial: number, point: number): Snapshot;
}
