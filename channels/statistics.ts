// Long-term properties of a channel: what a real receiver may know of it.
import { phasor, scaled, sumOf } from "../phy/mathematics/complex.js";
import { tabulate } from "../phy/mathematics/lists.js";
import { besselJ0, sinc } from "../phy/mathematics/special-functions.js";
import { mean } from "../phy/mathematics/sums.js";
import type { ChannelStatistics } from "../phy/receiver/pilot-filter.js";
import { tapPowers } from "./profiles.js";
import type { Propagation } from "./propagation.js";
import { approach, trackMetres } from "./train.js";

/** What `ls` and `lmmse` know of the channel. The offsets are not part of it. */
export type ChannelProfile = Pick<Propagation, "taps" | "dopplerHz" | "train">;

/** The offsets, of either sign, that a receiver is built to put up with. */
export interface OffsetTolerance {
  readonly timingToleranceUs: number;
  readonly frequencyToleranceHz: number;
  /** Whether it first takes out the frequency shift that its pilots show. */
  readonly frequencyCorrection?: boolean;
}

/**
 * The correlations that follow from delay profile and Doppler. The real offsets are not in
 * them: a receiver assumes only that they lie evenly within its tolerances.
 */
export function assumedStatistics(
  profile: ChannelProfile,
  { timingToleranceUs, frequencyToleranceHz, frequencyCorrection }: OffsetTolerance,
): ChannelStatistics {
  const { taps, dopplerHz, train } = profile;
  const shiftsHz = dopplerShiftsHz(profile);
  const ofMotion = (seconds: number): number => {
    if (!train) return besselJ0(2 * Math.PI * dopplerHz * seconds);
    return frequencyCorrection
      ? 1
      : mean(shiftsHz.map((hertz) => Math.cos(2 * Math.PI * hertz * seconds)));
  };
  const powers = tapPowers(taps);
  return {
    frequencyCorrelation(hertz) {
      const ofTaps = sumOf(taps.length, (tap) =>
        phasor(-hertz * taps[tap].delayNs * 1e-9, powers[tap]),
      );
      return scaled(ofTaps, sinc(2 * hertz * timingToleranceUs * 1e-6));
    },
    timeCorrelation: (seconds) => ofMotion(seconds) * sinc(2 * frequencyToleranceHz * seconds),
  };
}

const ARRIVAL_ANGLES = 32;
const TRACK_POINTS = 600;

/** Equally likely shifts: by angle of arrival, or by place on the train's track. */
export function dopplerShiftsHz({ dopplerHz, train }: ChannelProfile): number[] {
  return train
    ? tabulate(
        TRACK_POINTS,
        (point) => dopplerHz * approach(train, (point + 0.5) * (trackMetres(train) / TRACK_POINTS)),
      )
    : tabulate(
        ARRIVAL_ANGLES,
        (angle) => dopplerHz * Math.cos((Math.PI * (angle + 0.5)) / ARRIVAL_ANGLES),
      );
}
