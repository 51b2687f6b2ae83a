import type { AirQuantities } from "../phy/receiver/measured.js";
import { meanDelayNs, rmsDelaySpreadNs } from "./profiles.js";
import type { Propagation } from "./propagation.js";

/** What a receiver's measurements are held against, but for the disturbance and a train's shift. */
export function trueQuantities(propagation: Propagation): AirQuantities {
  const { taps, timingOffsetUs, frequencyOffsetHz, dopplerHz, train } = propagation;
  return {
    disturbance: 0,
    meanDelayUs: meanDelayNs(taps) / 1000 + timingOffsetUs,
    delaySpreadNs: rmsDelaySpreadNs(taps),
    frequencyShiftHz: frequencyOffsetHz,
    dopplerHz: train ? 0 : dopplerHz,
  };
}
