import { complex, phasor } from "../phy/mathematics/complex.js";
import { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import type { Selection } from "../phy/memory/selection.js";
import type { Workspace } from "../phy/memory/workspace.js";
import type { Grid } from "../phy/ofdm/grid.js";
import type { Numerology } from "../phy/ofdm/numerology.js";
import { foreignSamples, type Path } from "./propagation.js";

/** Paths × subcarriers: each path's amplitude, with the phase ramp of its true delay. */
export function pathSpectra(
  workspace: Workspace,
  numerology: Numerology,
  paths: readonly Path[],
): ComplexMatrix {
  return ComplexMatrix.from(
    workspace,
    paths.length,
    numerology.subcarriers,
    (index, subcarrier) => {
      const { delaySamples, power } = paths[index];
      return phasor(
        (-numerology.frequencies[subcarrier] * delaySamples) / numerology.fftSize,
        Math.sqrt(power),
      );
    },
  );
}

/**
 * The gain from each resource element to itself. A path counts with its mean gain over the FFT
 * window, and with the share of the window in which it brings the right symbol.
 */
export class FrequencyResponse {
  private readonly ownShares: ComplexMatrix;
  private readonly usefulGains: ComplexMatrix;
  private readonly spectra: ComplexMatrix;

  constructor(
    private readonly workspace: Workspace,
    numerology: Numerology,
    paths: readonly Path[],
  ) {
    this.ownShares = ComplexMatrix.from(
      workspace,
      numerology.symbols,
      paths.length,
      (symbol, path) =>
        complex(1 - foreignSamples(paths[path], numerology, symbol) / numerology.fftSize),
    );
    this.usefulGains = ComplexMatrix.zeros(workspace, numerology.symbols, paths.length);
    this.spectra = pathSpectra(workspace, numerology, paths);
  }

  /** `gains` are a link's, from a `Fading`. Their first rows are the means. */
  compute(gains: ComplexMatrix, response: Grid): void {
    const useful = this.usefulPartOf(gains);
    this.workspace.kernels.multiplyMatrices(response.elements.handle, useful, this.spectra.handle);
  }

  /** Adds a grid to another, each element times its response. */
  apply(gains: ComplexMatrix, sent: Grid, sum: Grid, { vectors, count }: Selection): void {
    const useful = this.usefulPartOf(gains);
    this.workspace.kernels.addFaded(
      sum.elements.handle,
      useful,
      0,
      this.spectra.handle,
      sent.elements.handle,
      vectors,
      count,
    );
  }

  private usefulPartOf(gains: ComplexMatrix): number {
    const { handle } = this.usefulGains;
    this.workspace.kernels.multiplyElements(handle, this.ownShares.handle, gains.handle);
    return handle;
  }
}
