import type { Propagation } from "../../../channels/propagation.js";
import { SUBCARRIERS_PER_BLOCK } from "../../../phy/lte/frame/numerology.js";
import type { PilotSymbol } from "../../../phy/ofdm/pilots.js";
import { knowsStatistics } from "../shared/radio/propagation.js";
import type { RadioSettings } from "../shared/radio/schema.js";

/** A shift this near to ±1000 Hz may be measured on the wrong side of it. */
const AMBIGUOUS_HZ = 300;
/** From this many pilots in a symbol on, their leakage tells a shift from its alias at any useful SNR. */
const TELLING_PILOTS = 180;

/** For a receiver that corrects offsets up to `rangeHz`. */
export function aliasWarnings(
  { channel, receiver }: RadioSettings,
  { dopplerHz, frequencyOffsetHz, train, taps }: Propagation,
  pilots: readonly PilotSymbol[],
  rangeHz: number,
): string[] {
  if (receiver.estimator === "practical") {
    const shiftHz = (train ? dopplerHz : 0) + Math.abs(frequencyOffsetHz);
    const reachHz = dopplerHz + Math.abs(frequencyOffsetHz);
    if (shiftHz === 0 || reachHz <= rangeHz - AMBIGUOUS_HZ) return [];
    const isOnePath = taps.length === 1 && channel.domain === "time";
    if (isOnePath && pilots[0].subcarriers.length >= TELLING_PILOTS) return [];
    return [
      `The uplink's two pilot symbols look alike for shifts ${2 * rangeHz} Hz apart, and with the Doppler this one reaches ${Math.round(reachHz)} Hz. The practical estimator tells them apart by their leakage. That is sure only with one path, channel.domain: time and ${TELLING_PILOTS / SUBCARRIERS_PER_BLOCK} RB or more, so some blocks are lost to a wrong correction.`,
    ];
  }
  if (!knowsStatistics(receiver) || !receiver.frequencyCorrection) return [];
  const aliasHz = 2 * rangeHz;
  // The train's two shifts look alike where they are a multiple of 2000 Hz apart.
  const apartHz = Math.abs(
    2 * dopplerHz - aliasHz * Math.max(Math.round((2 * dopplerHz) / aliasHz), 1),
  );
  const isAmbiguous = train
    ? apartHz + 2 * Math.abs(frequencyOffsetHz) < AMBIGUOUS_HZ ||
      Math.abs(frequencyOffsetHz) > apartHz / 2
    : dopplerHz + Math.abs(frequencyOffsetHz) > rangeHz - AMBIGUOUS_HZ;
  if (!isAmbiguous || (channel.domain === "time" && pilots[0].subcarriers.length >= TELLING_PILOTS))
    return [];
  const why =
    channel.domain === "time"
      ? `which is weak below ${TELLING_PILOTS / SUBCARRIERS_PER_BLOCK} RB`
      : "which channel.domain: frequency leaves out";
  return [
    `The uplink's two pilot symbols look alike for shifts ${aliasHz} Hz apart. Here only their leakage between subcarriers tells the right one, ${why}. Some blocks are lost to a wrong correction.`,
  ];
}
