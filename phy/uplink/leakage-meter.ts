import { tabulate } from "../mathematics/sequences.js";
import type { ComplexMatrix } from "../memory/complex-matrix.js";
import type { DelayWindow, WindowPlan } from "./delay-windows.js";

/** Unused cells this far above their expected power show leakage that the statistics do not explain. */
const SURPRISE = 2;

/** Measures the leakage of a subframe on the codes that nobody uses. */
export class LeakageMeter {
  /** The power in every cell: the noise, and leakage that `scaleFor` cannot account for. */
  floor = 1;
  private readonly unused: Int32Array;
  /** Of a fading power about its mean of 1, averaged over antennas and slots. */
  private readonly fadingVariance: number;
  private noiseVariance = 1;
  private excess = 0;

  /** `cells` is antennas × cells. */
  constructor(
    private readonly plan: WindowPlan,
    private readonly cells: ComplexMatrix,
  ) {
    // A lone user has no one to leak into it.
    const unused = plan.windows.length > 1 ? plan.unusedCells : [];
    this.unused = Int32Array.from(
      tabulate(cells.rows, (antenna) => unused.map((cell) => antenna * cells.pitch + cell)).flat(),
    );
    this.fadingVariance = 1 / (2 * cells.rows);
  }

  measure(noiseVariance: number): void {
    const { real, imaginary } = this.cells;
    let energy = 0;
    for (const cell of this.unused)
      energy += real[cell] * real[cell] + imaginary[cell] * imaginary[cell];
    const power = energy / Math.max(this.unused.length, 1);
    this.noiseVariance = noiseVariance;
    this.floor =
      noiseVariance + Math.max(power - SURPRISE * (noiseVariance + this.plan.unusedLeakage), 0);
    this.excess = power - this.floor;
  }

  /**
   * The leakage into a window, as a multiple of what is expected. It follows the measurement as
   * far as that stands out of the noise, and is 1 where there is nothing to measure.
   */
  scaleFor({ unusedLeakage }: DelayWindow): number {
    const information = this.fadingVariance * this.unused.length * unusedLeakage;
    const gain = information / (information * unusedLeakage + this.noiseVariance ** 2);
    return Math.max(1 + gain * (this.excess - unusedLeakage), 0);
  }
}
