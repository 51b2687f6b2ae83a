import type { Carrier } from "../../../phy/carrier.js";
import { type CombinedSymbols, Combiner } from "../../../phy/combiner.js";
import { pilotSymbols } from "../../../phy/downlink/cell-pilots.js";
import { portsAt, type SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import type { ChannelStatistics, TunedEstimator } from "../../../phy/estimation/estimator.js";
import { LinearEstimator } from "../../../phy/estimation/linear-estimator.js";
import { WienerEstimator } from "../../../phy/estimation/wiener-estimator.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import { ComplexMatrix } from "../../../phy/memory/complex-matrix.js";
import type { Floats, Integers, Workspace } from "../../../phy/memory/workspace.js";
import { AntennaRows, type Reception } from "./reception.js";

/** The mean power of noise, leakage and interference that the receiver expects. */
export interface Disturbance {
  readonly onPilots: number;
  readonly onData: number;
}

export interface EqualiserConfig {
  readonly carrier: Carrier;
  readonly layout: SymbolLayout;
  readonly antennas: number;
  readonly estimator: "ideal" | "ls" | "lmmse";
  readonly statistics: ChannelStatistics;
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
    this.tunings = config.disturbances.map(({ onPilots, onData }) => {
      const estimators = untuned.map((estimator) => estimator.tune(onPilots));
      const errorOf = (port: number, place: number): number =>
        estimators.at(port)?.errorVariances[place] ?? 0;
      const weights = ports.map(
        ([first, second], place) =>
          1 / (onData + (errorOf(first, place) + errorOf(second, place)) / 2),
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
    const channel = trueChannel ?? estimates.all;
    for (const { asRow, indices } of choices)
      this.workspace.kernels.gather(asRow.handle, channel.handle, indices.byteOffset);
    if (choices.length === 0) combiner.combine(reception.data.all, channel, weights);
    else combiner.combinePairs(reception.data.all, choices[0].channel, choices[1].channel, weights);
    return combiner;
  }
}
