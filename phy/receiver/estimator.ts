// The contract of channel estimators. Each declares what it knows, and is handed no more.
import type { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { Pilots } from "../ofdm/pilots.js";
import type { CorrectorConfig } from "./frequency-corrector.js";
import type { FrontEnd } from "./front-end.js";
import type { AirQuantities } from "./measured.js";
import type { ChannelStatistics } from "./pilot-filter.js";
import type { Reception } from "./reception.js";
import type { Tracking } from "./tracking.js";

/** What any receiver is told. */
export interface Signalled {
  readonly numerology: Numerology;
  readonly pilots: Pilots;
  /** The grid elements to estimate. */
  readonly elements: readonly number[];
  readonly antennas: number;
}

/** Long-term statistics. They hold no realisation of the channel, and none of its true offsets. */
export interface Prior {
  readonly statistics: ChannelStatistics;
  /** The power that is expected to leak into an element from other subcarriers and symbols. */
  readonly leakage: number;
  /** For a receiver that corrects the frequency. */
  readonly correction?: Pick<CorrectorConfig, "statistics" | "dopplerShiftsHz"> & {
    /** As above, with any offset that it corrects. Its filters are made to stand that much. */
    readonly leakage: number;
  };
}

export interface TrueChannel {
  /** Of the grid that is being received, in the shape of `ChannelEstimate.gains`. */
  gains(): ComplexMatrix;
  readonly leakage: number;
}

/** An estimator as set for one noise level. */
export interface TunedEstimator {
  /** By port, the mean squared error that it expects at each element. An empty list means no error. */
  readonly errorVariances: readonly Float32Array[];
  /** Returns `ChannelEstimate.gains`, which are valid until the next call. */
  estimate(reception: Reception): ComplexMatrix;
}

export interface Estimator {
  /** The power that it assumes to leak into an element from other subcarriers and symbols. */
  readonly leakage: number;
  /** Sets it up for one noise level. `disturbance` is the power of noise and interference on a pilot. */
  tune(disturbance: number): TunedEstimator;
}

/** What an estimator has found in one grid. It is valid until the next. */
export interface MeasuredChannel {
  /** As `ChannelEstimate.gains`. */
  readonly gains: ComplexMatrix;
  /** By port and OFDM symbol, the mean squared error that it expects. */
  readonly errorVariances: readonly Float64Array[];
  readonly quantities: Readonly<AirQuantities>;
}

/** An estimator that is told nothing of the air, not even the noise. */
export interface MeasuringEstimator {
  /** It may have the front end take the reception again. */
  estimate(reception: Reception, tracking: Tracking): MeasuredChannel;
}

export type EstimatorFactory =
  | {
      readonly knows: "signalling";
      create(workspace: Workspace, signalled: Signalled, frontEnd?: FrontEnd): MeasuringEstimator;
    }
  | {
      readonly knows: "statistics";
      create(workspace: Workspace, signalled: Signalled, prior: Prior): Estimator;
    }
  | {
      readonly knows: "channel";
      create(workspace: Workspace, signalled: Signalled, truth: TrueChannel): Estimator;
    };
