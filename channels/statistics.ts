// Long-term properties of a channel: what a real receiver may know of it.
import { type Carrier, SUBCARRIER_SPACING_HZ } from "../phy/carrier.js";
import type { ChannelStatistics } from "../phy/estimation/estimator.js";
import { phasor, scaled, sumOf } from "../phy/mathematics/complex.js";
import { sum, tabulate } from "../phy/mathematics/sequences.js";
import { besselJ0, sinc } from "../phy/mathematics/special-functions.js";
import { tapPowers } from "./profiles.js";
import { foreignSamples, pathsOf, type Propagation } from "./propagation.js";

/** The offsets, of either sign, that a receiver is built to put up with. */
export interface OffsetTolerance {
  readonly timingToleranceUs: number;
  readonly frequencyToleranceHz: number;
}

/**
 * The correlations that follow from delay profile and Doppler. The real offsets are not in
 * them: a receiver assumes only that they lie evenly within its tolerances.
 */
export function assumedStatistics(
  { taps, dopplerHz }: Pick<Propagation, "taps" | "dopplerHz">,
  { timingToleranceUs, frequencyToleranceHz }: OffsetTolerance,
): ChannelStatistics {
  const powers = tapPowers(taps);
  return {
    frequencyCorrelation(spacings) {
      const hertz = spacings * SUBCARRIER_SPACING_HZ;
      const profile = sumOf(taps.length, (tap) =>
        phasor(-hertz * taps[tap].delayNs * 1e-9, powers[tap]),
      );
      return scaled(profile, sinc(2 * hertz * timingToleranceUs * 1e-6));
    },
    timeCorrelation: (seconds) =>
      besselJ0(2 * Math.PI * dopplerHz * seconds) * sinc(2 * frequencyToleranceHz * seconds),
  };
}

const ARRIVAL_ANGLES = 32;

/** The mean power that leaks into an element from other subcarriers and symbols, all in use. */
export function leakagePower(propagation: Propagation, carrier: Carrier): number {
  const keptInFrequency = tabulate(ARRIVAL_ANGLES, (angle) => {
    const dopplerHz = propagation.dopplerHz * Math.cos((Math.PI * (angle + 0.5)) / ARRIVAL_ANGLES);
    return sinc((dopplerHz + propagation.frequencyOffsetHz) / SUBCARRIER_SPACING_HZ) ** 2;
  });
  const keptInTime = pathsOf(propagation, carrier).flatMap((path) =>
    tabulate(
      carrier.symbols,
      (symbol) => path.power * (1 - foreignSamples(path, carrier, symbol) / carrier.fftSize) ** 2,
    ),
  );
  const kept = (sum(keptInFrequency) / ARRIVAL_ANGLES) * (sum(keptInTime) / carrier.symbols);
  return Math.max(1 - kept, 0);
}
