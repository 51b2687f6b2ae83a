// The channel for the detector: an estimator's gains, and how far each element can be trusted.
import { onDemand } from "../mathematics/memoising.js";
import { mean } from "../mathematics/sums.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../memory/workspace.js";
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
  /** Elements of one OFDM symbol and one pair of ports have one weight. `share` is theirs of all. */
  private readonly kinds: { readonly element: DetectedElement; share: number }[] = [];
  private readonly kindOf: Integers;
  /** The weights, in the real parts. */
  private readonly byKind: ComplexMatrix;
  private readonly byElement: ComplexMatrix;
  private readonly channel: WeightedChannel;

  constructor(
    private readonly workspace: Workspace,
    elements: readonly DetectedElement[],
    private readonly knowledge: MeasuredKnowledge,
  ) {
    const { kinds } = this;
    this.kindOf = workspace.integersFrom(
      elements.map((element) => {
        const found = kinds.findIndex(
          ({ element: { symbol, ports } }) =>
            symbol === element.symbol && ports[0] === element.ports[0],
        );
        const kind = found < 0 ? kinds.push({ element, share: 0 }) - 1 : found;
        kinds[kind].share += 1 / elements.length;
        return kind;
      }),
    );
    this.byKind = ComplexMatrix.zeros(workspace, 1, kinds.length);
    this.byElement = ComplexMatrix.zeros(workspace, 1, elements.length);
    const gains = ComplexMatrix.zeros(workspace, 0, 0);
    this.channel = { gains, weights: this.byElement.real, meanError: 0 };
  }

  estimate(reception: Reception, point: number): WeightedChannel {
    const { channel, knowledge, kinds, byKind } = this;
    const measured = knowledge.estimator.estimate(reception, knowledge.trackingAt(point));
    const { errorVariances, quantities } = measured;
    channel.gains = measured.gains;
    channel.meanError = 0;
    for (let kind = 0; kind < kinds.length; kind++) {
      const { symbol, ports, power } = kinds[kind].element;
      const error = (errorVariances[ports[0]][symbol] + errorVariances[ports[1]][symbol]) / 2;
      byKind.real[kind] = 1 / (quantities.disturbance / power + error);
      channel.meanError += kinds[kind].share * error;
    }
    this.workspace.kernels.gather(this.byElement.handle, byKind.handle, this.kindOf.byteOffset);
    this.quantities = quantities;
    return channel;
  }
}
