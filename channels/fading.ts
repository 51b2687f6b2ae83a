import { type Carrier, SUBCARRIER_SPACING_HZ, SUBFRAME_SECONDS } from "../phy/carrier.js";
import { phasor, sumOf } from "../phy/mathematics/complex.js";
import { tabulate } from "../phy/mathematics/sequences.js";
import {
  besselSeries,
  besselTermsNeeded,
  gaussNodes,
  legendreSeries,
} from "../phy/mathematics/special-functions.js";
import { ComplexMatrix, wholeVectors } from "../phy/memory/complex-matrix.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { RandomStream } from "../phy/random-stream.js";
import { correlationRoot, staticGain } from "./antenna-correlation.js";
import type { Propagation } from "./propagation.js";

/** The share of a path's power that its series over the trial may leave out. */
const NEGLECTED_POWER = 1e-9;
const QUADRATURE_NODES = 16;

export interface FadingConfig {
  readonly carrier: Carrier;
  readonly propagation: Propagation;
  readonly seed: number;
  /** Keys the random stream: transmitters of different names fade independently. */
  readonly name: string;
  /** The start of each subframe of a trial, from the first one's. */
  readonly subframeStartsSeconds: readonly number[];
  /** Legendre terms that describe a gain within one FFT window. The first is its mean. */
  readonly orders: number;
}

/**
 * The unit-power gain of every path over time, with the frequency offset.
 *
 * A gain is g(t) = z₀ J₀(ωt) + √2 Σ z_m J_m(ωt), with independent Gaussian weights z. It is exactly
 * Gaussian, and by Neumann's addition theorem its correlation is exactly J₀(ωτ). Few terms are
 * needed near t = 0, the middle of the first subframe, and longer trials only append terms.
 */
export class Fading {
  /** By port. Row order · symbols + symbol, column path: the gains' Legendre coefficients. */
  readonly gains: readonly ComplexMatrix[];
  private readonly stream: RandomStream;
  /** By subframe, the same rows for each term of the series. */
  private readonly termShapes: readonly ComplexMatrix[];
  /** Links × (terms × paths), before and after they are correlated. */
  private readonly independent: ComplexMatrix;
  private readonly independentRows: readonly ComplexMatrix[];
  private readonly correlationRoot: ComplexMatrix;
  private readonly correlated: ComplexMatrix;
  /** By link, port · receive antennas + antenna: terms × paths. */
  private readonly weights: readonly ComplexMatrix[];

  constructor(
    private readonly workspace: Workspace,
    private readonly config: FadingConfig,
  ) {
    const { carrier, propagation, subframeStartsSeconds, orders } = config;
    const { transmitAntennas, receiveAntennas, dopplerHz, taps } = propagation;
    const links = transmitAntennas * receiveAntennas;
    const termCounts = subframeStartsSeconds.map((start) =>
      besselTermsNeeded(2 * Math.PI * dopplerHz * (start + SUBFRAME_SECONDS / 2), NEGLECTED_POWER),
    );
    const terms = Math.max(...termCounts);
    const perLink = terms * wholeVectors(taps.length);
    const root = correlationRoot(propagation);
    this.stream = new RandomStream(workspace, config.seed, `fading${config.name}`);
    this.termShapes = subframeStartsSeconds.map((start, index) =>
      this.shapeTerms(start, termCounts[index]),
    );
    this.independent = ComplexMatrix.zeros(workspace, root.length, perLink);
    this.independentRows = this.independent.rowViews();
    this.correlationRoot = ComplexMatrix.from(
      workspace,
      links,
      root.length,
      (link, column) => root[column][link],
    );
    // A channel that does not fade keeps these weights.
    this.correlated = ComplexMatrix.from(workspace, links, perLink, (link) =>
      staticGain(transmitAntennas, Math.floor(link / receiveAntennas), link % receiveAntennas),
    );
    this.weights = tabulate(links, (link) =>
      this.correlated.view(link * perLink, terms, taps.length),
    );
    this.gains = tabulate(transmitAntennas, () =>
      ComplexMatrix.zeros(workspace, orders * carrier.symbols, taps.length),
    );
  }

  /** Starts a trial with a fresh channel. */
  draw(trial: number): void {
    if (!this.config.propagation.fading) return;
    for (let link = 0; link < this.independentRows.length; link++) {
      this.stream.fillGaussian(this.independentRows[link], trial, link);
    }
    this.workspace.kernels.multiplyMatrices(
      this.correlated.handle,
      this.correlationRoot.handle,
      this.independent.handle,
    );
  }

  /** Sets a port's `gains` for one of the trial's subframes, at one receive antenna. */
  evaluate(subframeIndex: number, port: number, antenna: number): void {
    this.workspace.kernels.multiplyMatrices(
      this.gains[port].handle,
      this.termShapes[subframeIndex].handle,
      this.weights[port * this.config.propagation.receiveAntennas + antenna].handle,
    );
  }

  private shapeTerms(startSeconds: number, terms: number): ComplexMatrix {
    const { carrier, propagation, orders } = this.config;
    const nodes = gaussNodes(QUADRATURE_NODES);
    const polynomials = nodes.map(({ position }) => legendreSeries(position, orders));
    const samples = tabulate(carrier.symbols, (symbol) =>
      nodes.map(({ position }) => {
        const centre = startSeconds + carrier.symbolCentreSeconds(symbol) - SUBFRAME_SECONDS / 2;
        const seconds = centre + position / (2 * SUBCARRIER_SPACING_HZ);
        return {
          seconds,
          bessel: besselSeries(2 * Math.PI * propagation.dopplerHz * seconds, terms),
        };
      }),
    );
    return ComplexMatrix.from(this.workspace, orders * carrier.symbols, terms, (row, term) => {
      const order = Math.floor(row / carrier.symbols);
      const scale = (2 * order + 1) * (term === 0 ? 1 : Math.SQRT2);
      return sumOf(nodes.length, (node) => {
        const { seconds, bessel } = samples[row % carrier.symbols][node];
        const amplitude = scale * nodes[node].weight * polynomials[node][order] * bessel[term];
        return phasor(propagation.frequencyOffsetHz * seconds, amplitude);
      });
    });
  }
}
