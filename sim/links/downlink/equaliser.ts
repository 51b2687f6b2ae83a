import type { Carrier } from "../../../phy/carrier.js";
import { type CombinedSymbols, Combiner } from "../../../phy/combiner.js";
import { pilotSymbols } from "../../../phy/downlink/cell-pilots.js";
import { portsAt, type SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import type { ChannelStatistics, TunedEstimator } from "../../../phy/estimation/estimator.js";
import { LinearEstimator } from "../../../phy/estimation/linear-estimator.js";
import { WienerEstimator } from "../../../phy/estimation/wiener-estimator.js";
import { complex } from "../../../phy/mathematics/complex.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../../../phy/memory/workspace.js";
import { AntennaRows, type Reception } from "./reception.js";

/** The mean power of noise, leakage and interference that the receiver expects. */
export interface Disturbance {
  readonly onPilots: number;
  /** By element of the layout. */
  readonly onData: readonly number[];
}

export interface EqualiserConfig {
  readonly carrier: Carrier;
  readonly layout: SymbolLayout;
  readonly antennas: number;
  readonly estimator: "ideal" | "ls" | "lmmse";
  readonly statistics: ChannelStatistics;
  /** By OFDM symbol, the power that the receiver takes a data element to have. */
  readonly dataPowers: readonly number[];
  /** By SNR point. */
  readonly disturbances: readonly Disturbance[];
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

/** Channel estimation from the cell's pilots, and combining over antennas and ports. */
export class Equaliser {
  private readonly tunings: readonly Tuning[];
  /** Row port · antennas + antenna. */
  private readonly estimates: AntennaRows;
  private readonly choices: readonly PortChoice[];
  private readonly combiner: Combiner;
  /** What brings each element back to 0 dB, if any was sent weaker. */
  private readonly levelling: ComplexMatrix | undefined;

  constructor(
    private readonly workspace: Workspace,
    config: EqualiserConfig,
  ) {
    const { carrier, layout, antennas, statistics } = config;
    const { elements } = layout;
    const Estimator = config.estimator === "ls" ? LinearEstimator : WienerEstimator;
    const untuned = tabulate(config.estimator === "ideal" ? 0 : carrier.ports, (port) => {
      const pilots = pilotSymbols(carrier, port);
      return new Estimator(workspace, { carrier, elements, pilots, statistics });
    });
    const ports = elements.map((_, place) => portsAt(carrier, layout, place));
    const powers = elements.map((element) => config.dataPowers[carrier.symbolOf(element)]);
    this.levelling = powers.some((power) => power !== 1)
      ? ComplexMatrix.from(workspace, 1, powers.length, (_, place) =>
          complex(1 / Math.sqrt(powers[place])),
        )
      : undefined;
    this.tunings = config.disturbances.map(({ onPilots, onData }) => {
      const estimators = untuned.map((estimator) =>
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
    this.combiner = new Combiner(workspace, elements.length);
  }

  /** Only an ideal receiver is given `trueChannel`, with a row for each port and antenna. */
  equalise(point: number, reception: Reception, trueChannel?: ComplexMatrix): CombinedSymbols {
    const { estimators, weights } = this.tunings[point];
    const { estimates, choices, combiner } = this;
    for (let port = 0; port < estimators.length; port++) {
      const { rows } = reception.pilots[port];
      for (let antenna = 0; antenna < rows.length; antenna++)
        estimators[port].estimate(rows[antenna], estimates.rows[port * rows.length + antenna]);
    }
    const data = reception.data.all.handle;
    if (this.levelling) this.workspace.kernels.multiplyElements(data, data, this.levelling.handle);
    const channel = trueChannel ?? estimates.all;
    for (const { asRow, indices } of choices)
      this.workspace.kernels.gather(asRow.handle, channel.handle, indices.byteOffset);
    if (choices.length === 0) combiner.combine(reception.data.all, channel, weights);
    else combiner.combinePairs(reception.data.all, choices[0].channel, choices[1].channel, weights);
    return combiner;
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
