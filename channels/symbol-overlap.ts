import { phasor } from "../phy/mathematics/complex.js";
import { tabulate } from "../phy/mathematics/lists.js";
import { checkSize } from "../phy/mathematics/sizes.js";
import { ComplexMatrix, wholeVectors } from "../phy/memory/complex-matrix.js";
import type { Floats, Workspace } from "../phy/memory/workspace.js";
import type { Grid, Waveform } from "../phy/ofdm/grid.js";
import type { Numerology } from "../phy/ofdm/numerology.js";
import type { Ofdm } from "../phy/ofdm/ofdm.js";
import { foreignSamples, type Path } from "./propagation.js";

/** The part of one FFT window in which one path brings the neighbouring symbol. */
interface Overlap {
  readonly symbol: number;
  readonly neighbour: number;
  readonly path: number;
  /** Refers the neighbour's subcarriers to this symbol's window. */
  readonly alignment: ComplexMatrix;
  readonly start: number;
  /** The neighbour less this symbol, as the path delays them. */
  readonly difference: ComplexMatrix;
  /** By Legendre order, its polynomial times the share of each sample that is affected. */
  readonly envelopes: readonly Floats[];
  /** The affected part of the received waveform. */
  readonly target: ComplexMatrix;
}

export interface SymbolOverlapConfig {
  readonly numerology: Numerology;
  readonly paths: readonly Path[];
  /** From `pathSpectra`. */
  readonly spectra: ComplexMatrix;
  /** For each Legendre order of the gains, its polynomial over a window. */
  readonly envelopes: readonly Floats[];
  readonly received: Waveform;
  readonly ofdm: Ofdm;
}

/**
 * Turns the circular convolution of each symbol into the linear one, for paths that the prefix
 * does not cover. A sample that is partly affected is weighted by that part, so the leakage grows
 * smoothly with the delay. The grid's last symbol stands in for the one before its first,
 * and the other way round.
 */
export class SymbolOverlap {
  private readonly overlaps: readonly Overlap[];
  private readonly spectra: readonly ComplexMatrix[];
  private readonly spectrum: ComplexMatrix;
  private readonly window: ComplexMatrix;
  private readonly alignments = new Map<number, ComplexMatrix>();

  constructor(
    private readonly workspace: Workspace,
    private readonly config: SymbolOverlapConfig,
  ) {
    const { numerology, paths } = config;
    this.spectra = config.spectra.rowViews();
    this.spectrum = ComplexMatrix.zeros(workspace, 1, numerology.subcarriers);
    this.window = ComplexMatrix.zeros(workspace, 1, numerology.fftSize);
    this.overlaps = paths.flatMap((path, index) =>
      tabulate(numerology.symbols, (symbol) => symbol)
        .filter((symbol) => foreignSamples(path, numerology, symbol) > 0)
        .map((symbol) => this.createOverlap(index, symbol)),
    );
  }

  /** Takes the symbols that were sent. What follows from them is the same for all antennas. */
  load(sent: Grid): void {
    const { kernels } = this.workspace;
    const spectrum = this.spectrum.handle;
    for (const { symbol, neighbour, path, alignment, start, difference } of this.overlaps) {
      kernels.multiplyElements(spectrum, sent.symbols[neighbour].handle, alignment.handle);
      kernels.addScaled(spectrum, spectrum, sent.symbols[symbol].handle, -1);
      kernels.multiplyElements(spectrum, spectrum, this.spectra[path].handle);
      this.config.ofdm.synthesise(this.spectrum, this.window);
      kernels.copySamples(difference.handle, 0, this.window.handle, start, difference.columns, 1);
    }
  }

  /** Corrects the received waveform, for a link's gains from a `Fading`. */
  correct(gains: ComplexMatrix): void {
    const { kernels } = this.workspace;
    const { symbols } = this.config.numerology;
    for (const { symbol, path, difference, envelopes, target } of this.overlaps) {
      for (let order = 0; order < envelopes.length; order++) {
        const gain = (order * symbols + symbol) * gains.pitch + path;
        const envelope = envelopes[order].byteOffset;
        kernels.addShaped(
          target.handle,
          difference.handle,
          envelope,
          gains.real[gain],
          gains.imaginary[gain],
        );
      }
    }
  }

  private createOverlap(path: number, symbol: number): Overlap {
    const { numerology, paths, envelopes, received } = this.config;
    const { symbols, fftSize, prefixSamples } = numerology;
    const late = paths[path].delaySamples > 0;
    const foreign = foreignSamples(paths[path], numerology, symbol);
    checkSize(foreign <= fftSize, "a path reaches beyond the next symbol");
    const length = Math.min(wholeVectors(foreign), fftSize);
    const start = late ? 0 : fftSize - length;
    const neighbour = (symbol + (late ? symbols - 1 : 1)) % symbols;
    const shares = tabulate(length, (sample) =>
      Math.min(Math.max(foreign - (late ? sample : length - 1 - sample), 0), 1),
    );
    return {
      symbol,
      neighbour,
      path,
      alignment: this.advance(
        late ? fftSize + prefixSamples[symbol] : -fftSize - prefixSamples[neighbour],
      ),
      start,
      difference: ComplexMatrix.zeros(this.workspace, 1, length),
      envelopes: envelopes.map((envelope) =>
        this.workspace.floatsFrom(shares.map((share, sample) => share * envelope[start + sample])),
      ),
      target: received.windows[symbol].view(start, 1, length),
    };
  }

  /** The phases that move a symbol earlier by some samples. */
  private advance(samples: number): ComplexMatrix {
    const { numerology } = this.config;
    const phases =
      this.alignments.get(samples) ??
      ComplexMatrix.from(this.workspace, 1, numerology.subcarriers, (_, subcarrier) =>
        phasor((numerology.frequencies[subcarrier] * samples) / numerology.fftSize),
      );
    this.alignments.set(samples, phases);
    return phases;
  }
}
