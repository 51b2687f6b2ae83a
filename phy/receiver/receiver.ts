import { complex } from "../mathematics/complex.js";
import { sum } from "../mathematics/sums.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Workspace } from "../memory/workspace.js";
import { createDetector, type Detector } from "../mimo/detectors.js";
import { joinLayouts, portsAt, type SymbolLayout } from "../mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../modulation/combined-symbols.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { DisturbanceCovariance } from "./covariances.js";
import {
  type MeasuredKnowledge,
  MeasuredWeights,
  type ToldKnowledge,
  ToldWeights,
} from "./element-weights.js";
import type { Reception } from "./reception.js";

/** What is received, and how. */
export interface ReceiverShape {
  readonly numerology: Numerology;
  readonly ports: number;
  readonly antennas: number;
  /** One for each physical channel that is received. The estimator is for all their elements, in this order. */
  readonly layouts: readonly SymbolLayout[];
  /** By OFDM symbol, the power that a data element is taken to be sent with. Default: 1. */
  readonly dataPowers?: readonly number[];
}

export interface ReceiverConfig extends ReceiverShape {
  readonly knowledge: ToldKnowledge | MeasuredKnowledge;
  /** For interference rejection combining. Without it, all antennas are taken to be disturbed alike and apart. */
  readonly covariance?: DisturbanceCovariance;
}

/** Whitening leaves a disturbance of power 1, so an element weighs as much as it was sent with. */
interface Rejection {
  readonly covariance: DisturbanceCovariance;
  readonly whitened: { readonly gains: ComplexMatrix; readonly weights: Floats };
}

/** Channel estimation and detection. It is handed what was received, and never the channel or its settings. */
export class Receiver {
  readonly knowledge: ToldKnowledge | MeasuredKnowledge;
  readonly weights: ToldWeights | MeasuredWeights;
  /** The gains that the latest reception was detected with. */
  estimates: ComplexMatrix;
  private readonly detector: Detector;
  /** By layout, its part of the detector's symbols. */
  private readonly parts: readonly CombinedSymbols[];
  /** By element, the factor that undoes `dataPowers`, if any of them is not 1. */
  private readonly levelling: ComplexMatrix | undefined;
  private readonly rejection: Rejection | undefined;

  constructor(
    private readonly workspace: Workspace,
    config: ReceiverConfig,
  ) {
    const { numerology, ports, antennas, layouts, knowledge, covariance, dataPowers } = config;
    const layout = joinLayouts(layouts);
    const layoutAt = layouts.flatMap(({ elements }, index) => elements.map(() => index));
    const elements = layout.elements.map((element, place) => {
      const symbol = numerology.symbolOf(element);
      const power = dataPowers?.[symbol] ?? 1;
      return { symbol, power, layout: layoutAt[place], ports: portsAt(ports, layout, place) };
    });
    const powers = elements.map(({ power }) => power);
    this.knowledge = knowledge;
    this.weights =
      "trackingAt" in knowledge
        ? new MeasuredWeights(workspace, elements, knowledge)
        : new ToldWeights(workspace, elements, knowledge);
    this.estimates = ComplexMatrix.zeros(workspace, 0, 0);
    this.levelling = powers.some((power) => power !== 1)
      ? ComplexMatrix.from(workspace, 1, powers.length, (_, place) =>
          complex(1 / Math.sqrt(powers[place])),
        )
      : undefined;
    this.rejection = covariance && {
      covariance,
      whitened: {
        gains: ComplexMatrix.zeros(workspace, ports * antennas, powers.length),
        weights: workspace.floatsFrom(powers),
      },
    };
    this.detector = createDetector(workspace, { ports, antennas, layout });
    const { matched, gains } = this.detector.symbols;
    const lengths = layouts.map(({ elements }) => elements.length);
    this.parts = lengths.map((length, part) => {
      const start = sum(lengths.slice(0, part));
      return {
        matched: matched.view(start, 1, length),
        gains: gains.subarray(start, start + length),
      };
    });
  }

  /** Gives each layout's symbols, which are valid until the next call. It overwrites the reception. */
  receive(reception: Reception, point: number): readonly CombinedSymbols[] {
    const { kernels } = this.workspace;
    const { rejection, levelling } = this;
    const channel = this.weights.estimate(reception, point);
    const data = reception.data.all;
    this.estimates = channel.gains;
    if (levelling) kernels.multiplyElements(data.handle, data.handle, levelling.handle);
    if (rejection) {
      const factors = rejection.covariance.factors(reception, channel, point).handle;
      kernels.whiten(data.handle, data.handle, factors, data.rows);
      kernels.whiten(rejection.whitened.gains.handle, channel.gains.handle, factors, data.rows);
    }
    this.detector.detect(data, rejection?.whitened ?? channel);
    return this.parts;
  }
}
