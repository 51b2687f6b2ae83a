/** How the samples are taken before the FFT. */
export interface FrontEndTuning {
  /** How much later the FFT windows start. A whole number. */
  windowShiftSamples: number;
  /** The frequency shift that is taken out within each window. The middle of a window keeps its phase. */
  frequencyShiftHz: number;
}

/** What a receiver can do with the samples that it has stored. */
export interface FrontEnd {
  /** Transforms the latest reception's samples again, and puts the result in its place. */
  retune(tuning: Readonly<FrontEndTuning>): void;
}
