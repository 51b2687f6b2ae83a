import { tabulate } from "../mathematics/lists.js";
import { onDemand } from "../mathematics/memoising.js";
import { mean, sum } from "../mathematics/sums.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";
import type { Numerology } from "../ofdm/numerology.js";
import {
  type ChannelStatistics,
  checkFilterConfig,
  type PilotFilter,
  type PilotFilterConfig,
  type TunedFilter,
} from "./pilot-filter.js";

/** Two pilots in each of two symbols. */
const TERMS = 4;

interface Neighbour {
  readonly index: number;
  readonly weight: number;
}

/** The two knots around a position. Beyond the first or last knot, its value is held. */
function neighbours(knots: readonly number[], position: number): Neighbour[] {
  if (knots.length === 1) return [1, 0].map((weight) => ({ index: 0, weight }));
  const after = knots.findIndex((knot) => knot > position);
  const upper = after < 0 ? knots.length - 1 : Math.max(after, 1);
  const share = (position - knots[upper - 1]) / (knots[upper] - knots[upper - 1]);
  const weight = Math.min(Math.max(share, 0), 1);
  return [
    { index: upper - 1, weight: 1 - weight },
    { index: upper, weight },
  ];
}

/** The mean squared error of interpolating along one axis, without noise. `correlation` is its real part. */
export function interpolationError(
  knots: readonly number[],
  positions: readonly number[],
  correlation: (distance: number) => number,
): number {
  const errors = positions.map((position) => {
    const terms = neighbours(knots, position).map(({ index, weight }) => ({
      place: knots[index],
      weight,
    }));
    return errorOf(terms, position, (a, b) => correlation(a - b));
  });
  return mean(errors);
}

/** Of taking the weighted sum of the channel at some places for the channel at another. */
function errorOf(
  terms: readonly { readonly place: number; readonly weight: number }[],
  wanted: number,
  correlation: (a: number, b: number) => number,
): number {
  let error = 1;
  for (const term of terms) {
    error -= 2 * term.weight * correlation(wanted, term.place);
    for (const other of terms)
      error += term.weight * other.weight * correlation(term.place, other.place);
  }
  return Math.max(error, 0);
}

/** The real part of the channel's correlation between two grid elements. */
function elementCorrelation(
  numerology: Numerology,
  statistics: ChannelStatistics,
): (a: number, b: number) => number {
  const inFrequency = onDemand(
    (spacings) => statistics.frequencyCorrelation(spacings * numerology.spacingHz).real,
  );
  const seconds = tabulate(numerology.symbols, (symbol) => numerology.symbolCentreSeconds(symbol));
  const inTime = seconds.map((a) => seconds.map((b) => statistics.timeCorrelation(a - b)));
  const frequencyOf = (element: number): number =>
    numerology.frequencies[numerology.subcarrierOf(element)];
  return (a, b) =>
    inFrequency(Math.abs(frequencyOf(a) - frequencyOf(b))) *
    inTime[numerology.symbolOf(a)][numerology.symbolOf(b)];
}

/**
 * Least squares at the pilots, interpolated linearly in frequency and then in time. The
 * statistics serve only to predict its error.
 */
export class LinearFilter implements PilotFilter {
  private readonly indices: Integers;
  private readonly weights: Floats;
  /** By element: the error without noise, and the share of the noise that gets through. */
  private readonly interpolationErrors: Float32Array;
  private readonly noiseGains: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    config: PilotFilterConfig,
  ) {
    const { numerology, pilots, elements, statistics } = config;
    checkFilterConfig(config);
    this.indices = workspace.integers(TERMS * elements.length);
    this.weights = workspace.floats(TERMS * elements.length);
    this.interpolationErrors = new Float32Array(elements.length);
    this.noiseGains = new Float32Array(elements.length);
    const correlation = elementCorrelation(numerology, statistics);
    const pilotSeconds = pilots.map(({ symbol }) => numerology.symbolCentreSeconds(symbol));
    const pilotFrequencies = pilots.map(({ subcarriers }) =>
      subcarriers.map((k) => numerology.frequencies[k]),
    );
    const firstPilots = pilots.map((_, index) =>
      sum(pilots.slice(0, index).map(({ subcarriers }) => subcarriers.length)),
    );
    elements.forEach((element, place) => {
      const seconds = numerology.symbolCentreSeconds(numerology.symbolOf(element));
      const frequency = numerology.frequencies[numerology.subcarrierOf(element)];
      const terms = neighbours(pilotSeconds, seconds).flatMap((inTime) => {
        const { symbol, subcarriers } = pilots[inTime.index];
        return neighbours(pilotFrequencies[inTime.index], frequency).map(({ index, weight }) => ({
          index: firstPilots[inTime.index] + index,
          place: numerology.element(symbol, subcarriers[index]),
          weight: inTime.weight * weight,
        }));
      });
      terms.forEach((term, number) => {
        this.indices[TERMS * place + number] = term.index;
        this.weights[TERMS * place + number] = term.weight;
        this.noiseGains[place] += term.weight ** 2;
      });
      this.interpolationErrors[place] = errorOf(terms, element, correlation);
    });
  }

  tune(noiseVariance: number): TunedFilter {
    const { kernels } = this.workspace;
    const indices = this.indices.byteOffset;
    const weights = this.weights.byteOffset;
    return {
      errorVariances: this.interpolationErrors.map(
        (error, place) => error + noiseVariance * this.noiseGains[place],
      ),
      estimate: (observations, estimates) =>
        kernels.interpolate(estimates.handle, observations.handle, indices, weights, TERMS),
    };
  }
}
