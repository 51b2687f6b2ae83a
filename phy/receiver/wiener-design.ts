// The Wiener filter's weights and its error, in double precision. It is all set-up work.
import { invertPositiveDefinite } from "../mathematics/cholesky.js";
import { complex, scaled } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/lists.js";
import { onDemand } from "../mathematics/memoising.js";
import { sum } from "../mathematics/sums.js";
import {
  addMultiple,
  entryOf,
  innerProduct,
  orthonormalAxes,
  type Vector,
  vectorOf,
  zeroVector,
} from "../mathematics/vectors.js";
import { type ChannelBasis, channelBasis, UNSEEN_ENERGY } from "./channel-basis.js";
import type { PilotFilterConfig } from "./pilot-filter.js";

/** What one symbol's pilots can show of the channel. */
export interface PilotSpace {
  readonly symbol: number;
  /** Orthonormal over its pilots. An observation is the pilots' projection on one of them. */
  readonly axes: readonly Vector[];
  /** By axis, how much of each frequency shape it observes. */
  readonly responses: readonly Vector[];
  /** The number of its first observation, among those of all symbols. */
  readonly first: number;
}

export interface WienerSolution {
  /** By observation and time shape: what it adds to the coefficient of each frequency shape. */
  readonly weights: readonly (readonly Vector[])[];
  /** By element. */
  readonly errorVariances: Float32Array;
}

/**
 * With observations z = B·c + noise, the filter is ĉ = Bᴴ (B Bᴴ + σ²I)⁻¹ z. That equals the textbook
 * form, but its matrix has the channel's rank where that is below the number of pilots. The axes
 * keep the weights below 1/σ. Projections on the shapes themselves would need weights of 1/σ²,
 * which float32 cannot carry at a high SNR.
 */
export class WienerDesign {
  readonly basis: ChannelBasis;
  readonly spaces: readonly PilotSpace[];
  /** By observation. */
  private readonly responses: readonly Vector[];
  /** The lower triangle of B Bᴴ. */
  private readonly covariance: readonly Vector[];

  constructor(private readonly config: PilotFilterConfig) {
    this.basis = channelBasis(config);
    let observations = 0;
    this.spaces = config.pilots.map(({ symbol, subcarriers }) => {
      const space = { symbol, first: observations, ...this.spanOf(subcarriers) };
      observations += space.axes.length;
      return space;
    });
    const responses = (this.responses = this.spaces.flatMap((space) => space.responses));
    const symbols = this.spaces.flatMap(({ symbol, axes }) => axes.map(() => symbol));
    this.covariance = responses.map((response, row) =>
      vectorOf(row + 1, (column) =>
        scaled(
          innerProduct(response, responses[column]),
          this.timeCorrelation(symbols[row], symbols[column]),
        ),
      ),
    );
  }

  get frequencyShapes(): number {
    return this.responses[0].real.length;
  }

  solve(noiseVariance: number): WienerSolution {
    const inverse = invertPositiveDefinite(this.covariance.length, (row, column) => {
      const { real, imaginary } = entryOf(this.covariance[row], column);
      return complex(row === column ? real + noiseVariance : real, imaginary);
    });
    return {
      weights: inverse.map((row) => this.weightsOf(row)),
      errorVariances: this.errorVariances(inverse),
    };
  }

  private spanOf(subcarriers: readonly number[]): Pick<PilotSpace, "axes" | "responses"> {
    const rows = subcarriers.map((subcarrier) => this.basis.frequency[subcarrier]);
    const shapes = tabulate(rows[0].real.length, (shape) =>
      vectorOf(rows.length, (pilot) => entryOf(rows[pilot], shape)),
    );
    const axes = orthonormalAxes(shapes, UNSEEN_ENERGY);
    const responses = axes.map((axis) =>
      vectorOf(shapes.length, (shape) => innerProduct(shapes[shape], axis)),
    );
    return { axes, responses };
  }

  /** One of the two symbols must have pilots. */
  private timeCorrelation(first: number, second: number): number {
    const { time } = this.basis;
    return sum(time[first].map((value, shape) => value * time[second][shape]));
  }

  private weightsOf(inverseRow: Vector): Vector[] {
    const { time } = this.basis;
    const weights = time[0].map(() => zeroVector(this.frequencyShapes));
    for (const { symbol, responses, first } of this.spaces) {
      const share = zeroVector(this.frequencyShapes);
      responses.forEach((response, axis) =>
        addMultiple(share, entryOf(inverseRow, first + axis), response),
      );
      weights.forEach((weight, shape) => addMultiple(weight, complex(time[symbol][shape]), share));
    }
    return weights.map(({ real, imaginary }) => ({
      real,
      imaginary: imaginary.map((part) => -part),
    }));
  }

  /** 1 − g (B Bᴴ + σ²I)⁻¹ gᴴ, where g is an element's correlation with the observations. */
  private errorVariances(inverse: readonly Vector[]): Float32Array {
    const { spaces } = this;
    const { numerology, elements } = this.config;
    const pairs = spaces.flatMap((left, index) =>
      spaces.slice(0, index + 1).map((right) => ({ left, right })),
    );
    // g is a factor in time and one in frequency, so each pair of pilot symbols gives one product.
    const inTime = onDemand((symbol) =>
      pairs.map(
        ({ left, right }) =>
          (left === right ? 1 : 2) *
          this.timeCorrelation(symbol, left.symbol) *
          this.timeCorrelation(symbol, right.symbol),
      ),
    );
    const inFrequency = onDemand((subcarrier) => {
      const shapes = this.basis.frequency[subcarrier];
      const correlations = vectorOf(inverse.length, (index) =>
        innerProduct(shapes, this.responses[index]),
      );
      return pairs.map(({ left, right }) => {
        let form = 0;
        for (let row = left.first; row < left.first + left.axes.length; row++) {
          const product = innerProduct(
            inverse[row],
            correlations,
            right.first,
            right.first + right.axes.length,
          );
          form +=
            correlations.real[row] * product.real - correlations.imaginary[row] * product.imaginary;
        }
        return form;
      });
    });
    return Float32Array.from(elements, (element) => {
      const factors = inTime(numerology.symbolOf(element));
      const forms = inFrequency(numerology.subcarrierOf(element));
      let error = 1;
      for (let pair = 0; pair < forms.length; pair++) error -= factors[pair] * forms[pair];
      return Math.max(error, 0);
    });
  }
}
