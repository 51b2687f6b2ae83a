import type { Complex } from "../mathematics/complex.js";
import { checkSize } from "../mathematics/sizes.js";
import type { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Numerology } from "../ofdm/numerology.js";
import { checkPilots, type PilotSymbol } from "../ofdm/pilots.js";

// A filter takes one antenna's pilots of one port to its channel at the elements that carry data.

/** The long-term statistics that a receiver assumes. Both correlations are 1 at no distance. */
export interface ChannelStatistics {
  /** E[h(f + hertz) h*(f)] */
  frequencyCorrelation(hertz: number): Complex;
  /** E[h(t + seconds) h*(t)] */
  timeCorrelation(seconds: number): number;
}

export interface PilotFilterConfig {
  readonly numerology: Numerology;
  readonly pilots: readonly PilotSymbol[];
  /** The grid elements to estimate. */
  readonly elements: readonly number[];
  readonly statistics: ChannelStatistics;
}

/** A filter as set for one noise level. */
export interface TunedFilter {
  /** The mean squared error expected at each element. */
  readonly errorVariances: Float32Array;
  /**
   * From one antenna's row of received pilots, each divided by its sent value, to its row of
   * channel estimates.
   */
  estimate(observations: ComplexMatrix, estimates: ComplexMatrix): void;
}

export interface PilotFilter {
  tune(noiseVariance: number): TunedFilter;
}

export function checkFilterConfig({ numerology, pilots, elements }: PilotFilterConfig): void {
  checkPilots(numerology, pilots);
  checkSize(
    elements.length > 0 && elements.every((element) => numerology.has(element)),
    "a filter needs elements within the grid",
  );
}
