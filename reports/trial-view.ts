// One trial's signals, as a report draws them.

/** Levels in dB against frequency from the carrier's centre. A gap has `null`. */
export interface Levels {
  readonly frequenciesMhz: readonly number[];
  readonly levelsDb: readonly (number | null)[];
}

export interface SignalView {
  /** The variant's, with the value of the sweep. */
  readonly name: string;
  /** The equalised symbols. Link `pucch` has none. */
  readonly constellation?: {
    readonly real: readonly number[];
    readonly imaginary: readonly number[];
  };
  /** Of the first transmit antenna. 0 dB is the level of a band that is full of elements of power 1. */
  readonly spectrum: Levels;
  /** By receive antenna: the true channel from the first transmit antenna, in the first OFDM symbol. */
  readonly responses: readonly Levels[];
}

export interface TrialView {
  readonly trial: number;
  readonly snrDb: number;
  readonly signals: readonly SignalView[];
}
