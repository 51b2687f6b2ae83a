import { tabulate } from "../mathematics/lists.js";
import { sinc } from "../mathematics/special-functions.js";
import { sum } from "../mathematics/sums.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { PilotSymbol } from "../ofdm/pilots.js";

/** Pilots this many subcarriers apart hold nearly nine tenths of a shift's leakage. */
const REACH = 4;

/**
 * Undoes the leakage among pilots that fill their subcarriers. A shift of ε spacings takes
 * sin(πε) / π(d + ε) of a pilot to the subcarrier d below it.
 */
export class PilotLeakage {
  /** By pilot symbol: its first pilot, its number of them, and its place in `spaced`. */
  private readonly runs: readonly { first: number; count: number; place: number }[];
  /** The received pilots, with silence around each symbol's, as seen from each distance. */
  private readonly spaced: readonly ComplexMatrix[];
  private readonly gathered: ComplexMatrix;
  private readonly leaks = new Float64Array(2 * REACH + 1);

  constructor(
    private readonly workspace: Workspace,
    private readonly numerology: Numerology,
    pilots: readonly PilotSymbol[],
  ) {
    const counts = pilots.map(({ subcarriers }) => subcarriers.length);
    this.runs = counts.map((count, index) => {
      const first = sum(counts.slice(0, index));
      return { first, count, place: first + index * REACH };
    });
    const length = sum(counts) + counts.length * REACH;
    const room = ComplexMatrix.zeros(workspace, 1, length + 3 * REACH);
    this.spaced = tabulate(2 * REACH + 1, (index) => room.view(2 * REACH - index, 1, length));
    this.gathered = ComplexMatrix.zeros(workspace, 1, length);
  }

  /** `observations` and `restored` are one antenna's pilots over their sent `values`. White noise keeps its power. */
  undo(
    observations: ComplexMatrix,
    values: ComplexMatrix,
    hertz: number,
    restored: ComplexMatrix,
  ): void {
    const { kernels } = this.workspace;
    const { spaced, gathered, leaks } = this;
    const spacings = hertz / this.numerology.spacingHz;
    let energy = 0;
    for (let distance = -REACH; distance <= REACH; distance++) {
      const leak = (distance % 2 === 0 ? 1 : -1) * sinc(distance + spacings);
      leaks[distance + REACH] = leak;
      energy += leak * leak;
    }
    const scale = 1 / Math.sqrt(energy) / (values.real[0] ** 2 + values.imaginary[0] ** 2);
    kernels.multiplyElements(restored.handle, observations.handle, values.handle);
    for (const { first, count, place } of this.runs)
      kernels.copySamples(spaced[REACH].handle, place, restored.handle, first, count, scale);
    gathered.clear();
    for (let index = 0; index < leaks.length; index++)
      kernels.addScaled(gathered.handle, gathered.handle, spaced[index].handle, leaks[index]);
    const { real: a, imaginary: b } = gathered;
    const { real: c, imaginary: d } = values;
    for (const { first, count, place } of this.runs) {
      for (let pilot = first, at = place; pilot < first + count; pilot++, at++) {
        restored.real[pilot] = a[at] * c[pilot] + b[at] * d[pilot];
        restored.imaginary[pilot] = b[at] * c[pilot] - a[at] * d[pilot];
      }
    }
  }
}
