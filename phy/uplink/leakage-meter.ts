import type { ComplexMatrix } from "../memory/complex-matrix.js";
import type { DelayWindow, WindowPlan } from "./delay-windows.js";

/** Unused cells this much above their expected power show leakage that the statistics do not explain. */
const SURPRISE = 2;

/** Measures the leakage of a subframe on the codes that nobody uses. */
export class LeakageMeter {
  /** Power in every cell, beyond what `scaleFor` accounts for. */
  unexplained = 0;
  private readonly cells: Int32Array;
  /** Of a fading power about its mean of 1, averaged over antennas and slots. */
  private readonly fadingVariance: number;
  private noiseVariance = 1;
  private excess = 0;

  constructor(
    private readonly plan: WindowPlan,
    cellsPerAntenna: number,
    antennas: number,
  ) {
    this.fadingVariance = 1 / (2 * antennas);
    // A lone user has no one to leak into it.
    const unused = plan.windows.length > 1 ? plan.unusedCells : [];
    this.cells = Int32Array.from(
      { length: antennas * unused.length },
      (_, index) =>
        Math.floor(index / unused.length) * cellsPerAntenna + unused[index % unused.length],
    );
  }

  measure({ real, imaginary }: ComplexMatrix, noiseVariance: number): void {
    if (this.cells.length === 0) return;
    let energy = 0;
    for (const cell of this.cells)
      energy += real[cell] * real[cell] + imaginary[cell] * imaginary[cell];
    const power = energy / this.cells.length;
    this.noiseVariance = noiseVariance;
    this.excess = power - noiseVariance;
    this.unexplained = Math.max(power - SURPRISE * (noiseVariance + this.plan.unusedLeakage), 0);
  }

  /**
   * The leakage into a window, as a multiple of its mean. It follows the measurement as far as
   * that stands out of the noise, and is 1 where there is nothing to measure.
   */
  scaleFor({ unusedLeakage }: DelayWindow): number {
    const information = this.fadingVariance * this.cells.length * unusedLeakage;
    const gain = information / (information * unusedLeakage + this.noiseVariance ** 2);
    return Math.max(1 + gain * (this.excess - this.unexplained - unusedLeakage), 0);
  }
}
