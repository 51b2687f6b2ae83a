import type { Carrier } from "../carrier.js";
import { tabulate } from "../mathematics/sequences.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";
import type {
  ChannelEstimator,
  ChannelStatistics,
  EstimatorConfig,
  TunedEstimator,
} from "./estimator.js";

/** Two pilots in each of two symbols. */
const TERMS = 4;

interface Neighbour {
  readonly index: number;
  readonly weight: number;
}

/** The two knots around a position. Beyond the first or last knot, its value is held. */
function neighbours(knots: readonly number[], position: number): Neighbour[] {
  const after = knots.findIndex((knot) => knot > position);
  const upper = after < 0 ? knots.length - 1 : Math.max(after, 1);
  const share = (position - knots[upper - 1]) / (knots[upper] - knots[upper - 1]);
  const weight = Math.min(Math.max(share, 0), 1);
  return [
    { index: upper - 1, weight: 1 - weight },
    { index: upper, weight },
  ];
}

/** The real part of the channel's correlation between two grid elements. */
function elementCorrelation(
  carrier: Carrier,
  statistics: ChannelStatistics,
): (a: number, b: number) => number {
  const inFrequency = tabulate(
    carrier.subcarriers + 1,
    (spacings) => statistics.frequencyCorrelation(spacings).real,
  );
  const seconds = tabulate(carrier.symbols, (symbol) => carrier.symbolCentreSeconds(symbol));
  const inTime = seconds.map((a) => seconds.map((b) => statistics.timeCorrelation(a - b)));
  const frequencyOf = (element: number): number =>
    carrier.frequencyIndex(carrier.subcarrierOf(element));
  return (a, b) =>
    inFrequency[Math.abs(frequencyOf(a) - frequencyOf(b))] *
    inTime[carrier.symbolOf(a)][carrier.symbolOf(b)];
}

/**
 * Least squares at the pilots, interpolated linearly in frequency and then in time. The
 * statistics serve only to predict its error.
 */
export class LinearEstimator implements ChannelEstimator {
  private readonly indices: Integers;
  private readonly weights: Floats;
  /** By element: the error without noise, and the share of the noise that gets through. */
  private readonly interpolationErrors: Float32Array;
  private readonly noiseGains: Float32Array;

  constructor(
    private readonly workspace: Workspace,
    { carrier, pilots, elements, statistics }: EstimatorConfig,
  ) {
    this.indices = workspace.integers(TERMS * elements.length);
    this.weights = workspace.floats(TERMS * elements.length);
    this.interpolationErrors = new Float32Array(elements.length);
    this.noiseGains = new Float32Array(elements.length);
    const correlation = elementCorrelation(carrier, statistics);
    const pilotSeconds = pilots.map(({ symbol }) => carrier.symbolCentreSeconds(symbol));
    const pilotFrequencies = pilots.map(({ subcarriers }) =>
      subcarriers.map((k) => carrier.frequencyIndex(k)),
    );
    elements.forEach((element, place) => {
      const seconds = carrier.symbolCentreSeconds(carrier.symbolOf(element));
      const frequency = carrier.frequencyIndex(carrier.subcarrierOf(element));
      const terms = neighbours(pilotSeconds, seconds).flatMap((inTime) => {
        const { symbol, subcarriers } = pilots[inTime.index];
        return neighbours(pilotFrequencies[inTime.index], frequency).map(({ index, weight }) => ({
          index: inTime.index * subcarriers.length + index,
          element: carrier.element(symbol, subcarriers[index]),
          weight: inTime.weight * weight,
        }));
      });
      let error = 1;
      terms.forEach((term, number) => {
        this.indices[TERMS * place + number] = term.index;
        this.weights[TERMS * place + number] = term.weight;
        this.noiseGains[place] += term.weight ** 2;
        error -= 2 * term.weight * correlation(element, term.element);
        for (const other of terms)
          error += term.weight * other.weight * correlation(term.element, other.element);
      });
      this.interpolationErrors[place] = Math.max(error, 0);
    });
  }

  tune(noiseVariance: number): TunedEstimator {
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
