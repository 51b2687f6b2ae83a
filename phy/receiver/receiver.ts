import { complex } from "../mathematics/complex.js";
import { onDemand } from "../mathematics/memoising.js";
import { sum } from "../mathematics/sums.js";
import { ComplexMatrix } from "../memory/complex-matrix.js";
import type { Floats, Workspace } from "../memory/workspace.js";
import { createDetector, type Detector } from "../mimo/detectors.js";
import { joinLayouts, portsAt, type SymbolLayout } from "../mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../modulation/combined-symbols.js";
import type { Numerology } from "../ofdm/numerology.js";
import type { Estimator, TunedEstimator } from "./estimator.js";
import type { Reception } from "./reception.js";

/** The mean power that other transmitters bring. */
export interface Interference {
  readonly onPilots: number;
  /** By layout. */
  readonly onData: readonly number[];
}

export interface ReceiverConfig {
  readonly numerology: Numerology;
  readonly ports: number;
  readonly antennas: number;
  /** One for each physical channel that is received. The estimator is for all their elements, in this order. */
  readonly layouts: readonly SymbolLayout[];
  readonly estimator: Estimator;
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
  /** Default: none. */
  readonly interference?: Interference;
  /** By OFDM symbol, the power that a data element is taken to be sent with. Default: 1. */
  readonly dataPowers?: readonly number[];
}

/** The receiver as set for one SNR point. */
interface Tuning {
  readonly estimator: TunedEstimator;
  readonly channel: { gains: ComplexMatrix; readonly weights: Floats };
}

/** Channel estimation and detection. It is handed what was received, and never the channel or its settings. */
export class Receiver {
  readonly estimator: Estimator;
  /** The gains that the latest reception was detected with. */
  estimates: ComplexMatrix;
  private readonly tuningAt: (point: number) => Tuning;
  private readonly detector: Detector;
  /** By layout, its part of the detector's symbols. */
  private readonly parts: readonly CombinedSymbols[];
  /** By element, the factor that undoes `dataPowers`, if any of them is not 1. */
  private readonly levelling: ComplexMatrix | undefined;

  constructor(
    private readonly workspace: Workspace,
    config: ReceiverConfig,
  ) {
    const { numerology, ports, antennas, layouts, estimator, interference, dataPowers } = config;
    const layout = joinLayouts(layouts);
    const powers = layout.elements.map(
      (element) => dataPowers?.[numerology.symbolOf(element)] ?? 1,
    );
    const onData = layouts.flatMap(({ elements }, index) =>
      elements.map(() => interference?.onData[index] ?? 0),
    );
    this.estimator = estimator;
    this.estimates = ComplexMatrix.zeros(workspace, 0, 0);
    this.levelling = powers.some((power) => power !== 1)
      ? ComplexMatrix.from(workspace, 1, powers.length, (_, place) =>
          complex(1 / Math.sqrt(powers[place])),
        )
      : undefined;
    this.tuningAt = onDemand((point) => {
      const noiseVariance = config.noiseVariances[point];
      const tuned = estimator.tune(noiseVariance + (interference?.onPilots ?? 0));
      const errorOf = (port: number, place: number): number =>
        tuned.errorVariances.at(port)?.[place] ?? 0;
      // Soft bits count the estimator's own error as noise. Each of a pair's ports has half the power.
      const weights = powers.map((power, place) => {
        const [first, second] = portsAt(ports, layout, place);
        const disturbance = (noiseVariance + onData[place] + estimator.leakage) / power;
        return 1 / (disturbance + (errorOf(first, place) + errorOf(second, place)) / 2);
      });
      return {
        estimator: tuned,
        channel: { gains: this.estimates, weights: workspace.floatsFrom(weights) },
      };
    });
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
    const { estimator, channel } = this.tuningAt(point);
    const data = reception.data.all;
    this.estimates = channel.gains = estimator.estimate(reception);
    if (this.levelling)
      this.workspace.kernels.multiplyElements(data.handle, data.handle, this.levelling.handle);
    this.detector.detect(data, channel);
    return this.parts;
  }
}
