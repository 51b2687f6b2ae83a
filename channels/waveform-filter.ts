import { type Carrier, SUBCARRIER_SPACING_HZ } from "../phy/carrier.js";
import { sum, tabulate } from "../phy/mathematics/sequences.js";
import { gaussNodes, legendreSeries } from "../phy/mathematics/special-functions.js";
import { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import type { Floats, Workspace } from "../phy/memory/workspace.js";
import { Ofdm } from "../phy/ofdm.js";
import { Grid, Waveform } from "../phy/subframe.js";
import { pathSpectra } from "./frequency-response.js";
import type { Path, Propagation } from "./propagation.js";
import { SymbolOverlap } from "./symbol-overlap.js";

/** The share of a path's power that the polynomials within a window may leave out: −60 dB. */
const NEGLECTED_POWER = 1e-6;

/** How many Legendre terms follow the fastest change of a gain through an FFT window. */
export function ordersNeeded({ dopplerHz, frequencyOffsetHz }: Propagation): number {
  const radians = (Math.PI * (dopplerHz + Math.abs(frequencyOffsetHz))) / SUBCARRIER_SPACING_HZ;
  const nodes = gaussNodes(16);
  let orders = 0;
  for (let kept = 0; kept < 1 - NEGLECTED_POWER; orders++) {
    // e^(jrx) projects on P_n through its cosine if n is even, and through its sine if not.
    const part = orders % 2 === 0 ? Math.cos : Math.sin;
    const products = nodes.map(
      ({ position, weight }) =>
        weight * part(radians * position) * legendreSeries(position, orders + 1)[orders],
    );
    kept += (2 * orders + 1) * sum(products) ** 2;
  }
  return orders;
}

/**
 * The time-varying multipath filter y(t) = Σ g_p(t) x(t − τ_p), on an OFDM waveform.
 *
 * Each symbol is filtered by fast convolution, which keeps the delays exact: once for each
 * Legendre term of the gains, and the outputs are added under their polynomials. Only the FFT
 * windows of the output are computed, as a receiver drops the rest.
 */
export class WaveformFilter {
  readonly output: Waveform;
  private readonly ofdm: Ofdm;
  private readonly input: Grid;
  private readonly filtered: Grid;
  private readonly window: ComplexMatrix;
  private readonly spectra: ComplexMatrix;
  private readonly gainsByOrder: readonly ComplexMatrix[];
  private readonly envelopes: readonly Floats[];
  private readonly overlap: SymbolOverlap;

  /** `gains` is the matrix of a `Fading`, read anew at each `apply`. */
  constructor(
    private readonly workspace: Workspace,
    carrier: Carrier,
    paths: readonly Path[],
    private readonly gains: ComplexMatrix,
  ) {
    const { symbols, fftSize } = carrier;
    const orders = gains.rows / symbols;
    this.output = new Waveform(workspace, carrier);
    this.ofdm = new Ofdm(workspace, carrier);
    this.input = new Grid(workspace, carrier);
    this.filtered = new Grid(workspace, carrier);
    this.window = ComplexMatrix.zeros(workspace, 1, fftSize);
    this.spectra = pathSpectra(workspace, carrier, paths);
    this.gainsByOrder = tabulate(orders, (order) =>
      gains.view(order * symbols * gains.pitch, symbols, paths.length),
    );
    const polynomials = tabulate(fftSize, (sample) =>
      legendreSeries((2 * sample + 1) / fftSize - 1, orders),
    );
    this.envelopes = tabulate(orders, (order) =>
      workspace.floatsFrom(polynomials.map((values) => values[order])),
    );
    const { spectra, envelopes, output: received } = this;
    this.overlap = new SymbolOverlap(workspace, { carrier, paths, spectra, envelopes, received });
  }

  /** Takes a waveform, to be filtered for any number of antennas. */
  load(waveform: Waveform): void {
    this.ofdm.demodulate(waveform, this.input);
    this.overlap.load(this.input);
  }

  /** Sets `output` to the loaded waveform, filtered with the present gains. */
  apply(): void {
    const { kernels } = this.workspace;
    const filtered = this.filtered.elements.handle;
    const { windows } = this.output;
    for (let order = 0; order < this.envelopes.length; order++) {
      kernels.multiplyMatrices(filtered, this.gainsByOrder[order].handle, this.spectra.handle);
      kernels.multiplyElements(filtered, filtered, this.input.elements.handle);
      const envelope = this.envelopes[order].byteOffset;
      for (let symbol = 0; symbol < windows.length; symbol++) {
        // The first polynomial is 1.
        this.ofdm.synthesise(
          this.filtered.symbols[symbol],
          order === 0 ? windows[symbol] : this.window,
        );
        if (order > 0)
          kernels.addShaped(windows[symbol].handle, this.window.handle, envelope, 1, 0);
      }
    }
    this.overlap.correct(this.gains);
  }
}
