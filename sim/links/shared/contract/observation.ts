// What a link can tell of a trial besides its errors, for traces and calibration.
import type { Recorder } from "../../../engine/batch.js";

/** Of a trial's first reception at one SNR. Nothing is worked out until it is asked for. */
export interface Observation {
  /** By resource element, the SINR after the antennas are combined. See `SinrMeter`. */
  elementSinrs(point: number): ArrayLike<number>;
  /** By modulation symbol, where those are spread over the elements. */
  symbolSinrs?(point: number): ArrayLike<number>;
  /** The channel estimate's mean squared error, if there is an estimate. */
  estimationError?(): number | undefined;
}

export interface Observer extends Recorder {
  /** A plain run has none. The observation is valid only during the call. */
  observe?(point: number, observation: Observation): void;
}
