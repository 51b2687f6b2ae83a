import { type Complex, scaled, squaredMagnitude } from "../../mathematics/complex.js";
import { sum } from "../../mathematics/sums.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import { type Entry, entriesOf, type Response } from "./code-responses.js";
import { PARTS } from "./pucch-layout.js";

/** For each branch, which is a slot at an antenna: the data's two components, then the pilots'. */
export const VALUES_PER_BRANCH = 4;

/**
 * A short filter over the correlator's bins, matched to a response. It keeps the power of white noise.
 * Its output for an ACK/NACK symbol is that of the pilots, plus that of the data times the symbol's conjugate.
 */
export class CodeFilter {
  readonly taps: Response;
  /** The energy that it gathers of its response, as a mean over the slots. It is 0 if it has no taps. */
  readonly gain: number;
  readonly outputs: Float64Array;
  /** For the symbol of the latest `correlation`. */
  energy = 0;
  /** By slot and part: where its taps end. */
  private readonly ends: Int32Array;
  private readonly bins: Int32Array;
  private readonly weights: Float64Array;

  /**
   * It leaves out taps with less than `weakestTap` of the strongest one's energy. It uses only bins that are
   * `isOpen`, and none unless both slots have some.
   */
  constructor(
    response: Response,
    antennas: number,
    weakestTap = 0,
    isOpen: (bin: number) => boolean = () => true,
  ) {
    const energyOf = ({ value }: Entry): number => squaredMagnitude(value);
    const least = weakestTap * Math.max(...entriesOf(response).map(energyOf));
    const isTap = (entry: Entry): boolean => isOpen(entry.bin) && energyOf(entry) >= least;
    const energies = response.map((slot) => sum(entriesOf([slot]).filter(isTap).map(energyOf)));
    const isUsable = energies.every((energy) => energy > 0);
    this.taps = response.map((entries, slot) => {
      const [data, pilot] = PARTS.map((part) =>
        (isUsable ? entries[part].filter(isTap) : []).map(({ bin, value }) => ({
          bin,
          value: scaled(value, 1 / Math.sqrt(energies[slot])),
        })),
      );
      return { data, pilot };
    });
    this.gain = isUsable ? sum(energies) / energies.length : 0;
    let end = 0;
    this.ends = Int32Array.from(
      this.taps.flatMap((slot) => PARTS.map((part) => (end += slot[part].length))),
    );
    const entries = entriesOf(this.taps);
    this.bins = Int32Array.from(entries, ({ bin }) => bin);
    this.weights = Float64Array.from(entries.flatMap(({ value }) => [value.real, value.imaginary]));
    this.outputs = new Float64Array(VALUES_PER_BRANCH * response.length * antennas);
  }

  /** Fills `outputs` from a matrix of antennas × bins. */
  apply({ real, imaginary, pitch }: ComplexMatrix): void {
    const { ends, bins, weights, outputs } = this;
    for (let start = 0, at = 0; at < outputs.length; start += pitch) {
      for (let run = 0, tap = 0; run < ends.length; run++) {
        let sumReal = 0;
        let sumImaginary = 0;
        for (; tap < ends[run]; tap++) {
          const a = real[start + bins[tap]];
          const b = imaginary[start + bins[tap]];
          sumReal += a * weights[2 * tap] + b * weights[2 * tap + 1];
          sumImaginary += b * weights[2 * tap] - a * weights[2 * tap + 1];
        }
        outputs[at++] = sumReal;
        outputs[at++] = sumImaginary;
      }
    }
  }

  /** Re Σ own output · the other's output*, over the branches. */
  correlation(other: CodeFilter, { real: c, imaginary: d }: Complex): number {
    const left = this.outputs;
    const right = other.outputs;
    let total = 0;
    let energy = 0;
    for (let at = 0; at < left.length; at += VALUES_PER_BRANCH) {
      const a = left[at + 2] + left[at] * c + left[at + 1] * d;
      const b = left[at + 3] + left[at + 1] * c - left[at] * d;
      energy += a * a + b * b;
      total +=
        a * (right[at + 2] + right[at] * c + right[at + 1] * d) +
        b * (right[at + 3] + right[at + 1] * c - right[at] * d);
    }
    this.energy = energy;
    return total;
  }
}
