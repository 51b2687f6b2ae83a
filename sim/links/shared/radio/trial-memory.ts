import { onDemand } from "../../../../phy/mathematics/memoising.js";
import { Tracking } from "../../../../phy/receiver/tracking.js";

/** What a `practical` receiver remembers, for each SNR apart. It never outlasts a trial. */
export class TrialMemory {
  private readonly stateAt = onDemand(() => ({
    tracking: new Tracking(),
    trial: NaN,
    gridIndex: 0,
  }));

  trackingAt(point: number): Tracking {
    return this.stateAt(point).tracking;
  }

  /** Goes before a grid is received. Unless it follows another of its trial, all is forgotten, and this returns true. */
  startsAnew(trial: number, gridIndex: number, point: number): boolean {
    const state = this.stateAt(point);
    const isNew = trial !== state.trial || gridIndex <= state.gridIndex;
    state.trial = trial;
    state.gridIndex = gridIndex;
    if (isNew) state.tracking.forget();
    return isNew;
  }
}
