/** What a receiver finds out about the air, or what is true of it. Offsets are those before any correction. */
export interface AirQuantities {
  /** The power of noise and interference on a pilot's element. */
  disturbance: number;
  /** Of the paths, by their power. It includes the timing offset. */
  meanDelayUs: number;
  /** RMS. */
  delaySpreadNs: number;
  /** The frequency offset, with the Doppler shift of a channel that does not fade. */
  frequencyShiftHz: number;
  /** The largest Doppler shift of the classical spectrum that has the fading's spread. */
  dopplerHz: number;
}

export function noQuantities(): AirQuantities {
  return { disturbance: 0, meanDelayUs: 0, delaySpreadNs: 0, frequencyShiftHz: 0, dopplerHz: 0 };
}
