// What the practical estimator carries from one grid to the next, within a trial.
import { DOPPLERS } from "./doppler-bank.js";

/** The frequency shifts that are tried: so many steps, of this many subcarrier spacings, to either side. */
export const SHIFT_STEPS = 45;
export const SHIFT_STEP_SPACINGS = 1 / 300;

/** Evidence keeps this share of its weight from one grid to the next, as speeds and shifts change. */
const RETAINED_SHARE = 0.8;
/** No value is ever ruled out by more than this, in nats, so a sudden change is followed. */
const DEEPEST_DOUBT = 12;
/** Earlier noise counts as at most this many samples: interference changes from grid to grid. */
const MOST_NOISE_SAMPLES = 50;

/** The log-likelihood of each of some values, from the grids so far. */
export class Evidence {
  readonly values: Float64Array;

  constructor(count: number) {
    this.values = new Float64Array(count);
  }

  /** Afterwards `values` are those of the earlier grids, ready to have the next one's added. */
  age(): void {
    const { values } = this;
    const highest = values[indexOfLargest(values)];
    for (let index = 0; index < values.length; index++)
      values[index] = RETAINED_SHARE * Math.max(values[index] - highest, -DEEPEST_DOUBT);
  }
}

export function indexOfLargest(values: Float64Array): number {
  let best = 0;
  for (let index = 1; index < values.length; index++)
    if (values[index] > values[best]) best = index;
  return best;
}

/** Of one receiver, at one SNR. */
export class Tracking {
  readonly shifts = new Evidence(2 * SHIFT_STEPS + 1);
  readonly dopplers = new Evidence(DOPPLERS);
  noiseVariance = 0;
  private noiseSamples = 0;

  /** Starts a trial. */
  forget(): void {
    this.shifts.values.fill(0);
    this.dopplers.values.fill(0);
    this.noiseSamples = 0;
  }

  addNoise(variance: number, samples: number): void {
    const earlier = this.noiseSamples;
    this.noiseVariance = (earlier * this.noiseVariance + samples * variance) / (earlier + samples);
    this.noiseSamples = Math.min(earlier + samples, MOST_NOISE_SAMPLES);
  }
}
