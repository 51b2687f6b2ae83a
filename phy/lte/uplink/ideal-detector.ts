import type { Complex } from "../../mathematics/complex.js";
import { gaussianThreshold } from "../../mathematics/thresholds.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { CodeSpace } from "./code-space.js";
import { type DelayWindow, planWindows } from "./delay-windows.js";
import {
  along,
  type AckNackDetector,
  type AckNackDetectorConfig,
  DTX,
  falseSymbolRate,
  nearestAckNack,
} from "./detection.js";
import { LeakageMeter } from "./leakage-meter.js";
import type { Part } from "./pucch-layout.js";
import { ACK_NACK_SYMBOLS } from "./pucch-signal.js";

/** The bound: a filter matched to each user's true channel. The pilots only help it to tell DTX. */
export class IdealDetector implements AckNackDetector {
  /** By user. Data and pilots each have a window of their own. */
  private readonly windows: Record<Part, readonly DelayWindow[]>;
  private readonly meter: LeakageMeter;
  private readonly symbols: readonly Complex[];
  /** The threshold, in standard deviations. */
  private readonly margin: number;
  /** The latest match, and the variance that it would have in silence. */
  private readonly match = { real: 0, imaginary: 0, variance: 0 };
  private noiseVariance = 1;

  /** `truths` has, by user, the bins that its ACK/NACK symbol 0 alone would fill without noise. */
  constructor(
    space: CodeSpace,
    private readonly config: AckNackDetectorConfig,
    private readonly bins: ComplexMatrix,
    private readonly truths: readonly ComplexMatrix[],
  ) {
    const [data, pilot] = [0, 1].map((pilotShare) => planWindows(space, { ...config, pilotShare }));
    const rate = falseSymbolRate(config);
    this.windows = { data, pilot };
    this.meter = new LeakageMeter(space, config.users, bins);
    this.symbols = ACK_NACK_SYMBOLS[config.format];
    this.margin = rate === undefined ? -Infinity : gaussianThreshold(rate);
  }

  listen(point: number): void {
    this.noiseVariance = this.config.noiseVariances[point];
    this.meter.measure(this.noiseVariance);
  }

  decide(user: number): number {
    const { match } = this;
    this.correlate(user, "data");
    const ackNack = nearestAckNack(this.symbols, match.real, match.imaginary);
    let statistic = along(this.symbols[ackNack], match.real, match.imaginary);
    let { variance } = match;
    if (this.config.pilotShare > 0) {
      this.correlate(user, "pilot");
      statistic += match.real;
      variance += match.variance;
    }
    return statistic < this.margin * Math.sqrt(variance) ? DTX : ackNack;
  }

  private correlate(user: number, part: Part): void {
    const { match, meter } = this;
    const { real, imaginary, pitch } = this.bins;
    const truth = this.truths[user];
    const window = this.windows[part][user];
    const scale = meter.scaleFor(window);
    const floor = meter.floorFor(user, part);
    match.real = match.imaginary = match.variance = 0;
    for (const { bins, leakage } of window.taps) {
      const weight = 1 / (this.noiseVariance + leakage);
      for (let at = bins[part]; at < real.length; at += pitch) {
        const a = weight * truth.real[at];
        const b = weight * truth.imaginary[at];
        match.real += a * real[at] + b * imaginary[at];
        match.imaginary += a * imaginary[at] - b * real[at];
        match.variance += ((a * a + b * b) * (floor + scale * leakage)) / 2;
      }
    }
  }
}
