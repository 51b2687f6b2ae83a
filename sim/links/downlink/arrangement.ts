import type { Propagation } from "../../../channels/propagation.js";
import { assumedStatistics, leakagePower } from "../../../channels/statistics.js";
import type { Carrier } from "../../../phy/carrier.js";
import { pilotSymbols, reservedElements } from "../../../phy/downlink/cell-pilots.js";
import { DataShaper } from "../../../phy/downlink/data-shaper.js";
import { PilotSignal } from "../../../phy/downlink/pilot-signal.js";
import { dataPowers } from "../../../phy/downlink/power-budget.js";
import type { SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import { sum, tabulate } from "../../../phy/mathematics/sequences.js";
import type { Integers, Workspace } from "../../../phy/memory/workspace.js";
import type { DownlinkSettings } from "../../scenario/radio-schema.js";
import { offsetTolerance } from "../radio.js";
import { type Disturbance, Equaliser } from "../receiver/equaliser.js";
import type { Tuner } from "../receiver/front-end.js";
import type { Neighbour } from "./neighbour.js";

export interface ArrangementConfig {
  readonly settings: DownlinkSettings;
  readonly propagation: Propagation;
  readonly carrier: Carrier;
  readonly layouts: readonly SymbolLayout[];
  readonly neighbours: readonly Neighbour[];
  /** By SNR point. */
  readonly noiseVariances: readonly number[];
}

/** All that depends on where the cells' pilots lie. Unless they hop, all subframes share one. */
export class Arrangement implements Tuner {
  readonly elements: Integers;
  readonly shaper: DataShaper;
  readonly pilots: PilotSignal;
  readonly neighbours: readonly Neighbour[];
  readonly equaliser: Equaliser;

  constructor(workspace: Workspace, config: ArrangementConfig) {
    const { settings, propagation, carrier, layouts } = config;
    const ratioKnown = settings.pilots.balance !== "scale" || settings.pilots.ratioKnown;
    this.elements = workspace.integersFrom(layouts.flatMap(({ elements }) => elements));
    this.shaper = new DataShaper(workspace, carrier);
    this.pilots = new PilotSignal(workspace, carrier);
    this.neighbours = config.neighbours;
    this.equaliser = new Equaliser(workspace, {
      carrier,
      layouts,
      pilots: tabulate(carrier.ports, (port) => pilotSymbols(carrier, port)),
      antennas: propagation.receiveAntennas,
      receiver: settings.receiver,
      statistics: assumedStatistics(propagation, offsetTolerance(settings.receiver)),
      dataPowers: dataPowers(carrier).map((power) => (ratioKnown ? power : 1)),
      disturbanceAt: disturbancesOf(config),
    });
  }
}

/** The receiver knows one mean interference for its pilots, and one for each physical channel. */
function disturbancesOf(config: ArrangementConfig): (point: number) => Disturbance {
  const { settings, propagation, carrier, layouts, neighbours, noiseVariances } = config;
  const interferenceOn = (elements: Iterable<number>): number =>
    sum(neighbours.map((neighbour) => neighbour.meanPowerOn(elements)));
  const onPilots = interferenceOn(reservedElements(carrier));
  const onData = layouts.flatMap(({ elements }) => {
    const power = interferenceOn(elements);
    return elements.map(() => power);
  });
  const leakage = settings.channel.domain === "time" ? leakagePower(propagation, carrier) : 0;
  return (point) => ({
    onPilots: noiseVariances[point] + leakage + onPilots,
    onData: onData.map((power) => noiseVariances[point] + leakage + power),
  });
}
