import { CYCLIC_SHIFTS } from "../../mapping/code-mapping.js";
import {
  type Complex,
  complex,
  conjugate,
  phasor,
  scaled,
  sumOf,
  times,
} from "../../mathematics/complex.js";
import { tabulate } from "../../mathematics/lists.js";
import { sum } from "../../mathematics/sums.js";
import type { ChannelStatistics } from "../../receiver/pilot-filter.js";
import type { Carrier } from "../frame/carrier.js";
import { SUBCARRIER_SPACING_HZ } from "../frame/numerology.js";
import { type Part, PARTS, type PucchLayout, type SlotCodes } from "./pucch-layout.js";

/** The delay that one cyclic shift stands for: 5.6 µs. */
export const SHIFT_SECONDS = 1 / (CYCLIC_SHIFTS * SUBCARRIER_SPACING_HZ);
const ROUNDING = 1e-20;

/**
 * Numbers the correlator's outputs, its bins. Each block that is in use in a slot has a bin for
 * every row of the two covers and every shift.
 */
export class CodeSpace {
  readonly places: readonly { readonly slot: number; readonly block: number }[];
  readonly bins: number;

  /** A path at `centreSeconds` falls on its user's own shift, and a later one on lower shifts. */
  constructor(
    readonly carrier: Carrier,
    readonly layout: PucchLayout,
    users: readonly (readonly SlotCodes[])[],
    readonly centreSeconds: number,
  ) {
    this.places = [0, 1].flatMap((slot) =>
      [...new Set(users.map((codesBySlot) => codesBySlot[slot].block))].map((block) => ({
        slot,
        block,
      })),
    );
    this.bins = this.places.length * carrier.symbolsPerSlot * CYCLIC_SHIFTS;
  }

  /** The bin in which a resource's code arrives if it is delayed by `delayShifts` cyclic shifts. */
  bin(
    slot: number,
    codes: SlotCodes,
    part: Part,
    delayShifts: number,
    row = codes[part].row,
  ): number {
    const place = this.places.findIndex(
      (other) => other.slot === slot && other.block === codes.block,
    );
    const rowsBefore = part === "data" ? 0 : this.layout.data.covers.length;
    const shift = (codes[part].shift - delayShifts + CYCLIC_SHIFTS) % CYCLIC_SHIFTS;
    return (place * this.carrier.symbolsPerSlot + rowsBefore + row) * CYCLIC_SHIFTS + shift;
  }

  /** A static channel of one path at the centre: what leaves a user on its own shift alone. */
  get idealStatistics(): ChannelStatistics {
    return {
      frequencyCorrelation: (hertz) => phasor(-hertz * this.centreSeconds),
      timeCorrelation: () => 1,
    };
  }

  /**
   * The mean power that a user of power 1 leaves in each bin, where noise keeps its own. What
   * leaks between subcarriers and symbols counts as white within the user's block.
   */
  meanPowers(
    codesBySlot: readonly SlotCodes[],
    statistics: ChannelStatistics,
    leakage: number,
  ): Float64Array {
    const powers = new Float64Array(this.bins);
    const byDelay = tabulate(CYCLIC_SHIFTS, (delayShifts) =>
      this.delayGain(statistics, delayShifts),
    );
    codesBySlot.forEach((codes, slot) => {
      for (const part of PARTS) {
        for (let row = 0; row < this.layout[part].covers.length; row++) {
          const residue = this.residue(part, codes[part].row, row);
          const coverGain = Math.max(covariance(statistics, residue, residue).real, 0);
          byDelay.forEach(
            (gain, delayShifts) =>
              (powers[this.bin(slot, codes, part, delayShifts, row)] = coverGain * gain + leakage),
          );
        }
      }
    });
    return powers;
  }

  private delayGain(statistics: ChannelStatistics, delayShifts: number): number {
    const cycles = (this.centreSeconds / SHIFT_SECONDS + delayShifts) / CYCLIC_SHIFTS;
    const terms = tabulate(CYCLIC_SHIFTS, (distance) => {
      const pairs = distance === 0 ? CYCLIC_SHIFTS : 2 * (CYCLIC_SHIFTS - distance);
      return (
        pairs *
        times(
          statistics.frequencyCorrelation(distance * SUBCARRIER_SPACING_HZ),
          phasor(cycles * distance),
        ).real
      );
    });
    return Math.max(sum(terms) / CYCLIC_SHIFTS, 0);
  }

  /** The correlation coefficient of what one resource leaves in another's pilots and in its data. */
  coherence(statistics: ChannelStatistics, sent: SlotCodes, own: SlotCodes): Complex {
    const [data, pilot] = PARTS.map((part) => this.residue(part, sent[part].row, own[part].row));
    const powers =
      covariance(statistics, data, data).real * covariance(statistics, pilot, pilot).real;
    if (powers < ROUNDING) return complex(0);
    const phase = times(sent.dataPhase, conjugate(own.dataPhase));
    return scaled(times(covariance(statistics, data, pilot), phase), 1 / Math.sqrt(powers));
  }

  private residue(part: Part, sentRow: number, row: number): Residue {
    const { symbols, covers } = this.layout[part];
    return symbols.map((symbol, chip) => ({
      seconds: this.carrier.numerology.symbolCentreSeconds(symbol),
      weight: scaled(
        times(covers[sentRow][chip], conjugate(covers[row][chip])),
        1 / Math.sqrt(symbols.length),
      ),
    }));
  }
}

/** What is left of one cover row after despreading with another: weights on the channel over time. */
type Residue = readonly { readonly seconds: number; readonly weight: Complex }[];

function covariance(statistics: ChannelStatistics, left: Residue, right: Residue): Complex {
  return sumOf(left.length * right.length, (pair) => {
    const [a, b] = [left[Math.floor(pair / right.length)], right[pair % right.length]];
    return scaled(
      times(a.weight, conjugate(b.weight)),
      statistics.timeCorrelation(a.seconds - b.seconds),
    );
  });
}
