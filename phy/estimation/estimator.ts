import type { Carrier } from "../carrier.js";
import type { PilotSymbol } from "../downlink/cell-pilots.js";
import type { Complex } from "../mathematics/complex.js";
import type { ComplexMatrix } from "../memory/complex-matrix.js";

/** The long-term statistics that a receiver assumes. Both correlations are 1 at no distance. */
export interface ChannelStatistics {
  /** E[h(f + spacings · 15 kHz) h*(f)] */
  frequencyCorrelation(spacings: number): Complex;
  /** E[h(t + seconds) h*(t)] */
  timeCorrelation(seconds: number): number;
}

export interface EstimatorConfig {
  readonly carrier: Carrier;
  /** All have equally many pilots. */
  readonly pilots: readonly PilotSymbol[];
  /** The grid elements to estimate. */
  readonly elements: readonly number[];
  readonly statistics: ChannelStatistics;
}

/** An estimator set for one noise level. */
export interface TunedEstimator {
  /** The mean squared error expected at each element. */
  readonly errorVariances: Float32Array;
  /**
   * From one antenna's row of received pilots, each divided by its sent value, to its row of
   * channel estimates.
   */
  estimate(observations: ComplexMatrix, estimates: ComplexMatrix): void;
}

export interface ChannelEstimator {
  tune(noiseVariance: number): TunedEstimator;
}
