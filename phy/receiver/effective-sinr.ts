// One SINR for a block whose symbols have many. Each mapping is β·f⁻¹(mean f(SINR / β)).
import { fromDb, toDb } from "../mathematics/decibels.js";
import { tabulate } from "../mathematics/lists.js";
import { lostInformation } from "../modulation/bit-capacity.js";
import type { Modulation } from "../modulation/qam.js";

type Sinrs = ArrayLike<number>;

/** The SINR that has the same Shannon capacity as the symbols have on average. */
export function capacitySinr(sinrs: Sinrs): number {
  let total = 0;
  for (let place = 0; place < sinrs.length; place++) total += Math.log1p(sinrs[place]);
  return Math.expm1(total / sinrs.length);
}

export function meanSinr(sinrs: Sinrs): number {
  let total = 0;
  for (let place = 0; place < sinrs.length; place++) total += sinrs[place];
  return total / sinrs.length;
}

const BINS_PER_DB = 32;
/** SINRs beyond ± this count as this. */
const FARTHEST_DB = 100;
const BINS = 2 * FARTHEST_DB * BINS_PER_DB + 2;

/** A block's SINRs as shares in narrow bins, so that trying many βs costs little. */
export class SinrHistogram {
  readonly shares = new Float64Array(BINS);
  first = 0;
  last = 0;

  /** Each SINR is shared between the two nearest bins. */
  fill(sinrs: Sinrs): void {
    const { shares } = this;
    const share = 1 / sinrs.length;
    shares.fill(0, this.first, this.last + 1);
    let [first, last] = [BINS, 0];
    for (let place = 0; place < sinrs.length; place++) {
      const sinrDb = Math.min(Math.max(toDb(sinrs[place]), -FARTHEST_DB), FARTHEST_DB);
      const position = (sinrDb + FARTHEST_DB) * BINS_PER_DB;
      const bin = Math.floor(position);
      shares[bin] += share * (bin + 1 - position);
      shares[bin + 1] += share * (position - bin);
      first = Math.min(first, bin);
      last = Math.max(last, bin + 1);
    }
    [this.first, this.last] = [first, last];
  }
}

/** β may lie this far from 1. */
const FARTHEST_BETA_DB = 40;
const TABLE_START_DB = -FARTHEST_DB - FARTHEST_BETA_DB;
const TABLE_LENGTH = BINS + 2 * FARTHEST_BETA_DB * BINS_PER_DB;
/** Below this a mean has lost its digits. The weakest symbol then decides alone. */
const SMALLEST_MEAN = 1e-290;

/** A mapping whose f falls from 1 to 0. */
export class SinrMapping {
  /** ln(−ln f) by bin, which is close to a straight line, and f itself. */
  private readonly straightened: Float64Array;
  private readonly values: Float64Array;

  private constructor(straightenedAt: (sinrDb: number) => number) {
    this.straightened = Float64Array.from({ length: TABLE_LENGTH }, (_, bin) =>
      straightenedAt(TABLE_START_DB + bin / BINS_PER_DB),
    );
    this.values = this.straightened.map((value) => Math.exp(-Math.exp(value)));
  }

  /** EESM: f(x) = exp(−x). */
  static exponential(): SinrMapping {
    return new SinrMapping((sinrDb) => Math.log(fromDb(sinrDb)));
  }

  /** MIESM: f is the share of the modulation's bits that its BICM capacity lacks. */
  static mutualInformation(modulation: Modulation): SinrMapping {
    const [lowestDb, stepDb, leastLost] = [-40, 0.25, 1e-14];
    const known: number[] = [];
    for (let lost = 1; lost > leastLost; known.push(Math.log(-Math.log(lost))))
      lost = lostInformation(modulation, fromDb(lowestDb + known.length * stepDb));
    // Beyond both ends, −ln f is about in proportion to the SINR.
    return new SinrMapping((sinrDb) => {
      const position = (sinrDb - lowestDb) / stepDb;
      const step = Math.min(Math.max(Math.floor(position), 0), known.length - 2);
      return known[step] + (position - step) * (known[step + 1] - known[step]);
    });
  }

  /** `betaDb` is rounded to a bin. */
  effectiveDb({ shares, first, last }: SinrHistogram, betaDb: number): number {
    const { values, straightened } = this;
    const shift = Math.round((FARTHEST_BETA_DB - betaDb) * BINS_PER_DB);
    let mean = 0;
    for (let bin = first; bin <= last; bin++) mean += shares[bin] * values[bin + shift];
    if (mean < SMALLEST_MEAN) return first / BINS_PER_DB - FARTHEST_DB;
    const wanted = Math.log(Math.max(-Math.log(mean), Number.MIN_VALUE));
    let [low, high] = [first + shift, last + shift];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (straightened[middle] <= wanted) low = middle;
      else high = middle;
    }
    const part = (wanted - straightened[low]) / (straightened[high] - straightened[low]);
    return (low - shift + Math.min(Math.max(part, 0), 1)) / BINS_PER_DB - FARTHEST_DB;
  }
}

/** The βs, in dB, at which a calibration's trials are measured: 0.06 to 500. */
export const BETA_STEP_DB = 1.5;
export const BETAS_DB = tabulate(27, (step) => BETA_STEP_DB * (step - 8));
