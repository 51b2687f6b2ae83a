// Power delay profiles. Powers are relative; every tap fades with the classical Doppler spectrum.
import { fromDb } from "../phy/mathematics/decibels.js";

export interface Tap {
  readonly delayNs: number;
  readonly powerDb: number;
}

/**
 * EPA, EVA, ETU: TS 36.101 Annex B. TDLA30, TDLB100, TDLC300: TS 38.104 Annex G.
 * ITU: ITU-R M.1225. TU6: COST 207.
 */
const FIXED_PROFILES = {
  flat: { delaysNs: [0], powersDb: [0] },
  EPA: { delaysNs: [0, 30, 70, 90, 110, 190, 410], powersDb: [0, -1, -2, -3, -8, -17.2, -20.8] },
  EVA: {
    delaysNs: [0, 30, 150, 310, 370, 710, 1090, 1730, 2510],
    powersDb: [0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9],
  },
  ETU: {
    delaysNs: [0, 50, 120, 200, 230, 500, 1600, 2300, 5000],
    powersDb: [-1, -1, -1, 0, 0, 0, -3, -5, -7],
  },
  TDLA30: {
    delaysNs: [0, 10, 15, 20, 25, 50, 65, 75, 105, 135, 150, 290],
    powersDb: [-15.5, 0, -5.1, -5.1, -9.6, -8.2, -13.1, -11.5, -11, -16.2, -16.6, -26.2],
  },
  TDLB100: {
    delaysNs: [0, 10, 20, 30, 35, 45, 55, 120, 170, 245, 330, 480],
    powersDb: [0, -2.2, -0.6, -0.6, -0.3, -1.2, -5.9, -2.2, -0.8, -6.3, -7.5, -7.1],
  },
  TDLC300: {
    delaysNs: [0, 65, 70, 190, 195, 200, 240, 325, 520, 1045, 1510, 2595],
    powersDb: [-6.9, 0, -7.7, -2.5, -2.4, -9.9, -8, -6.6, -7.1, -13, -14.2, -16],
  },
  "ITU-PedA": { delaysNs: [0, 110, 190, 410], powersDb: [0, -9.7, -19.2, -22.8] },
  "ITU-PedB": {
    delaysNs: [0, 200, 800, 1200, 2300, 3700],
    powersDb: [0, -0.9, -4.9, -8, -7.8, -23.9],
  },
  "ITU-VehA": { delaysNs: [0, 310, 710, 1090, 1730, 2510], powersDb: [0, -1, -9, -10, -15, -20] },
  TU6: { delaysNs: [0, 200, 500, 1600, 2300, 5000], powersDb: [-3, 0, -2, -6, -8, -10] },
};

/** TR 38.901 7.7.2. Delays are multiples of the wanted RMS delay spread. */
const SCALABLE_PROFILES = {
  "TDL-A": {
    normalisedDelays: [
      0, 0.3819, 0.4025, 0.5868, 0.461, 0.5375, 0.6708, 0.575, 0.7618, 1.5375, 1.8978, 2.2242,
      2.1718, 2.4942, 2.5119, 3.0582, 4.081, 4.4579, 4.5695, 4.7966, 5.0066, 5.3043, 9.6586,
    ],
    powersDb: [
      -13.4, 0, -2.2, -4, -6, -8.2, -9.9, -10.5, -7.5, -15.9, -6.6, -16.7, -12.4, -15.2, -10.8,
      -11.3, -12.7, -16.2, -18.3, -18.9, -16.6, -19.9, -29.7,
    ],
  },
  "TDL-B": {
    normalisedDelays: [
      0, 0.1072, 0.2155, 0.2095, 0.287, 0.2986, 0.3752, 0.5055, 0.3681, 0.3697, 0.57, 0.5283,
      1.1021, 1.2756, 1.5474, 1.7842, 2.0169, 2.8294, 3.0219, 3.6187, 4.1067, 4.279, 4.7834,
    ],
    powersDb: [
      0, -2.2, -4, -3.2, -9.8, -1.2, -3.4, -5.2, -7.6, -3, -8.9, -9, -4.8, -5.7, -7.5, -1.9, -7.6,
      -12.2, -9.8, -11.4, -14.9, -9.2, -11.3,
    ],
  },
  "TDL-C": {
    normalisedDelays: [
      0, 0.2099, 0.2219, 0.2329, 0.2176, 0.6366, 0.6448, 0.656, 0.6584, 0.7935, 0.8213, 0.9336,
      1.2285, 1.3083, 2.1704, 2.7105, 4.2589, 4.6003, 5.4902, 5.6077, 6.3065, 6.6374, 7.0427,
      8.6523,
    ],
    powersDb: [
      -4.4, -1.2, -3.5, -5.2, -2.5, 0, -2.2, -3.9, -7.4, -7.1, -10.7, -11.1, -5.1, -6.8, -8.7,
      -13.2, -13.9, -13.9, -15.8, -17.1, -16, -15.7, -21.6, -22.8,
    ],
  },
};

export type FixedProfile = keyof typeof FIXED_PROFILES;
export type ScalableProfile = keyof typeof SCALABLE_PROFILES;
export const FIXED_PROFILE_NAMES = Object.keys(FIXED_PROFILES) as FixedProfile[];
export const SCALABLE_PROFILE_NAMES = Object.keys(SCALABLE_PROFILES) as ScalableProfile[];

export function fixedProfileTaps(name: FixedProfile): Tap[] {
  const { delaysNs, powersDb } = FIXED_PROFILES[name];
  return delaysNs.map((delayNs, tap) => ({ delayNs, powerDb: powersDb[tap] }));
}

export function scaledProfileTaps(name: ScalableProfile, delaySpreadNs: number): Tap[] {
  const { normalisedDelays, powersDb } = SCALABLE_PROFILES[name];
  return normalisedDelays.map((delay, tap) => ({
    delayNs: delay * delaySpreadNs,
    powerDb: powersDb[tap],
  }));
}

/** Each tap's share of a total power of 1. */
export function tapPowers(taps: readonly Tap[]): number[] {
  const powers = taps.map((tap) => fromDb(tap.powerDb));
  const total = powers.reduce((sum, power) => sum + power, 0);
  return powers.map((power) => power / total);
}

export function meanDelayNs(taps: readonly Tap[]): number {
  const powers = tapPowers(taps);
  return taps.reduce((sum, tap, index) => sum + powers[index] * tap.delayNs, 0);
}

export function rmsDelaySpreadNs(taps: readonly Tap[]): number {
  const powers = tapPowers(taps);
  const meanNs = meanDelayNs(taps);
  return Math.sqrt(
    taps.reduce((sum, tap, index) => sum + powers[index] * (tap.delayNs - meanNs) ** 2, 0),
  );
}
