// Where the air lies outside what the practical estimator searches.
import { tapPowers } from "../../../../channels/profiles.js";
import type { Propagation } from "../../../../channels/propagation.js";
import { toDb } from "../../../../phy/mathematics/decibels.js";
import { sum } from "../../../../phy/mathematics/sums.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import type { PilotPattern } from "../../../../phy/ofdm/pilots.js";
import { searchedDelays, UNSURE_SHARE } from "../../../../phy/receiver/delay-bank.js";
import { HIGHEST_DOPPLER_SPACINGS } from "../../../../phy/receiver/doppler-bank.js";
import { shiftRangeHz } from "../../../../phy/receiver/shift-search.js";
import type { RadioSettings } from "./schema.js";

/** `setsFloor` tells whether a power matters in this run. */
export function practicalWarnings(
  { taps, timingOffsetUs, frequencyOffsetHz, dopplerHz, train }: Propagation,
  numerology: Numerology,
  pattern: PilotPattern,
  setsFloor: (power: number) => boolean,
): string[] {
  const [[{ subcarriers }]] = pattern;
  const searched = searchedDelays(numerology, subcarriers[1] - subcarriers[0]);
  const earliestUs = 1e6 * (searched.earliestSeconds + UNSURE_SHARE * searched.widthSeconds);
  const latestUs = earliestUs + 1e6 * (1 - 2 * UNSURE_SHARE) * searched.widthSeconds;
  const missed = sum(
    tapPowers(taps).filter((_, tap) => {
      const delayUs = taps[tap].delayNs / 1000 + timingOffsetUs;
      return delayUs < earliestUs || delayUs > latestUs;
    }),
  );
  const shiftHz = Math.abs(frequencyOffsetHz) + (train ? dopplerHz : 0);
  const rangeHz = Math.round(shiftRangeHz(numerology, pattern));
  const fastestHz = Math.round(HIGHEST_DOPPLER_SPACINGS * numerology.spacingHz);
  return [
    ...(setsFloor(missed)
      ? [
          `The practical estimator finds paths from ${earliestUs.toFixed(1)} to ${latestUs.toFixed(1)} µs. Paths with a power of ${toDb(missed).toFixed(1)} dB lie outside, so its error may stay that large at any SNR.`,
        ]
      : []),
    ...(shiftHz > rangeHz
      ? [
          `The frequency shift reaches ${Math.round(shiftHz)} Hz, and the practical estimator finds shifts only up to ±${rangeHz} Hz.`,
        ]
      : []),
    ...(!train && dopplerHz > fastestHz
      ? [
          `The Doppler is ${Math.round(dopplerHz)} Hz, and the practical estimator has filters only up to ${fastestHz} Hz.`,
        ]
      : []),
  ];
}

/** What is left to leak once the receiver has taken out the offsets that it can. */
export function behindFrontEnd(
  { receiver, channel }: RadioSettings,
  propagation: Propagation,
): Propagation {
  if (receiver.estimator !== "practical" || channel.domain !== "time") return propagation;
  const dopplerHz = propagation.train ? 0 : propagation.dopplerHz;
  return { ...propagation, timingOffsetUs: 0, frequencyOffsetHz: 0, dopplerHz };
}
