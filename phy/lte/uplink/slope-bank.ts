// The weights that a practical receiver may give a user's two slopes, and the threshold for each choice.
import { estimatedLevelThreshold, type PowerTerm } from "../../mathematics/thresholds.js";

/**
 * The energy that a slope is expected to have, over the user's energy on its own codes, when each is
 * taken relative to its own noise and leakage.
 */
const SHARES = [0, 0.02, 0.04, 0.08, 0.16, 0.32];
export const WIDEST_ENTRY = SHARES.length - 1;
/** Thresholds are kept for this many sample counts in an octave, over these octaves. */
const PER_OCTAVE = 8;
const [LOWEST_OCTAVE, HIGHEST_OCTAVE] = [1, 13];
const COUNTS = (HIGHEST_OCTAVE - LOWEST_OCTAVE) * PER_OCTAVE + 1;
/** Weights are made for a user who is barely heard at this DTX→ACK rate. */
const DESIGN_RATE = 0.01;

export interface SlopeWeights {
  /** For the part of the slope that is in step with the channel on all branches: an offset. */
  readonly offset: number;
  /** For the rest: a delay or Doppler spread. */
  readonly spread: number;
}

/**
 * In silence, the energy on the own codes and both parts of both slopes are independent gamma values. An
 * offset is one real dimension, whichever way the own codes point. So each threshold is exact.
 */
export class SlopeBank {
  /** By entry. */
  readonly weights: readonly SlopeWeights[];
  private readonly thresholds = new Float64Array(SHARES.length ** 2 * COUNTS);

  /** `rate` is how often silence may pass for one ACK/NACK symbol. */
  constructor(
    private readonly branches: number,
    private readonly rate: number | undefined,
  ) {
    const own = [{ mean: branches, count: branches }];
    const snr = estimatedLevelThreshold(own, Infinity, DESIGN_RATE) / branches;
    const wiener = (ratio: number): number => ratio / (1 + ratio);
    this.weights = SHARES.map((share) => ({
      offset: wiener(2 * branches * share * snr),
      spread: wiener((share * snr) / 4) / wiener(snr),
    }));
  }

  entryFor(share: number): number {
    let entry = WIDEST_ENTRY;
    while (entry > 0 && share * Math.SQRT2 < SHARES[entry]) entry--;
    return entry;
  }

  /** Over a level that is as uncertain as the mean power of so many complex samples. */
  threshold(delayEntry: number, frequencyEntry: number, samples: number): number {
    if (this.rate === undefined) return 0;
    const place = Math.round((Math.log2(samples) - LOWEST_OCTAVE) * PER_OCTAVE);
    const count = place > 0 ? Math.min(place, COUNTS - 1) : 0;
    const at = (delayEntry * SHARES.length + frequencyEntry) * COUNTS + count;
    return (this.thresholds[at] ||= this.design([delayEntry, frequencyEntry], count, this.rate));
  }

  private design(entries: readonly number[], count: number, rate: number): number {
    const { branches } = this;
    const slopes = entries.flatMap((entry): PowerTerm[] => {
      const { offset, spread } = this.weights[entry];
      return [
        { mean: offset / 2, count: 1 / 2 },
        { mean: spread * (branches - 1 / 2), count: branches - 1 / 2 },
      ];
    });
    return estimatedLevelThreshold(
      [{ mean: branches, count: branches }, ...slopes],
      2 ** (LOWEST_OCTAVE + count / PER_OCTAVE),
      rate,
    );
  }
}
