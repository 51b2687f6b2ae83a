import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";
import { elementsOfPilots } from "../ofdm/pilots.js";
import { createWienerFilter } from "./banded-filter.js";
import type { PilotFilter, PilotFilterConfig, TunedFilter } from "./pilot-filter.js";
import { PilotLeakage } from "./pilot-leakage.js";

export interface ShiftLikelihoodConfig extends Omit<PilotFilterConfig, "elements"> {
  /**
   * By sequence, the values of pilots that fill their subcarriers and leak into each other. Without
   * them a shift shows only in the phase from one symbol to the next.
   */
  readonly adjacentValues?: readonly ComplexMatrix[];
}

/**
 * How well one port's pilots fit a frequency shift: the energy that the channel's statistics explain
 * once that shift is taken out. Over the noise variance, this is the log-likelihood up to a constant.
 */
export class ShiftLikelihood {
  readonly smoother: PilotFilter;
  private readonly unshifted: ComplexMatrix;
  private readonly smoothed: ComplexMatrix;
  private readonly leakage: PilotLeakage;

  constructor(
    workspace: Workspace,
    private readonly config: ShiftLikelihoodConfig,
  ) {
    const { numerology, pilots } = config;
    const elements = elementsOfPilots(numerology, pilots);
    this.smoother = createWienerFilter(workspace, { ...config, elements });
    this.leakage = new PilotLeakage(workspace, numerology, pilots);
    this.unshifted = ComplexMatrix.zeros(workspace, 1, elements.length);
    this.smoothed = ComplexMatrix.zeros(workspace, 1, elements.length);
  }

  /** `observations` are one antenna's, and `smoother` is this one's as tuned to the noise. */
  explainedEnergy(
    observations: ComplexMatrix,
    hertz: number,
    sequence: number,
    smoother: TunedFilter,
  ): number {
    const { unshifted, smoothed } = this;
    const { numerology, pilots, adjacentValues } = this.config;
    const { real, imaginary } = unshifted;
    let start = 0;
    if (adjacentValues) this.leakage.undo(observations, adjacentValues[sequence], hertz, unshifted);
    else {
      real.set(observations.real);
      imaginary.set(observations.imaginary);
    }
    for (const { symbol, subcarriers } of pilots) {
      const end = start + subcarriers.length;
      const radians = -2 * Math.PI * hertz * numerology.symbolCentreSeconds(symbol);
      const cosine = Math.cos(radians);
      const sine = Math.sin(radians);
      for (; start < end; start++) {
        const rotated = real[start] * cosine - imaginary[start] * sine;
        imaginary[start] = real[start] * sine + imaginary[start] * cosine;
        real[start] = rotated;
      }
    }
    smoother.estimate(unshifted, smoothed);
    let energy = 0;
    for (let pilot = 0; pilot < unshifted.columns; pilot++)
      energy += real[pilot] * smoothed.real[pilot] + imaginary[pilot] * smoothed.imaginary[pilot];
    return energy;
  }
}
