import type { Numerology } from "../phy/ofdm/numerology.js";
import { type Tap, tapPowers } from "./profiles.js";
import type { Train } from "./train.js";

export const CORRELATION_LEVELS = ["low", "medium", "high"] as const;
export type CorrelationLevel = (typeof CORRELATION_LEVELS)[number];

/** The channel from a transmitter's antennas to a receiver's. Each antenna pair has mean power 1. */
export interface Propagation {
  readonly taps: readonly Tap[];
  /** Whether the taps are Rayleigh. If not, they are the static channel of TS 36.101 B.1. */
  readonly fading: boolean;
  /** The largest Doppler shift. */
  readonly dopplerHz: number;
  /** For the high-speed train, which does not fade: its shift swings between ±`dopplerHz`. */
  readonly train?: Train;
  /** Added to every delay: positive means that the signal comes late. */
  readonly timingOffsetUs: number;
  /** Positive means that the signal lies above the receiver's frequency. */
  readonly frequencyOffsetHz: number;
  readonly transmitAntennas: number;
  readonly receiveAntennas: number;
  readonly correlation: CorrelationLevel;
}

/** The static channel in a fading one's place. Its one path comes when the strongest did. */
export function withoutFading(propagation: Propagation): Propagation {
  const strongest = propagation.taps.reduce((best, tap) =>
    tap.powerDb > best.powerDb ? tap : best,
  );
  return { ...propagation, taps: [strongest], fading: false, dopplerHz: 0, correlation: "low" };
}

export interface Path {
  readonly power: number;
  /** Not rounded, and with the timing offset. */
  readonly delaySamples: number;
}

export function pathsOf(
  propagation: Pick<Propagation, "taps" | "timingOffsetUs">,
  numerology: Numerology,
): Path[] {
  const powers = tapPowers(propagation.taps);
  return propagation.taps.map((tap, index) => ({
    power: powers[index],
    delaySamples:
      (tap.delayNs * 1e-9 + propagation.timingOffsetUs * 1e-6) * numerology.sampleRateHz,
  }));
}

/**
 * The samples of a symbol's FFT window in which a path brings another symbol: the one before if
 * the path is later than the prefix, the one after if it is early.
 */
export function foreignSamples(path: Path, numerology: Numerology, symbol: number): number {
  return Math.max(path.delaySamples - numerology.prefixSamples[symbol], -path.delaySamples, 0);
}

const SPEED_OF_LIGHT_METRES_PER_SECOND = 299_792_458;

export function dopplerShiftHz(speedKmh: number, carrierGhz: number): number {
  return ((speedKmh / 3.6) * carrierGhz * 1e9) / SPEED_OF_LIGHT_METRES_PER_SECOND;
}
