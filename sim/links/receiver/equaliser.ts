import type { Carrier } from "../../../phy/carrier.js";
import { type CombinedSymbols, Combiner } from "../../../phy/combiner.js";
import type { PilotSymbol } from "../../../phy/downlink/cell-pilots.js";
import {
  joinLayouts,
  portsAt,
  type SymbolLayout,
} from "../../../phy/downlink/transmit-diversity.js";
import type {
  ChannelEstimator,
  ChannelStatistics,
  TunedEstimator,
} from "../../../phy/estimation/estimator.js";
import { FrequencyCorrector } from "../../../phy/estimation/frequency-corrector.js";
import { LinearEstimator } from "../../../phy/estimation/linear-estimator.js";
import { WienerEstimator } from "../../../phy/estimation/wiener-estimator.js";
import { complex } from "../../../phy/mathematics/complex.js";
import { onDemand, sum, tabulate } from "../../../phy/mathematics/sequences.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../../../phy/memory/workspace.js";
import type { RadioSettings } from "../../scenario/radio-schema.js";
import { AntennaRows, type Reception } from "./reception.js";

/** A layout may start within a vector, and its view is whole vectors long. */
const SPARE_COLUMNS = 4;

/** The mean power of noise, leakage and interference that the receiver expects. */
export interface Disturbance {
  readonly onPilots: number;
  /** By element of all layouts. */
  readonly onData: readonly number[];
}

export interface EqualiserConfig {
  readonly carrier: Carrier;
  /** One for each physical channel that is received. */
  readonly layouts: readonly SymbolLayout[];
  /** By port. */
  readonly pilots: readonly (readonly PilotSymbol[])[];
  readonly antennas: number;
  readonly receiver: RadioSettings["receiver"];
  readonly statistics: ChannelStatistics;
  /** By OFDM symbol, the power that the receiver takes a data element to have. */
  readonly dataPowers: readonly number[];
  readonly disturbanceAt: (point: number) => Disturbance;
}

/** The equaliser as set for one SNR point. */
interface Tuning {
  /** By port. An ideal receiver has none. */
  readonly estimators: readonly TunedEstimator[];
  /** By element: one over disturbance and estimation error together. */
  readonly weights: Floats;
}

/** For one of an element's two ports, its channel at each antenna. */
interface PortChoice {
  readonly channel: ComplexMatrix;
  readonly asRow: ComplexMatrix;
  readonly indices: Integers;
}

/** Channel estimation from the pilots, and combining over antennas and ports. */
export class Equaliser {
  /** By port. An ideal receiver has none. */
  readonly estimators: readonly ChannelEstimator[];
  private readonly tuningAt: (point: number) => Tuning;
  /** Row port · antennas + antenna. */
  private readonly estimates: AntennaRows;
  private readonly choices: readonly PortChoice[];
  private readonly combiner: Combiner;
  private readonly parts: readonly CombinedSymbols[];
  private readonly corrector: FrequencyCorrector | undefined;
  /** What brings each element back to 0 dB, if any was sent weaker. */
  private readonly levelling: ComplexMatrix | undefined;

  constructor(
    private readonly workspace: Workspace,
    config: EqualiserConfig,
  ) {
    const { carrier, layouts, antennas, statistics, receiver } = config;
    const layout = joinLayouts(layouts);
    const { elements } = layout;
    const Estimator = receiver.estimator === "ls" ? LinearEstimator : WienerEstimator;
    this.estimators = (receiver.estimator === "ideal" ? [] : config.pilots).map(
      (pilots) => new Estimator(workspace, { carrier, elements, pilots, statistics }),
    );
    this.corrector =
      receiver.estimator !== "ideal" && receiver.frequencyCorrection
        ? new FrequencyCorrector(workspace, carrier, config.pilots, elements)
        : undefined;
    const ports = elements.map((_, place) => portsAt(carrier, layout, place));
    const powers = elements.map((element) => config.dataPowers[carrier.symbolOf(element)]);
    this.levelling = powers.some((power) => power !== 1)
      ? ComplexMatrix.from(workspace, 1, powers.length, (_, place) =>
          complex(1 / Math.sqrt(powers[place])),
        )
      : undefined;
    this.tuningAt = onDemand((point) => {
      const { onPilots, onData } = config.disturbanceAt(point);
      const estimators = this.estimators.map((estimator) =>
        estimator.tune(onPilots / carrier.pilots.power),
      );
      const errorOf = (port: number, place: number): number =>
        estimators.at(port)?.errorVariances[place] ?? 0;
      const weights = ports.map(
        ([first, second], place) =>
          1 /
          (onData[place] / powers[place] + (errorOf(first, place) + errorOf(second, place)) / 2),
      );
      return { estimators, weights: workspace.floatsFrom(weights) };
    });
    this.estimates = new AntennaRows(workspace, carrier.ports * antennas, elements.length);
    const { pitch } = this.estimates.all;
    this.choices = tabulate(carrier.ports > 1 ? 2 : 0, (role) => {
      const channel = ComplexMatrix.zeros(workspace, antennas, elements.length);
      const indices = tabulate(
        antennas * pitch,
        (index) => (ports.at(index % pitch)?.[role] ?? 0) * antennas * pitch + index,
      );
      const asRow = channel.view(0, 1, indices.length);
      return { channel, asRow, indices: workspace.integersFrom(indices) };
    });
    this.combiner = new Combiner(workspace, elements.length + SPARE_COLUMNS);
    const lengths = layouts.map((part) => part.elements.length);
    this.parts = lengths.map((length, part) => {
      const start = sum(lengths.slice(0, part));
      const { matched, gains } = this.combiner;
      return {
        matched: matched.view(start, 1, length),
        gains: gains.subarray(start, start + length),
      };
    });
  }

  /**
   * Gives each layout's symbols. Only an ideal receiver is given `trueChannel`, with a row for each
   * port and antenna.
   */
  equalise(
    point: number,
    reception: Reception,
    trueChannel?: ComplexMatrix,
  ): readonly CombinedSymbols[] {
    const { estimators, weights } = this.tuningAt(point);
    const { estimates, choices, combiner } = this;
    this.corrector?.remove(reception.pilots);
    for (let port = 0; port < estimators.length; port++) {
      const { rows } = reception.pilots[port];
      for (let antenna = 0; antenna < rows.length; antenna++)
        estimators[port].estimate(rows[antenna], estimates.rows[port * rows.length + antenna]);
    }
    this.corrector?.restore(estimates.all);
    const data = reception.data.all.handle;
    if (this.levelling) this.workspace.kernels.multiplyElements(data, data, this.levelling.handle);
    const channel = trueChannel ?? estimates.all;
    for (const { asRow, indices } of choices)
      this.workspace.kernels.gather(asRow.handle, channel.handle, indices.byteOffset);
    if (choices.length === 0) combiner.combine(reception.data.all, channel, weights);
    else combiner.combinePairs(reception.data.all, choices[0].channel, choices[1].channel, weights);
    return this.parts;
  }

  /** The mean squared error of the latest estimates. */
  errorAgainst(trueChannel: ComplexMatrix): number {
    const { real, imaginary, rows, columns, pitch } = this.estimates.all;
    let total = 0;
    for (let start = 0; start < rows * pitch; start += pitch) {
      for (let at = start; at < start + columns; at++)
        total +=
          (real[at] - trueChannel.real[at]) ** 2 + (imaginary[at] - trueChannel.imaginary[at]) ** 2;
    }
    return total / (rows * columns);
  }
}
