import type { Complex } from "../mathematics/complex.js";
import { onDemand } from "../mathematics/sequences.js";
import type { ComplexMatrix } from "../memory/complex-matrix.js";
import type { CodeSpace } from "./code-space.js";
import { type DelayWindow, planWindows } from "./delay-windows.js";
import { along, type Detector, type DetectorConfig, DTX, nearestAnswer } from "./detection.js";
import { LeakageMeter } from "./leakage-meter.js";
import { ANSWER_SYMBOLS } from "./pucch-signal.js";
import { tuneWindow, type WindowTuning } from "./window-tuning.js";

/**
 * Decides ACK, NACK or DTX for each user, from the cells of its delay window.
 *
 * The pilots' cells are the channel estimate. Each possible answer turns the data's cells into
 * further pilots, and the answer that gathers most energy is taken if that passes the threshold.
 */
export class EnergyDetector implements Detector {
  private readonly windows: readonly DelayWindow[];
  private readonly meter: LeakageMeter;
  private readonly symbols: readonly Complex[];
  /** By user. */
  private readonly tuningsAt: (point: number) => readonly WindowTuning[];
  private tunings: readonly WindowTuning[] = [];

  constructor(
    space: CodeSpace,
    private readonly config: DetectorConfig,
    private readonly cells: ComplexMatrix,
  ) {
    this.windows = planWindows(space, config);
    this.meter = new LeakageMeter(space, config.users, cells);
    this.symbols = ANSWER_SYMBOLS[config.format];
    this.tuningsAt = onDemand((point) =>
      this.windows.map((window) =>
        tuneWindow(config, window, cells.rows, config.noiseVariances[point]),
      ),
    );
  }

  listen(point: number): void {
    this.tunings = this.tuningsAt(point);
    this.meter.measure(this.config.noiseVariances[point]);
  }

  decide(user: number): number {
    const { real, imaginary, pitch } = this.cells;
    const { pilotShare } = this.config;
    const window = this.windows[user];
    const { weights, perNoise, perLeakage } = this.tunings[user];
    let energy = 0;
    let crossReal = 0;
    let crossImaginary = 0;
    for (let tap = 0; tap < weights.length; tap++) {
      const { cells, dataPhase } = window.taps[tap];
      for (let start = 0; start < real.length; start += pitch) {
        // The pilot is a + jb, and the data without its fixed phase c + jd.
        const a = real[start + cells.pilot];
        const b = imaginary[start + cells.pilot];
        const c = along(dataPhase, real[start + cells.data], imaginary[start + cells.data]);
        const d = along(dataPhase, imaginary[start + cells.data], -real[start + cells.data]);
        energy +=
          weights[tap] * (pilotShare * (a * a + b * b) + (1 - pilotShare) * (c * c + d * d));
        crossReal += weights[tap] * (a * c + b * d);
        crossImaginary += weights[tap] * (a * d - b * c);
      }
    }
    const answer = nearestAnswer(this.symbols, crossReal, crossImaginary);
    energy +=
      2 *
      Math.sqrt(pilotShare * (1 - pilotShare)) *
      along(this.symbols[answer], crossReal, crossImaginary);
    const floor =
      pilotShare * this.meter.floorFor(user, "pilot") +
      (1 - pilotShare) * this.meter.floorFor(user, "data");
    return energy >= perNoise * floor + perLeakage * this.meter.scaleFor(window) ? answer : DTX;
  }
}
