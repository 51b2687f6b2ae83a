import { type Complex, phasor, sumOf } from "../phy/mathematics/complex.js";
import { tabulate } from "../phy/mathematics/lists.js";
import { gaussNodes, legendreSeries } from "../phy/mathematics/special-functions.js";
import { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import type { Workspace } from "../phy/memory/workspace.js";
import type { Waveform } from "../phy/ofdm/grid.js";
import type { Numerology } from "../phy/ofdm/numerology.js";

const NODES = gaussNodes(16);

/** A receiver's oscillator, which takes a frequency shift out of each FFT window. A window's middle keeps its phase. */
export class Mixer {
  private readonly ramp: ComplexMatrix;
  /** By Legendre order, the mean of its polynomial under the ramp. */
  private readonly means: readonly Complex[];

  constructor(
    private readonly workspace: Workspace,
    private readonly numerology: Numerology,
    shiftHz: number,
    orders: number,
  ) {
    const { fftSize, spacingHz } = numerology;
    const cyclesAt = (position: number): number => (-shiftHz * position) / (2 * spacingHz);
    this.ramp = workspace.shared(`mixer ${fftSize} ${shiftHz / spacingHz}`, () =>
      ComplexMatrix.from(workspace, 1, fftSize, (_, sample) =>
        phasor(cyclesAt((2 * sample + 1) / fftSize - 1)),
      ),
    );
    this.means = tabulate(orders, (order) =>
      sumOf(NODES.length, (node) => {
        const { position, weight } = NODES[node];
        return phasor(cyclesAt(position), weight * legendreSeries(position, orders)[order]);
      }),
    );
  }

  mix({ windows }: Waveform): void {
    for (const { handle } of windows)
      this.workspace.kernels.multiplyElements(handle, handle, this.ramp.handle);
  }

  /** Sets the first rows of a `Fading`'s gains, which are the paths' means over each window, to those behind the mixer. */
  mixMeans({ real, imaginary, rows, pitch }: ComplexMatrix): void {
    const perOrder = this.numerology.symbols * pitch;
    for (let mean = 0; mean < perOrder; mean++) {
      let sumReal = 0;
      let sumImaginary = 0;
      for (let order = 0, at = mean; at < rows * pitch; order++, at += perOrder) {
        const weight = this.means[order];
        sumReal += weight.real * real[at] - weight.imaginary * imaginary[at];
        sumImaginary += weight.real * imaginary[at] + weight.imaginary * real[at];
      }
      real[mean] = sumReal;
      imaginary[mean] = sumImaginary;
    }
  }
}
