import type { Complex } from "../mathematics/complex.js";
import { sum, tabulate } from "../mathematics/sequences.js";
import { energyThreshold, gaussianThreshold } from "../mathematics/thresholds.js";
import type { ComplexMatrix } from "../memory/complex-matrix.js";
import type { CodeSpace } from "./code-space.js";
import { type DelayWindow, planWindows, type WindowConfig } from "./delay-windows.js";
import { LeakageMeter } from "./leakage-meter.js";
import { ANSWER_SYMBOLS, type PucchFormat } from "./pucch-signal.js";

/** The decision that nothing was sent. Any other is the value of the answer's bits. */
export const DTX = -1;

export interface DetectorConfig extends WindowConfig {
  readonly format: PucchFormat;
  readonly antennas: number;
  /** The DTX→ACK rate of a bit that the threshold is set for. Without one, there is always an answer. */
  readonly falseAlarm: number | undefined;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** One user's window as set for one SNR point. */
interface Tuning {
  /** By tap. */
  readonly weights: readonly number[];
  /** The weighted sums of 1 and of the taps' mean leakage. */
  readonly noiseGain: number;
  readonly leakage: number;
  /** The threshold over the weighted sum of noise and leakage. */
  readonly margin: number;
}

/**
 * Decides ACK, NACK or DTX for each user, from the cells of its delay window.
 *
 * The pilots' cells are the channel estimate. Each possible answer turns the data's cells into
 * further pilots, and the answer that gathers most energy is taken if that passes the threshold.
 */
export class PucchDetector {
  private readonly windows: readonly DelayWindow[];
  private readonly meter: LeakageMeter;
  private readonly answers: readonly Complex[];
  /** By point and user. */
  private readonly tunings: readonly (readonly Tuning[])[];
  /** The same as `margin`, for an ideal receiver's Gaussian statistic. */
  private readonly idealMargin: number;
  private point = 0;

  /** `cells` is antennas × cells, read anew after each `listen`. */
  constructor(
    space: CodeSpace,
    private readonly config: DetectorConfig,
    private readonly cells: ComplexMatrix,
  ) {
    const plan = planWindows(space, config);
    const { falseAlarm, format, antennas, estimator } = config;
    this.windows = plan.windows;
    this.meter = new LeakageMeter(plan, space.cells, antennas);
    this.answers = ANSWER_SYMBOLS[format];
    // Half of all false bits are ACKs. Each answer gets its share as if they were independent,
    // which is nearly so for one bit and errs low for two.
    const share =
      falseAlarm === undefined ? undefined : 1 - (1 - 2 * falseAlarm) ** (1 / this.answers.length);
    this.idealMargin = share === undefined ? -Infinity : gaussianThreshold(share);
    this.tunings = config.noiseVariances.map((noiseVariance) =>
      plan.windows.map(({ taps }): Tuning => {
        const levels = taps.map(({ leakage }) => noiseVariance + leakage);
        const weights = taps.map(({ signal }, tap) => {
          if (estimator === "ls") return 1;
          return (estimator === "lmmse" ? signal / (signal + levels[tap]) : 1) / levels[tap];
        });
        const means = tabulate(antennas, () =>
          weights.map((weight, tap) => weight * levels[tap]),
        ).flat();
        return {
          weights,
          noiseGain: antennas * sum(weights),
          leakage: antennas * sum(weights.map((weight, tap) => weight * taps[tap].leakage)),
          margin: share === undefined ? 0 : energyThreshold(means, share) / sum(means),
        };
      }),
    );
  }

  /** Starts on the subframe that the cells now hold. */
  listen(point: number): void {
    this.point = point;
    this.meter.measure(this.cells, this.config.noiseVariances[point]);
  }

  decide(user: number): number {
    const { real, imaginary, rows: antennas, pitch } = this.cells;
    const { pilotShare, noiseVariances } = this.config;
    const window = this.windows[user];
    const { weights, noiseGain, leakage, margin } = this.tunings[this.point][user];
    let energy = 0;
    let crossReal = 0;
    let crossImaginary = 0;
    for (let tap = 0; tap < weights.length; tap++) {
      const { pilotCell, dataCell, dataPhase } = window.taps[tap];
      for (let start = 0; start < antennas * pitch; start += pitch) {
        const a = real[start + pilotCell];
        const b = imaginary[start + pilotCell];
        const c =
          real[start + dataCell] * dataPhase.real +
          imaginary[start + dataCell] * dataPhase.imaginary;
        const d =
          imaginary[start + dataCell] * dataPhase.real -
          real[start + dataCell] * dataPhase.imaginary;
        energy +=
          weights[tap] * (pilotShare * (a * a + b * b) + (1 - pilotShare) * (c * c + d * d));
        crossReal += weights[tap] * (a * c + b * d);
        crossImaginary += weights[tap] * (a * d - b * c);
      }
    }
    const answer = this.nearestAnswer(crossReal, crossImaginary);
    const symbol = this.answers[answer];
    energy +=
      2 *
      Math.sqrt(pilotShare * (1 - pilotShare)) *
      (symbol.real * crossReal + symbol.imaginary * crossImaginary);
    const level =
      noiseGain * (noiseVariances[this.point] + this.meter.unexplained) +
      leakage * this.meter.scaleFor(window);
    return energy >= margin * level ? answer : DTX;
  }

  /** The bound: `truth` has the cells that the user's first answer alone would fill, without noise. */
  decideIdeally(user: number, truth: ComplexMatrix): number {
    const { real, imaginary, rows: antennas, pitch } = this.cells;
    const window = this.windows[user];
    const { weights } = this.tunings[this.point][user];
    const pilotUse = this.config.pilotShare > 0 ? 1 : 0;
    const noise = this.config.noiseVariances[this.point] + this.meter.unexplained;
    const scale = this.meter.scaleFor(window);
    let pilotMatch = 0;
    let crossReal = 0;
    let crossImaginary = 0;
    let variance = 0;
    for (let tap = 0; tap < weights.length; tap++) {
      const { pilotCell, dataCell, leakage } = window.taps[tap];
      for (let start = 0; start < antennas * pitch; start += pitch) {
        const a = pilotUse * weights[tap] * truth.real[start + pilotCell];
        const b = pilotUse * weights[tap] * truth.imaginary[start + pilotCell];
        const c = weights[tap] * truth.real[start + dataCell];
        const d = weights[tap] * truth.imaginary[start + dataCell];
        pilotMatch += a * real[start + pilotCell] + b * imaginary[start + pilotCell];
        crossReal += c * real[start + dataCell] + d * imaginary[start + dataCell];
        crossImaginary += c * imaginary[start + dataCell] - d * real[start + dataCell];
        variance += ((a * a + b * b + c * c + d * d) * (noise + scale * leakage)) / 2;
      }
    }
    const answer = this.nearestAnswer(crossReal, crossImaginary);
    const symbol = this.answers[answer];
    const match = pilotMatch + symbol.real * crossReal + symbol.imaginary * crossImaginary;
    return match < this.idealMargin * Math.sqrt(variance) ? DTX : answer;
  }

  private nearestAnswer(real: number, imaginary: number): number {
    const { answers } = this;
    let best = 0;
    for (let answer = 1; answer < answers.length; answer++) {
      const lead =
        (answers[answer].real - answers[best].real) * real +
        (answers[answer].imaginary - answers[best].imaginary) * imaginary;
      if (lead > 0) best = answer;
    }
    return best;
  }
}
