import { complex } from "../phy/mathematics/complex.js";
import { tabulate } from "../phy/mathematics/lists.js";
import { checkSize } from "../phy/mathematics/sizes.js";
import { ComplexMatrix, wholeVectors } from "../phy/memory/complex-matrix.js";
import type { Workspace } from "../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../phy/random/random-stream.js";
import { correlationRoot, hasStaticChannel, staticGain } from "./antenna-correlation.js";
import { createSeries, type SeriesConfig, type TermSeries } from "./term-series.js";

export interface FadingConfig extends SeriesConfig {
  readonly seed: Seed;
  /** Keys the random stream: transmitters of different names fade independently. */
  readonly name: string;
}

/**
 * The unit-power gain of every path over time, with the frequency offset. It is a `TermSeries`
 * under independent Gaussian weights, and so exactly Gaussian.
 */
export class Fading {
  /** By port. Row order · symbols + symbol, column path: the gains' Legendre coefficients. */
  readonly gains: readonly ComplexMatrix[];
  private readonly stream: RandomStream;
  private readonly series: TermSeries;
  /** Links × (terms × paths), before and after they are correlated. A change to these needs `correlate`. */
  readonly independent: ComplexMatrix;
  private readonly independentRows: readonly ComplexMatrix[];
  private readonly correlationRoot: ComplexMatrix;
  private readonly correlated: ComplexMatrix;
  /** By link, port · receive antennas + antenna: terms × paths. */
  private readonly weights: readonly ComplexMatrix[];

  constructor(
    private readonly workspace: Workspace,
    private readonly config: FadingConfig,
  ) {
    const { numerology, propagation, orders } = config;
    const { transmitAntennas, receiveAntennas, taps } = propagation;
    const links = transmitAntennas * receiveAntennas;
    checkSize(
      propagation.fading || hasStaticChannel(transmitAntennas),
      `there is no static channel for ${transmitAntennas} transmit antennas`,
    );
    this.stream = new RandomStream(workspace, config.seed, `fading${config.name}`);
    this.series = createSeries(workspace, config, this.stream);
    const { terms } = this.series;
    const perLink = terms * wholeVectors(taps.length);
    const root = correlationRoot(propagation);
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
      propagation.fading
        ? complex(0)
        : staticGain(transmitAntennas, Math.floor(link / receiveAntennas), link % receiveAntennas),
    );
    this.weights = tabulate(links, (link) =>
      this.correlated.view(link * perLink, terms, taps.length),
    );
    this.gains = tabulate(transmitAntennas, () =>
      ComplexMatrix.zeros(workspace, orders * numerology.symbols, taps.length),
    );
  }

  /** Starts a trial with a fresh channel. */
  draw(trial: number): void {
    this.series.draw?.(trial);
    if (!this.fades) return;
    for (let link = 0; link < this.independentRows.length; link++) {
      this.stream.fillGaussian(this.independentRows[link], trial, link);
    }
    this.correlate();
  }

  get fades(): boolean {
    return this.config.propagation.fading;
  }

  /** The train's Doppler shift in the trial's first grid, and 0 on any other channel. */
  get trainShiftHz(): number {
    return this.series.dopplerShiftHz?.(0) ?? 0;
  }

  correlate(): void {
    this.workspace.kernels.multiplyMatrices(
      this.correlated.handle,
      this.correlationRoot.handle,
      this.independent.handle,
    );
  }

  /** A link's `gains` are shapes × weights. These are the shapes of one grid. */
  shapesIn(gridIndex: number): ComplexMatrix {
    return this.series.shapesIn(gridIndex);
  }

  /** A link's weights: terms × paths. */
  weightsOf(port: number, antenna: number): ComplexMatrix {
    return this.weights[port * this.config.propagation.receiveAntennas + antenna];
  }

  /** Sets a port's `gains` for one of the trial's grids, at one receive antenna. */
  evaluate(gridIndex: number, port: number, antenna: number): void {
    this.workspace.kernels.multiplyMatrices(
      this.gains[port].handle,
      this.shapesIn(gridIndex).handle,
      this.weightsOf(port, antenna).handle,
    );
  }
}
