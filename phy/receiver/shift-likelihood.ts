import { sinc } from "../mathematics/special-functions.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Workspace } from "../memory/workspace.js";
import { elementsOfPilots } from "../ofdm/pilots.js";
import type { PilotFilter, PilotFilterConfig, TunedFilter } from "./pilot-filter.js";
import { WienerFilter } from "./wiener-filter.js";

/** Pilots this many subcarriers apart hold nearly nine tenths of a shift's leakage. */
const LEAKAGE_REACH = 4;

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
  /** By distance in subcarriers, from −`LEAKAGE_REACH` on. */
  private readonly leaks = new Float64Array(2 * LEAKAGE_REACH + 1);

  constructor(
    workspace: Workspace,
    private readonly config: ShiftLikelihoodConfig,
  ) {
    const { numerology, pilots } = config;
    const elements = elementsOfPilots(numerology, pilots);
    this.smoother = new WienerFilter(workspace, { ...config, elements });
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
    real.set(observations.real);
    imaginary.set(observations.imaginary);
    for (const { symbol, subcarriers } of pilots) {
      const end = start + subcarriers.length;
      if (adjacentValues)
        this.gatherLeakage(observations, adjacentValues[sequence], hertz, start, end);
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

  /** A shift of ε spacings takes sin(πε) / π(d + ε) of a pilot to the subcarrier d below it. This brings it back. */
  private gatherLeakage(
    observations: ComplexMatrix,
    values: ComplexMatrix,
    hertz: number,
    start: number,
    end: number,
  ): void {
    const { leaks, unshifted } = this;
    const spacings = hertz / this.config.numerology.spacingHz;
    for (let distance = -LEAKAGE_REACH; distance <= LEAKAGE_REACH; distance++)
      leaks[distance + LEAKAGE_REACH] = (distance % 2 === 0 ? 1 : -1) * sinc(distance + spacings);
    const { real: a, imaginary: b } = observations;
    const { real: c, imaginary: d } = values;
    for (let pilot = start; pilot < end; pilot++) {
      let real = 0;
      let imaginary = 0;
      const last = Math.min(pilot + LEAKAGE_REACH, end - 1);
      for (let other = Math.max(pilot - LEAKAGE_REACH, start); other <= last; other++) {
        const leak = leaks[pilot - other + LEAKAGE_REACH];
        real += leak * (a[other] * c[other] - b[other] * d[other]);
        imaginary += leak * (a[other] * d[other] + b[other] * c[other]);
      }
      unshifted.real[pilot] = real * c[pilot] + imaginary * d[pilot];
      unshifted.imaginary[pilot] = imaginary * c[pilot] - real * d[pilot];
    }
  }
}
