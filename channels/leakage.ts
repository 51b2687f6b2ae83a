// The mean power that leaks into an element from other subcarriers and symbols, when all are in use.
import { tabulate } from "../phy/mathematics/lists.js";
import { sinc } from "../phy/mathematics/special-functions.js";
import { mean, sum } from "../phy/mathematics/sums.js";
import type { Numerology } from "../phy/ofdm/numerology.js";
import { foreignSamples, pathsOf, type Propagation } from "./propagation.js";
import { type ChannelProfile, dopplerShiftsHz, type OffsetTolerance } from "./statistics.js";

const OFFSETS_IN_A_TOLERANCE = 16;

/** With the true offsets. Of the receivers, only `ideal` may know it. */
export function leakagePower(propagation: Propagation, numerology: Numerology): number {
  return meanLeakage(
    propagation,
    numerology,
    [propagation.timingOffsetUs],
    [propagation.frequencyOffsetHz],
  );
}

/** As a receiver expects it, which takes the offsets to lie evenly within its tolerances. */
export function assumedLeakage(
  profile: ChannelProfile,
  { timingToleranceUs, frequencyToleranceHz }: OffsetTolerance,
  numerology: Numerology,
): number {
  const within = (limit: number): number[] =>
    limit === 0
      ? [0]
      : tabulate(
          OFFSETS_IN_A_TOLERANCE,
          (step) => limit * ((2 * step + 1) / OFFSETS_IN_A_TOLERANCE - 1),
        );
  return meanLeakage(profile, numerology, within(timingToleranceUs), within(frequencyToleranceHz));
}

function meanLeakage(
  profile: ChannelProfile,
  numerology: Numerology,
  timingOffsetsUs: readonly number[],
  frequencyOffsetsHz: readonly number[],
): number {
  const keptInFrequency = dopplerShiftsHz(profile).flatMap((hertz) =>
    frequencyOffsetsHz.map((offset) => sinc((hertz + offset) / numerology.spacingHz) ** 2),
  );
  const keptInTime = timingOffsetsUs.map((timingOffsetUs) => {
    const shares = pathsOf({ taps: profile.taps, timingOffsetUs }, numerology).flatMap((path) =>
      tabulate(
        numerology.symbols,
        (symbol) =>
          path.power * (1 - foreignSamples(path, numerology, symbol) / numerology.fftSize) ** 2,
      ),
    );
    return sum(shares) / numerology.symbols;
  });
  return Math.max(1 - mean(keptInFrequency) * mean(keptInTime), 0);
}
