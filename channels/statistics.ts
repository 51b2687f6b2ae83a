// Long-term properties of a channel: what a real receiver may know of it.
import { type Carrier, SUBCARRIER_SPACING_HZ } from "../phy/carrier.js";
import type { ChannelStatistics } from "../phy/estimation/estimator.js";
import { phasor, scaled, sumOf } from "../phy/mathematics/complex.js";
import { mean, sum, tabulate } from "../phy/mathematics/sequences.js";
import { besselJ0, sinc } from "../phy/mathematics/special-functions.js";
import { tapPowers } from "./profiles.js";
import { foreignSamples, pathsOf, type Propagation } from "./propagation.js";
import { approach, TRACK_METRES } from "./train.js";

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
  propagation: Pick<Propagation, "taps" | "dopplerHz" | "trainSpeedKmh">,
  { timingToleranceUs, frequencyToleranceHz, frequencyCorrection }: OffsetTolerance,
): ChannelStatistics {
  const { taps, dopplerHz, trainSpeedKmh } = propagation;
  const shiftsHz = dopplerShiftsHz(propagation);
  const ofMotion = (seconds: number): number => {
    if (trainSpeedKmh === undefined) return besselJ0(2 * Math.PI * dopplerHz * seconds);
    return frequencyCorrection
      ? 1
      : mean(shiftsHz.map((hertz) => Math.cos(2 * Math.PI * hertz * seconds)));
  };
  const powers = tapPowers(taps);
  return {
    frequencyCorrelation(spacings) {
      const hertz = spacings * SUBCARRIER_SPACING_HZ;
      const profile = sumOf(taps.length, (tap) =>
        phasor(-hertz * taps[tap].delayNs * 1e-9, powers[tap]),
      );
      return scaled(profile, sinc(2 * hertz * timingToleranceUs * 1e-6));
    },
    timeCorrelation: (seconds) => ofMotion(seconds) * sinc(2 * frequencyToleranceHz * seconds),
  };
}

const ARRIVAL_ANGLES = 32;

/** Equally likely shifts: by angle of arrival, or by metre of the train's track. */
function dopplerShiftsHz({
  dopplerHz,
  trainSpeedKmh,
}: Pick<Propagation, "dopplerHz" | "trainSpeedKmh">): number[] {
  return trainSpeedKmh === undefined
    ? tabulate(
        ARRIVAL_ANGLES,
        (angle) => dopplerHz * Math.cos((Math.PI * (angle + 0.5)) / ARRIVAL_ANGLES),
      )
    : tabulate(TRACK_METRES, (metre) => dopplerHz * approach(metre + 0.5));
}

/** The mean power that leaks into an element from other subcarriers and symbols, all in use. */
export function leakagePower(propagation: Propagation, carrier: Carrier): number {
  const keptInFrequency = dopplerShiftsHz(propagation).map(
    (hertz) => sinc((hertz + propagation.frequencyOffsetHz) / SUBCARRIER_SPACING_HZ) ** 2,
  );
  const keptInTime = pathsOf(propagation, carrier).flatMap((path) =>
    tabulate(
      carrier.symbols,
      (symbol) => path.power * (1 - foreignSamples(path, carrier, symbol) / carrier.fftSize) ** 2,
    ),
  );
  const kept = mean(keptInFrequency) * (sum(keptInTime) / carrier.symbols);
  return Math.max(1 - kept, 0);
}
