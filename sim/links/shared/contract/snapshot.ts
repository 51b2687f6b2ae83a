// A look into one grid of a trial, for waveforms and the report's pictures.
import type { Channel } from "../../../../channels/channel.js";
import type { CombinedSymbols } from "../../../../phy/modulation/combined-symbols.js";
import type { Grid } from "../../../../phy/ofdm/grid.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import type { Experiment } from "../../../engine/batch.js";

/** It is valid until its link is used again. */
export interface Snapshot {
  readonly numerology: Numerology;
  /** Where the link samples only a part of the band: the numerology of all of it. */
  readonly wholeBand?: Numerology;
  /** The number of the grid's pilot sequence, and the grid's place in the trial. */
  readonly subframe: number;
  readonly gridIndex: number;
  /** By port, what the transmitter sent, or all users together. */
  readonly sent: readonly Grid[];
  /** Its first sender is the wanted one. */
  readonly channel: Channel;
  readonly symbols?: CombinedSymbols;
}

/** A link over the air. */
export interface RadioLink extends Experiment {
  /** Sends and receives one grid of a trial, with plain sampling. */
  snapshot(trial: number, point: number): Snapshot;
}
