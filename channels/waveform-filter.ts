import { tabulate } from "../phy/mathematics/lists.js";
import { gaussNodes, legendreSeries } from "../phy/mathematics/special-functions.js";
import { sum } from "../phy/mathematics/sums.js";
import { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import { selectAll } from "../phy/memory/selection.js";
import type { Floats, Workspace } from "../phy/memory/workspace.js";
import { Grid, Waveform } from "../phy/ofdm/grid.js";
import type { Numerology } from "../phy/ofdm/numerology.js";
import type { Ofdm } from "../phy/ofdm/ofdm.js";
import type { Fading } from "./fading.js";
import { pathSpectra } from "./frequency-response.js";
import type { Path, Propagation } from "./propagation.js";
import { SymbolOverlap } from "./symbol-overlap.js";

/** The share of a path's power that the polynomials within a window may leave out: −60 dB. */
const NEGLECTED_POWER = 1e-6;

/** How many Legendre terms follow the fastest change of a gain through an FFT window. */
export function ordersNeeded(
  { dopplerHz, frequencyOffsetHz }: Propagation,
  numerology: Numerology,
): number {
  const radians = (Math.PI * (dopplerHz + Math.abs(frequencyOffsetHz))) / numerology.spacingHz;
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

/** One transmit antenna's paths to the receiver. */
export interface FilterInput {
  readonly paths: readonly Path[];
  readonly fading: Fading;
  readonly port: number;
}

interface Branch extends FilterInput {
  readonly gains: ComplexMatrix;
  readonly spectra: ComplexMatrix;
  /**
   * The response is shapes × weights × spectra. With fewer terms than paths it is cheaper to multiply
   * from the right, into this.
   */
  readonly termSpectra: ComplexMatrix | undefined;
  readonly sent: Grid;
  readonly overlap: SymbolOverlap;
  loaded: boolean;
}

/**
 * The time-varying multipath filter y(t) = Σ g_p(t) x(t − τ_p), summed over several waveforms.
 *
 * Each symbol is filtered by fast convolution, which keeps the delays exact: once for each
 * Legendre term of the gains, and the outputs are added under their polynomials. All inputs share
 * a term's inverse transform. Only the FFT windows of the output are computed, as a receiver
 * drops the rest.
 */
export class WaveformFilter {
  readonly output: Waveform;
  private readonly filtered: Grid;
  private readonly window: ComplexMatrix;
  private readonly envelopes: readonly Floats[];
  private readonly branches: readonly Branch[];

  constructor(
    private readonly workspace: Workspace,
    numerology: Numerology,
    private readonly ofdm: Ofdm,
    inputs: readonly FilterInput[],
  ) {
    const { symbols, fftSize } = numerology;
    const orders = Math.max(...inputs.map(({ fading }) => fading.gains[0].rows / symbols));
    this.output = new Waveform(workspace, numerology);
    this.filtered = new Grid(workspace, numerology);
    this.window = ComplexMatrix.zeros(workspace, 1, fftSize);
    const polynomials = tabulate(fftSize, (sample) =>
      legendreSeries((2 * sample + 1) / fftSize - 1, orders),
    );
    this.envelopes = tabulate(orders, (order) =>
      workspace.floatsFrom(polynomials.map((values) => values[order])),
    );
    this.branches = inputs.map((input) => {
      const { paths, fading, port } = input;
      const gains = fading.gains[port];
      const terms = fading.weightsOf(port, 0).rows;
      const hasFewTerms = terms * (paths.length + gains.rows) < gains.rows * paths.length;
      const spectra = pathSpectra(workspace, numerology, paths);
      const envelopes = this.envelopes.slice(0, gains.rows / symbols);
      const received = this.output;
      return {
        ...input,
        gains,
        spectra,
        termSpectra: hasFewTerms
          ? ComplexMatrix.zeros(workspace, terms, numerology.subcarriers)
          : undefined,
        sent: new Grid(workspace, numerology),
        overlap: new SymbolOverlap(workspace, {
          numerology,
          paths,
          spectra,
          envelopes,
          received,
          ofdm,
        }),
        loaded: false,
      };
    });
  }

  /** Makes all inputs silent. */
  unload(): void {
    for (const branch of this.branches) branch.loaded = false;
  }

  /** Takes an input's waveform, to be filtered for any number of receive antennas. */
  load(input: number, waveform: Waveform): void {
    const branch = this.branches[input];
    this.ofdm.demodulate(waveform, branch.sent);
    this.loadGrid(input, branch.sent);
  }

  /** The same, from the grid that the waveform was made of. */
  loadGrid(input: number, { elements: { handle } }: Grid): void {
    const branch = this.branches[input];
    const own = branch.sent.elements.handle;
    if (handle !== own) this.workspace.kernels.addScaled(own, handle, handle, 0);
    branch.overlap.load(branch.sent);
    branch.loaded = true;
  }

  /** Sets `output` to the sum of the loaded waveforms, as one receive antenna gets them. */
  apply(gridIndex: number, antenna: number): void {
    const { kernels } = this.workspace;
    const { windows } = this.output;
    for (const { loaded, fading, port, spectra, termSpectra } of this.branches) {
      if (!loaded) continue;
      fading.evaluate(gridIndex, port, antenna);
      if (termSpectra)
        kernels.multiplyMatrices(
          termSpectra.handle,
          fading.weightsOf(port, antenna).handle,
          spectra.handle,
        );
    }
    for (let order = 0; order < this.envelopes.length; order++) {
      this.filterSpectra(gridIndex, order);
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
    for (const { loaded, overlap, gains } of this.branches) if (loaded) overlap.correct(gains);
  }

  private filterSpectra(gridIndex: number, order: number): void {
    const { kernels } = this.workspace;
    const sum = this.filtered.elements;
    const { vectors, count } = selectAll(sum);
    sum.clear();
    const firstRow = order * sum.rows;
    for (const { loaded, fading, gains, spectra, termSpectra, sent } of this.branches) {
      if (!loaded || firstRow >= gains.rows) continue;
      const left = termSpectra ? fading.shapesIn(gridIndex) : gains;
      const right = termSpectra ?? spectra;
      kernels.addFaded(
        sum.handle,
        left.handle,
        firstRow,
        right.handle,
        sent.elements.handle,
        vectors,
        count,
      );
    }
  }
}
