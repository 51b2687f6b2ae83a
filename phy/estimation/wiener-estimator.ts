import { invertPositiveDefinite } from "../mathematics/cholesky.js";
import { type Complex, complex, conjugate, scaled, sumOf, times } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/sequences.js";
import { ComplexMatrix, wholeVectors } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import { type ChannelBasis, channelBasis } from "./channel-basis.js";
import type { ChannelEstimator, EstimatorConfig, TunedEstimator } from "./estimator.js";

/** The filter is designed for at least this much noise a pilot, to stay stable in float32. */
const ROUNDING_NOISE_PER_PILOT = 1e-7;

/**
 * The Wiener filter over all pilots of the subframe, in time and frequency at once.
 *
 * With the channel written as A·c in its `ChannelBasis`, the filter is ĉ = (AᴴA + σ²I)⁻¹ Aᴴ y. That
 * equals the textbook form, but inverts a matrix of the channel's rank, not of the pilots' number.
 * Coefficient c[b][a] has the number b · (frequency shapes) + a.
 */
export class WienerEstimator implements ChannelEstimator {
  private readonly basis: ChannelBasis;
  /** AᴴA over the pilots. */
  private readonly gram: Complex[][];

  // The filter's stages, in order.
  private readonly observed: ComplexMatrix;
  private readonly projectors: readonly {
    observed: ComplexMatrix;
    shapes: ComplexMatrix;
    output: ComplexMatrix;
  }[];
  private readonly projections: ComplexMatrix;
  private readonly coefficientRow: ComplexMatrix;
  private readonly coefficients: ComplexMatrix;
  private readonly frequencyShapes: ComplexMatrix;
  private readonly spectra: ComplexMatrix;
  private readonly timeShapes: ComplexMatrix;
  private readonly response: ComplexMatrix;
  private readonly places: Integers;

  constructor(
    private readonly workspace: Workspace,
    private readonly config: EstimatorConfig,
  ) {
    const { carrier, pilots, elements } = config;
    this.basis = channelBasis(carrier, config.statistics);
    this.gram = this.pilotGram();
    const { frequency, time } = this.basis;
    const pitch = wholeVectors(frequency.length);
    const perSymbol = pilots[0].subcarriers.length;
    const subcarriers = [...new Set(elements.map((element) => carrier.subcarrierOf(element)))];
    const symbols = [...new Set(elements.map((element) => carrier.symbolOf(element)))];

    this.observed = ComplexMatrix.zeros(workspace, pilots.length, perSymbol);
    this.projections = ComplexMatrix.zeros(workspace, 1, pilots.length * pitch);
    this.projectors = this.observed.rowViews().map((observed, index) => ({
      observed,
      shapes: ComplexMatrix.from(workspace, perSymbol, frequency.length, (pilot, shape) =>
        conjugate(frequency[shape][pilots[index].subcarriers[pilot]]),
      ),
      output: this.projections.view(index * pitch, 1, frequency.length),
    }));
    this.coefficientRow = ComplexMatrix.zeros(workspace, 1, time.length * pitch);
    this.coefficients = this.coefficientRow.view(0, time.length, frequency.length);
    this.frequencyShapes = ComplexMatrix.from(
      workspace,
      frequency.length,
      subcarriers.length,
      (shape, column) => frequency[shape][subcarriers[column]],
    );
    this.spectra = ComplexMatrix.zeros(workspace, time.length, subcarriers.length);
    this.timeShapes = ComplexMatrix.from(workspace, symbols.length, time.length, (row, shape) =>
      complex(time[shape][symbols[row]]),
    );
    this.response = ComplexMatrix.zeros(workspace, symbols.length, subcarriers.length);
    const columns = new Map(subcarriers.map((subcarrier, column) => [subcarrier, column]));
    this.places = workspace.integersFrom(
      elements.map(
        (element) =>
          symbols.indexOf(carrier.symbolOf(element)) * this.response.pitch +
          (columns.get(carrier.subcarrierOf(element)) ?? 0),
      ),
    );
  }

  tune(noiseVariance: number): TunedEstimator {
    const pilotCount = this.observed.rows * this.observed.columns;
    const variance = Math.max(noiseVariance, ROUNDING_NOISE_PER_PILOT * pilotCount);
    const inverse = invertPositiveDefinite(this.gram.length, (row, column) => {
      const { real, imaginary } = this.gram[row][column];
      return complex(row === column ? real + variance : real, imaginary);
    });
    const solver = this.solver(inverse);
    return {
      errorVariances: this.errorVariances(inverse, variance),
      estimate: (observations, estimates) => this.estimate(solver, observations, estimates),
    };
  }

  private estimate(
    solver: ComplexMatrix,
    observations: ComplexMatrix,
    estimates: ComplexMatrix,
  ): void {
    const { kernels } = this.workspace;
    for (let index = 0; index < this.projectors.length; index++) {
      const { observed, shapes, output } = this.projectors[index];
      kernels.copySamples(
        observed.handle,
        0,
        observations.handle,
        index * observed.columns,
        observed.columns,
        1,
      );
      kernels.multiplyMatrices(output.handle, observed.handle, shapes.handle);
    }
    kernels.multiplyMatrices(this.coefficientRow.handle, this.projections.handle, solver.handle);
    kernels.multiplyMatrices(
      this.spectra.handle,
      this.coefficients.handle,
      this.frequencyShapes.handle,
    );
    kernels.multiplyMatrices(this.response.handle, this.timeShapes.handle, this.spectra.handle);
    kernels.gather(estimates.handle, this.response.handle, this.places.byteOffset);
  }

  private pilotGram(): Complex[][] {
    const { frequency, time } = this.basis;
    const { pilots } = this.config;
    const bySymbol = pilots.map(({ subcarriers }) =>
      frequency.map((left) =>
        frequency.map((right) =>
          sumOf(subcarriers.length, (pilot) =>
            times(conjugate(left[subcarriers[pilot]]), right[subcarriers[pilot]]),
          ),
        ),
      ),
    );
    const pairs = time.flatMap((inTime) => frequency.map((_, shape) => ({ inTime, shape })));
    return pairs.map((left) =>
      pairs.map((right) =>
        sumOf(pilots.length, (index) => {
          const { symbol } = pilots[index];
          return scaled(
            bySymbol[index][left.shape][right.shape],
            left.inTime[symbol] * right.inTime[symbol],
          );
        }),
      ),
    );
  }

  /** The matrix from each pilot symbol's projections to the coefficients. Both sides are padded. */
  private solver(inverse: Complex[][]): ComplexMatrix {
    const { frequency, time } = this.basis;
    const { pitch } = this.coefficients;
    const shapes = frequency.length;
    return ComplexMatrix.from(
      this.workspace,
      this.projections.columns,
      this.coefficientRow.columns,
      (row, column) => {
        if (row % pitch >= shapes || column % pitch >= shapes) return complex(0);
        const { symbol } = this.config.pilots[Math.floor(row / pitch)];
        const weights = inverse[Math.floor(column / pitch) * shapes + (column % pitch)];
        return sumOf(time.length, (b) =>
          scaled(weights[b * shapes + (row % pitch)], time[b][symbol]),
        );
      },
    );
  }

  /** σ² · a (AᴴA + σ²I)⁻¹ aᴴ, where a is an element's row of A. */
  private errorVariances(inverse: Complex[][], variance: number): Float32Array {
    const { carrier, elements } = this.config;
    const { frequency, time } = this.basis;
    const shapes = frequency.length;
    const forms = tabulate(carrier.symbols, (symbol) =>
      tabulate(shapes, (left) =>
        tabulate(shapes, (right) =>
          sumOf(time.length ** 2, (pair) => {
            const [b, c] = [Math.floor(pair / time.length), pair % time.length];
            return scaled(
              inverse[b * shapes + left][c * shapes + right],
              time[b][symbol] * time[c][symbol],
            );
          }),
        ),
      ),
    );
    const rows = tabulate(carrier.subcarriers, (subcarrier) =>
      frequency.map((shape) => shape[subcarrier]),
    );
    return Float32Array.from(
      elements,
      (element) =>
        variance *
        hermitianForm(forms[carrier.symbolOf(element)], rows[carrier.subcarrierOf(element)]),
    );
  }
}

/** v M vᴴ for a Hermitian M. */
function hermitianForm(matrix: readonly Complex[][], vector: readonly Complex[]): number {
  let total = 0;
  for (let row = 0; row < vector.length; row++) {
    const left = vector[row];
    for (let column = 0; column <= row; column++) {
      const right = vector[column];
      const entry = matrix[row][column];
      const real = left.real * right.real + left.imaginary * right.imaginary;
      const imaginary = left.imaginary * right.real - left.real * right.imaginary;
      total += (column === row ? 1 : 2) * (entry.real * real - entry.imaginary * imaginary);
    }
  }
  return total;
}
