// The channel for the detector: an estimator's gains, and how far each element can be trusted.
import { onDemand } from "../mathematics/memoising.js";
import { mean } from "../mathematics/sums.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Workspace } from "../memory/workspace.js";
import type { Estimator, MeasuringEstimator, TunedEstimator } from "./estimator.js";
import { type AirQuantities, noQuantities } from "./measured.js";
import type { Reception } from "./reception.js";
import type { Tracking } from "./tracking.js";

/** The mean power that other transmitters bring. */
export interface Interference {
  readonly onPilots: number;
  /** By layout. */
  readonly onData: readonly number[];
}

/** All that a receiver has besides the signal, if it is told the noise. */
export interface ToldKnowledge {
  readonly estimator: Estimator;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
  /** Default: none. */
  readonly interference?: Interference;
}

/** The same, if it must measure everything. */
export interface MeasuredKnowledge {
  readonly estimator: MeasuringEstimator;
  /** By SNR point, what earlier grids have shown. */
  trackingAt(point: number): Tracking;
}

export interface DetectedElement {
  readonly symbol: number;
  readonly layout: number;
  /** Each of a pair's ports has half of its power. A single port is there twice. */
  readonly ports: readonly [number, number];
  /** What it is taken to be sent with. */
  readonly power: number;
}

/** A `ChannelEstimate`. Soft bits count the estimator's own error as noise. */
export interface WeightedChannel {
  gains: ComplexMatrix;
  readonly weights: Floats;
  /** That error's variance, over all elements. */
  meanError: number;
}

export class ToldWeights {
  readonly tuningAt: (point: number) => { estimator: TunedEstimator; channel: WeightedChannel };

  constructor(
    workspace: Workspace,
    elements: readonly DetectedElement[],
    { estimator, noiseVariances, interference }: ToldKnowledge,
  ) {
    const gains = ComplexMatrix.zeros(workspace, 0, 0);
    this.tuningAt = onDemand((point) => {
      const noiseVariance = noiseVariances[point];
      const tuned = estimator.tune(noiseVariance + (interference?.onPilots ?? 0));
      const errorOf = (port: number, place: number): number =>
        tuned.errorVariances.at(port)?.[place] ?? 0;
      const errors = elements.map(
        ({ ports: [first, second] }, place) => (errorOf(first, place) + errorOf(second, place)) / 2,
      );
      const weights = elements.map(({ layout, power }, place) => {
        const disturbance = noiseVariance + (interference?.onData[layout] ?? 0) + estimator.leakage;
        return 1 / (disturbance / power + errors[place]);
      });
      return {
        estimator: tuned,
        channel: { gains, weights: workspace.floatsFrom(weights), meanError: mean(errors) },
      };
    });
  }

  estimate(reception: Reception, point: number): WeightedChannel {
    const { estimator, channel } = this.tuningAt(point);
    channel.gains = estimator.estimate(reception);
    return channel;
  }
}

/** It takes the data to be disturbed as the pilots are. */
export class MeasuredWeights {
  /** Of the latest reception. */
  quantities: Readonly<AirQuantities> = noQuantities();
  /** Consecutive elements that have one weight. */
  private readonly runs: (DetectedElement & { readonly start: number; end: number })[] = [];
  private readonly channel: WeightedChannel;

  constructor(
    workspace: Workspace,
    elements: readonly DetectedElement[],
    private readonly knowledge: MeasuredKnowledge,
  ) {
    elements.forEach((element, place) => {
      const last = this.runs.at(-1);
      if (last?.symbol === element.symbol && last.ports[0] === element.ports[0]) last.end++;
      else this.runs.push({ ...element, start: place, end: place + 1 });
    });
    const gains = ComplexMatrix.zeros(workspace, 0, 0);
    this.channel = { gains, weights: workspace.floats(elements.length), meanError: 0 };
  }

  estimate(reception: Reception, point: number): WeightedChannel {
    const { channel, knowledge } = this;
    const { weights } = channel;
    const measured = knowledge.estimator.estimate(reception, knowledge.trackingAt(point));
    const { errorVariances, quantities } = measured;
    let totalError = 0;
    for (const { symbol, ports, power, start, end } of this.runs) {
      const error = (errorVariances[ports[0]][symbol] + errorVariances[ports[1]][symbol]) / 2;
      const weight = 1 / (quantities.disturbance / power + error);
      for (let place = start; place < end; place++) weights[place] = weight;
      totalError += error * (end - start);
    }
    this.quantities = quantities;
    channel.gains = measured.gains;
    channel.meanError = totalError / weights.length;
    return channel;
  }
}
