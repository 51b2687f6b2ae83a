// Where the pilots cannot give an estimator what it needs.
import type { Propagation } from "../../../../channels/propagation.js";
import { assumedStatistics, type OffsetTolerance } from "../../../../channels/statistics.js";
import { fromDb, toDb } from "../../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../../phy/mathematics/lists.js";
import type { Numerology } from "../../../../phy/ofdm/numerology.js";
import type { PilotPattern, PilotSymbol } from "../../../../phy/ofdm/pilots.js";
import { interpolationError } from "../../../../phy/receiver/linear-filter.js";
import { correctableHz } from "../../../../phy/receiver/pilot-repetition.js";
import { practicalWarnings } from "./practical-warnings.js";
import { createPropagation, knowsStatistics, offsetTolerance } from "./propagation.js";
import type { RadioSettings } from "./schema.js";

/** A disturbance below this troubles none of the modulations. */
const HARMLESS_POWER = 1e-3;
/** At this share of the corrected range, fading alone turns repeated pilots by a quarter of a cycle or more. */
const FASTEST_CORRECTED_FADING = 0.7;
/** Of the Doppler that the pilots could resolve if they went on for ever. A grid has only a few. */
const FASTEST_FOLLOWED_FADING = 0.7;

/** Whether a disturbance is stronger than the noise at the highest SNR, and strong enough to matter. */
export function setsFloor(power: number, highestSnrDb: number): boolean {
  return power > Math.max(HARMLESS_POWER, fromDb(-highestSnrDb));
}

export function estimatorWarnings(
  settings: RadioSettings,
  snrDb: readonly number[],
  numerology: Numerology,
  pattern: PilotPattern,
): string[] {
  const { receiver } = settings;
  // The last port has the fewest.
  const pilots = pattern[pattern.length - 1];
  const propagation = createPropagation(settings);
  if (receiver.estimator === "practical")
    return [
      ...practicalWarnings(propagation, numerology, pattern, (power) =>
        setsFloor(power, Math.max(...snrDb)),
      ),
      ...toleranceWarnings(propagation, offsetTolerance(receiver), numerology, pilots),
    ];
  if (!knowsStatistics(receiver)) return [];
  return [
    ...(receiver.estimator === "ls"
      ? interpolationWarnings(propagation, receiver, Math.max(...snrDb), numerology, pilots)
      : toleranceWarnings(propagation, receiver, numerology, pilots)),
    ...(receiver.frequencyCorrection
      ? rangeWarnings(propagation, correctableHz(numerology, pattern))
      : []),
  ];
}

function interpolationWarnings(
  propagation: Propagation,
  { frequencyCorrection }: OffsetTolerance,
  highestSnrDb: number,
  numerology: Numerology,
  pilots: readonly PilotSymbol[],
): string[] {
  const [first, second] = pilots[0].subcarriers;
  const secondsOf = (symbol: number): number => numerology.symbolCentreSeconds(symbol);
  const errorWith = (timingOffsetUs: number, frequencyOffsetHz: number): number => {
    const taps = propagation.taps.map((tap) => ({
      ...tap,
      delayNs: tap.delayNs + 1000 * timingOffsetUs,
    }));
    const statistics = assumedStatistics(
      { ...propagation, taps },
      { timingToleranceUs: 0, frequencyToleranceHz: 0, frequencyCorrection },
    );
    const leftHz = frequencyCorrection ? 0 : frequencyOffsetHz;
    return (
      interpolationError(
        [first, second],
        tabulate(second - first, (step) => first + step),
        (spacings) => statistics.frequencyCorrelation(spacings * numerology.spacingHz).real,
      ) +
      interpolationError(
        pilots.map(({ symbol }) => secondsOf(symbol)),
        tabulate(numerology.symbols, secondsOf),
        (seconds) => statistics.timeCorrelation(seconds) * Math.cos(2 * Math.PI * leftHz * seconds),
      )
    );
  };
  const { timingOffsetUs, frequencyOffsetHz } = propagation;
  const error = errorWith(timingOffsetUs, frequencyOffsetHz);
  const effect = `The ls estimator interpolates linearly between pilots, so its error stays at ${toDb(error).toFixed(1)} dB however high the SNR is.`;
  if (error > Math.max(HARMLESS_POWER, 2 * errorWith(0, 0))) {
    return errorWith(timingOffsetUs, 0) > errorWith(0, frequencyOffsetHz)
      ? [
          `channel.timingOffsetUs is ${timingOffsetUs}, which turns the channel from one pilot to the next. ${effect} Use lmmse with receiver.timingToleranceUs.`,
        ]
      : [
          `channel.frequencyOffsetHz is ${frequencyOffsetHz}, which turns the channel from one pilot symbol to the next. ${effect} Set receiver.frequencyCorrection.`,
        ];
  }
  return setsFloor(error, highestSnrDb)
    ? [`Delay and Doppler change the channel from one pilot to the next. ${effect}`]
    : [];
}

function toleranceWarnings(
  { taps, dopplerHz, train }: Propagation,
  { timingToleranceUs, frequencyToleranceHz }: OffsetTolerance,
  { spacingHz, gridSeconds }: Numerology,
  pilots: readonly PilotSymbol[],
): string[] {
  const delaysNs = taps.map(({ delayNs }) => delayNs);
  const spanSeconds =
    (Math.max(...delaysNs) - Math.min(...delaysNs)) * 1e-9 + 2e-6 * timingToleranceUs;
  const spanHz = 2 * (frequencyToleranceHz + (train ? 0 : dopplerHz));
  const { subcarriers } = pilots[0];
  const pilotSpacingHz = (subcarriers[1] - subcarriers[0]) * spacingHz;
  const isStaggered = pilots.some((other) => other.subcarriers[0] !== subcarriers[0]);
  // The sampling theorem. Staggered pilots can trade half of their rate in time for twice that in frequency.
  const [delayShare, dopplerShare] = [
    spanSeconds * pilotSpacingHz,
    (spanHz * gridSeconds) / pilots.length,
  ];
  const isUndersampled =
    dopplerShare >= 1 ||
    (delayShare >= 1 && (!isStaggered || delayShare >= 2 || dopplerShare >= 0.5));
  return [
    ...(isUndersampled && timingToleranceUs + frequencyToleranceHz > 0
      ? [
          "The receiver's tolerances are wider than the pilots can resolve. The lmmse estimate then has a large error at any SNR, also without an offset. Narrow receiver.timingToleranceUs or receiver.frequencyToleranceHz.",
        ]
      : []),
    ...(frequencyToleranceHz === 0 && dopplerShare >= FASTEST_FOLLOWED_FADING
      ? [
          `At a Doppler of ${Math.round(dopplerHz)} Hz, the channel changes faster than the pilots can follow. The channel estimate then has a large error at any SNR.`,
        ]
      : []),
  ];
}

function rangeWarnings(
  { dopplerHz, frequencyOffsetHz, train }: Propagation,
  rangeHz: number,
): string[] {
  return [
    ...(Math.abs(frequencyOffsetHz) > rangeHz
      ? [
          `channel.frequencyOffsetHz is ${frequencyOffsetHz}, and receiver.frequencyCorrection expects offsets only up to ±${rangeHz} Hz.`,
        ]
      : []),
    ...(!train && dopplerHz > FASTEST_CORRECTED_FADING * rangeHz
      ? [
          `At a Doppler of ${Math.round(dopplerHz)} Hz, repeated pilots fade too differently to show a frequency shift, and receiver.frequencyCorrection does harm.`,
        ]
      : []),
  ];
}
