// A path's gain over time, as a sum of fixed shapes under weights that a trial draws.
import { phasor, sumOf } from "../phy/mathematics/complex.js";
import { tabulate } from "../phy/mathematics/lists.js";
import {
  besselSeries,
  besselTermsNeeded,
  gaussNodes,
  legendreSeries,
} from "../phy/mathematics/special-functions.js";
import { ComplexMatrix } from "../phy/memory/complex-matrix.js";
import type { Floats, Workspace } from "../phy/memory/workspace.js";
import type { Numerology } from "../phy/ofdm/numerology.js";
import type { RandomStream } from "../phy/random/random-stream.js";
import type { Propagation } from "./propagation.js";
import { approach, trackMetres, type Train } from "./train.js";

/** The share of a path's power that its series over the trial may leave out. */
const NEGLECTED_POWER = 1e-9;
const NODES = gaussNodes(16);
/** In a continuous run, the correlation is J₀ over at least this long. */
const EXACT_SECONDS = 0.05;
const FEWEST_TONES = 16;

/** The start of each grid of a trial, from the first one's and of either sign; or any number of them, without gaps. */
export type Timeline = readonly number[] | "continuous";

export interface SeriesConfig {
  readonly numerology: Numerology;
  readonly propagation: Propagation;
  readonly gridStartsSeconds: Timeline;
  /** Legendre terms that describe a gain within one FFT window. The first is its mean. */
  readonly orders: number;
}

export interface TermSeries {
  readonly terms: number;
  draw?(trial: number): void;
  /** Of a channel that has one shift in a grid. */
  dopplerShiftHz?(gridIndex: number): number;
  /** Row order · symbols + symbol, column term: Legendre coefficients, with the frequency offset. */
  shapesIn(gridIndex: number): ComplexMatrix;
}

export function createSeries(
  workspace: Workspace,
  config: SeriesConfig,
  stream: RandomStream,
): TermSeries {
  const { propagation, gridStartsSeconds: timeline } = config;
  if (propagation.train) return new TrainSeries(workspace, config, propagation.train, stream);
  return timeline === "continuous"
    ? new ToneSeries(workspace, config)
    : new BesselSeries(workspace, config, timeline);
}

/** From the middle of the grid to a point of a symbol's window, which reaches from −1 to 1. */
function secondsAt(numerology: Numerology, symbol: number, position: number): number {
  return (
    numerology.symbolCentreSeconds(symbol) -
    numerology.gridSeconds / 2 +
    position / (2 * numerology.spacingHz)
  );
}

/** By order, what each node's value adds to that Legendre coefficient. */
function projections(orders: number): number[][] {
  return tabulate(orders, (order) =>
    NODES.map(
      ({ position, weight }) => (2 * order + 1) * weight * legendreSeries(position, orders)[order],
    ),
  );
}

/**
 * g(t) = z₀ J₀(ωt) + √2 Σ z_m J_m(ωt). By Neumann's addition theorem its correlation is exactly
 * J₀(ωτ). Few terms are needed near t = 0, the middle of the first grid, and longer trials
 * only append terms.
 */
class BesselSeries implements TermSeries {
  readonly terms: number;
  private readonly shapes: readonly ComplexMatrix[];

  constructor(
    workspace: Workspace,
    { numerology, propagation, orders }: SeriesConfig,
    startsSeconds: readonly number[],
  ) {
    const radiansPerSecond = 2 * Math.PI * propagation.dopplerHz;
    const shares = projections(orders);
    this.shapes = startsSeconds.map((start) => {
      const terms = besselTermsNeeded(
        radiansPerSecond * (Math.abs(start) + numerology.gridSeconds / 2),
        NEGLECTED_POWER,
      );
      const samples = tabulate(numerology.symbols, (symbol) =>
        NODES.map(({ position }) => {
          const seconds = start + secondsAt(numerology, symbol, position);
          return { seconds, bessel: besselSeries(radiansPerSecond * seconds, terms) };
        }),
      );
      return ComplexMatrix.from(workspace, orders * numerology.symbols, terms, (row, term) =>
        sumOf(NODES.length, (node) => {
          const { seconds, bessel } = samples[row % numerology.symbols][node];
          const share = shares[Math.floor(row / numerology.symbols)][node];
          const amplitude = (term === 0 ? 1 : Math.SQRT2) * share * bessel[term];
          return phasor(propagation.frequencyOffsetHz * seconds, amplitude);
        }),
      );
    });
    this.terms = Math.max(...this.shapes.map(({ columns }) => columns));
  }

  shapesIn(gridIndex: number): ComplexMatrix {
    return this.shapes[gridIndex];
  }
}

/** Writes a tone, which has phase 0 in the middle of the grid, to a column of shapes. */
function writeTone(
  shapes: ComplexMatrix,
  column: number,
  numerology: Numerology,
  shares: readonly (readonly number[])[],
  hertz: number,
  amplitude: number,
): void {
  for (let order = 0; order < shares.length; order++) {
    let real = 0;
    let imaginary = 0;
    for (let node = 0; node < NODES.length; node++) {
      const radians = (Math.PI * hertz * NODES[node].position) / numerology.spacingHz;
      real += amplitude * shares[order][node] * Math.cos(radians);
      imaginary += amplitude * shares[order][node] * Math.sin(radians);
    }
    for (let symbol = 0; symbol < numerology.symbols; symbol++) {
      const radians = 2 * Math.PI * hertz * secondsAt(numerology, symbol, 0);
      const at = (order * numerology.symbols + symbol) * shapes.pitch + column;
      shapes.real[at] = real * Math.cos(radians) - imaginary * Math.sin(radians);
      shapes.imaginary[at] = real * Math.sin(radians) + imaginary * Math.cos(radians);
    }
  }
}

/** N tones at f_d cos(π(n + ½)/N). A later grid only rotates them, so any length costs the same memory. */
class ToneSeries implements TermSeries {
  readonly terms: number;
  private readonly hertz: readonly number[];
  private readonly atStart: ComplexMatrix;
  private readonly rotations: ComplexMatrix;
  private readonly shapes: ComplexMatrix;
  private readonly gridSeconds: number;
  private shapedIndex = NaN;

  constructor(
    private readonly workspace: Workspace,
    { numerology, propagation, orders }: SeriesConfig,
  ) {
    const { dopplerHz, frequencyOffsetHz } = propagation;
    // The correlation is J₀ + 2 J_2N + …, so the order 2N must be negligible.
    const needed = Math.ceil(besselTermsNeeded(2 * Math.PI * dopplerHz * EXACT_SECONDS, 1e-6) / 2);
    const terms = dopplerHz === 0 ? 1 : Math.max(needed, FEWEST_TONES);
    const shares = projections(orders);
    this.terms = terms;
    this.gridSeconds = numerology.gridSeconds;
    this.hertz = tabulate(
      terms,
      (tone) => frequencyOffsetHz + dopplerHz * Math.cos((Math.PI * (tone + 0.5)) / terms),
    );
    this.atStart = ComplexMatrix.zeros(workspace, orders * numerology.symbols, terms);
    this.rotations = ComplexMatrix.zeros(workspace, 1, terms);
    this.shapes = ComplexMatrix.zeros(workspace, orders * numerology.symbols, terms);
    this.hertz.forEach((hertz, tone) =>
      writeTone(this.atStart, tone, numerology, shares, hertz, 1 / Math.sqrt(terms)),
    );
  }

  shapesIn(gridIndex: number): ComplexMatrix {
    const { shapes, rotations, hertz } = this;
    if (gridIndex === this.shapedIndex) return shapes;
    for (let tone = 0; tone < hertz.length; tone++) {
      const radians = 2 * Math.PI * hertz[tone] * gridIndex * this.gridSeconds;
      rotations.real[tone] = Math.cos(radians);
      rotations.imaginary[tone] = Math.sin(radians);
    }
    this.workspace.kernels.multiplyElements(shapes.handle, this.atStart.handle, rotations.handle);
    this.shapedIndex = gridIndex;
    return shapes;
  }
}

/** One tone. A trial starts anywhere on the track, and the shift is held through each grid. */
class TrainSeries implements TermSeries {
  readonly terms = 1;
  private readonly shares: readonly (readonly number[])[];
  private readonly start: Floats;
  private readonly shapes: ComplexMatrix;

  constructor(
    workspace: Workspace,
    private readonly config: SeriesConfig,
    private readonly train: Train,
    private readonly stream: RandomStream,
  ) {
    this.shares = projections(config.orders);
    this.start = workspace.floats(1);
    this.shapes = ComplexMatrix.zeros(workspace, config.orders * config.numerology.symbols, 1);
  }

  draw(trial: number): void {
    this.stream.fillUniform(this.start, trial);
  }

  dopplerShiftHz(gridIndex: number): number {
    const { numerology, propagation, gridStartsSeconds: timeline } = this.config;
    const seconds =
      timeline === "continuous" ? gridIndex * numerology.gridSeconds : timeline[gridIndex];
    const metres = this.start[0] * trackMetres(this.train) + (seconds * this.train.speedKmh) / 3.6;
    return propagation.dopplerHz * approach(this.train, metres);
  }

  shapesIn(gridIndex: number): ComplexMatrix {
    const { numerology, propagation } = this.config;
    const hertz = propagation.frequencyOffsetHz + this.dopplerShiftHz(gridIndex);
    writeTone(this.shapes, 0, numerology, this.shares, hertz, 1);
    return this.shapes;
  }
}
