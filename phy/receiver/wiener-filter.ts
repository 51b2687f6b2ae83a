import { complex, conjugate } from "../mathematics/complex.js";
import { tabulate } from "../mathematics/lists.js";
import { sum } from "../mathematics/sums.js";
import { entryOf } from "../mathematics/vectors.js";
import { ComplexMatrix, wholeVectors } from "../memory/complex-matrix.js";
import type { Integers, Workspace } from "../memory/workspace.js";
import { NEGLECTED_POWER } from "./channel-basis.js";
import {
  checkFilterConfig,
  type PilotFilter,
  type PilotFilterConfig,
  type TunedFilter,
} from "./pilot-filter.js";
import { WienerDesign } from "./wiener-design.js";

/** Takes one symbol's pilots to their projections on its axes. */
interface Projector {
  /** Its first pilot among those of all symbols, and its first place in the row of projections. */
  readonly firstPilot: number;
  readonly start: number;
  readonly pilots: ComplexMatrix;
  readonly axes: ComplexMatrix;
  readonly output: ComplexMatrix;
}

/**
 * The Wiener filter over all pilots of the grid, in time and frequency at once. The pilots give
 * the coefficients of the channel's shapes, and those give the channel at each element.
 */
export class WienerFilter implements PilotFilter {
  private readonly design: WienerDesign;
  // The filter's stages, in order.
  private readonly projectors: readonly Projector[];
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
    config: PilotFilterConfig,
  ) {
    const { numerology, pilots, elements } = config;
    checkFilterConfig(config);
    this.design = new WienerDesign(config);
    const { basis, spaces, frequencyShapes } = this.design;
    const timeShapes = basis.time[0].length;
    const subcarriers = [...new Set(elements.map((element) => numerology.subcarrierOf(element)))];
    const symbols = [...new Set(elements.map((element) => numerology.symbolOf(element)))];

    const counts = pilots.map((own) => own.subcarriers.length);
    const widths = spaces.map(({ axes }) => wholeVectors(axes.length));
    this.projections = ComplexMatrix.zeros(workspace, 1, sum(widths));
    this.projectors = spaces.map(({ axes }, index) => {
      const start = sum(widths.slice(0, index));
      return {
        firstPilot: sum(counts.slice(0, index)),
        start,
        pilots: ComplexMatrix.zeros(workspace, 1, counts[index]),
        axes: ComplexMatrix.from(workspace, counts[index], axes.length, (pilot, axis) =>
          conjugate(entryOf(axes[axis], pilot)),
        ),
        output: this.projections.view(start, 1, axes.length),
      };
    });
    this.coefficientRow = ComplexMatrix.zeros(
      workspace,
      1,
      timeShapes * wholeVectors(frequencyShapes),
    );
    this.coefficients = this.coefficientRow.view(0, timeShapes, frequencyShapes);
    this.frequencyShapes = ComplexMatrix.from(
      workspace,
      frequencyShapes,
      subcarriers.length,
      (shape, column) => entryOf(basis.frequency[subcarriers[column]], shape),
    );
    this.spectra = ComplexMatrix.zeros(workspace, timeShapes, subcarriers.length);
    this.timeShapes = ComplexMatrix.from(workspace, symbols.length, timeShapes, (row, shape) =>
      complex(basis.time[symbols[row]][shape]),
    );
    this.response = ComplexMatrix.zeros(workspace, symbols.length, subcarriers.length);
    const columns = new Map(subcarriers.map((subcarrier, column) => [subcarrier, column]));
    this.places = workspace.integersFrom(
      elements.map(
        (element) =>
          symbols.indexOf(numerology.symbolOf(element)) * this.response.pitch +
          (columns.get(numerology.subcarrierOf(element)) ?? 0),
      ),
    );
  }

  tune(noiseVariance: number): TunedFilter {
    // What the shapes leave out is noise too, and all pilots' share of it may lie along one axis.
    const least = NEGLECTED_POWER * sum(this.projectors.map(({ pilots }) => pilots.columns));
    const { weights, errorVariances } = this.design.solve(Math.max(noiseVariance, least));
    const solver = ComplexMatrix.zeros(
      this.workspace,
      this.projections.columns,
      this.coefficientRow.columns,
    );
    const rows = this.projectors.flatMap(({ start, axes }) =>
      tabulate(axes.columns, (axis) => start + axis),
    );
    weights.forEach((byTimeShape, observation) =>
      byTimeShape.forEach(({ real, imaginary }, shape) => {
        const at = rows[observation] * solver.pitch + shape * this.coefficients.pitch;
        solver.real.set(real, at);
        solver.imaginary.set(imaginary, at);
      }),
    );
    return {
      errorVariances,
      estimate: this.estimate.bind(this, solver),
    };
  }

  private estimate(
    solver: ComplexMatrix,
    observations: ComplexMatrix,
    estimates: ComplexMatrix,
  ): void {
    const { kernels } = this.workspace;
    for (const { firstPilot, pilots, axes, output } of this.projectors) {
      kernels.copySamples(pilots.handle, 0, observations.handle, firstPilot, pilots.columns, 1);
      kernels.multiplyMatrices(output.handle, pilots.handle, axes.handle);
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
}
