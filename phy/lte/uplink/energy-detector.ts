import type { Complex } from "../../mathematics/complex.js";
import { onDemand } from "../../mathematics/memoising.js";
import type { ComplexMatrix } from "../../memory/complex-matrix.js";
import type { CodeSpace } from "./code-space.js";
import { type DelayWindow, planWindows } from "./delay-windows.js";
import {
  along,
  type AckNackDetector,
  type AckNackDetectorConfig,
  DTX,
  nearestAckNack,
} from "./detection.js";
import { LeakageMeter } from "./leakage-meter.js";
import { ACK_NACK_SYMBOLS } from "./pucch-signal.js";
import { tuneWindow, type WindowTuning } from "./window-tuning.js";

/**
 * Decides ACK, NACK or DTX for each user, from the bins of its delay window.
 *
 * The pilots' bins are the channel estimate. Each possible ACK/NACK symbol makes further pilots of
 * the data's bins, and the symbol that gathers most energy is taken if that passes the threshold.
 */
export class EnergyDetector implements AckNackDetector {
  private readonly windows: readonly DelayWindow[];
  private readonly meter: LeakageMeter;
  private readonly symbols: readonly Complex[];
  /** By user. */
  private readonly tuningsAt: (point: number) => readonly WindowTuning[];
  private tunings: readonly WindowTuning[] = [];

  constructor(
    space: CodeSpace,
    private readonly config: AckNackDetectorConfig,
    private readonly bins: ComplexMatrix,
  ) {
    this.windows = planWindows(space, config);
    this.meter = new LeakageMeter(space, config.users, bins);
    this.symbols = ACK_NACK_SYMBOLS[config.format];
    this.tuningsAt = onDemand((point) =>
      this.windows.map((window) =>
        tuneWindow(config, window, bins.rows, config.noiseVariances[point]),
      ),
    );
  }

  listen(point: number): void {
    this.tunings = this.tuningsAt(point);
    this.meter.measure(this.config.noiseVariances[point]);
  }

  decide(user: number): number {
    const { real, imaginary, pitch } = this.bins;
    const { pilotShare } = this.config;
    const window = this.windows[user];
    const { weights, perNoise, perLeakage } = this.tunings[user];
    let energy = 0;
    let crossReal = 0;
    let crossImaginary = 0;
    for (let tap = 0; tap < weights.length; tap++) {
      const { bins, dataPhase } = window.taps[tap];
      for (let start = 0; start < real.length; start += pitch) {
        // The pilot is a + jb, and the data without its fixed phase c + jd.
        const a = real[start + bins.pilot];
        const b = imaginary[start + bins.pilot];
        const c = along(dataPhase, real[start + bins.data], imaginary[start + bins.data]);
        const d = along(dataPhase, imaginary[start + bins.data], -real[start + bins.data]);
        energy +=
          weights[tap] * (pilotShare * (a * a + b * b) + (1 - pilotShare) * (c * c + d * d));
        crossReal += weights[tap] * (a * c + b * d);
        crossImaginary += weights[tap] * (a * d - b * c);
      }
    }
    const ackNack = nearestAckNack(this.symbols, crossReal, crossImaginary);
    energy +=
      2 *
      Math.sqrt(pilotShare * (1 - pilotShare)) *
      along(this.symbols[ackNack], crossReal, crossImaginary);
    const floor =
      pilotShare * this.meter.floorFor(user, "pilot") +
      (1 - pilotShare) * this.meter.floorFor(user, "data");
    return energy >= perNoise * floor + perLeakage * this.meter.scaleFor(window) ? ackNack : DTX;
  }
}
