import { createCellPilots, reservedElements } from "../../../../phy/lte/downlink/cell-pilots.js";
import { DataShaper } from "../../../../phy/lte/downlink/data-shaper.js";
import type { DownlinkCarrier } from "../../../../phy/lte/downlink/downlink-carrier.js";
import { dataPowers } from "../../../../phy/lte/downlink/power-budget.js";
import { sum } from "../../../../phy/mathematics/sums.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import type { SymbolLayout } from "../../../../phy/mimo/transmit-diversity.js";
import type { Pilots } from "../../../../phy/ofdm/pilots.js";
import type { Interference } from "../../../../phy/receiver/element-weights.js";
import { PowerRatioMeter } from "../../../../phy/receiver/power-ratio-meter.js";
import type { GridContents } from "../radio/grid-contents.js";
import type { Neighbour } from "./neighbour.js";
import type { DownlinkSettings } from "./schema.js";

export interface SubframeConfig {
  readonly settings: DownlinkSettings;
  readonly carrier: DownlinkCarrier;
  readonly layouts: readonly SymbolLayout[];
  readonly neighbours: readonly Neighbour[];
}

/**
 * What a subframe holds, as far as it depends on where the cells' pilots lie. Unless they hop, all
 * subframes of a frame share one.
 */
export class SubframeContents implements GridContents {
  readonly layouts: readonly SymbolLayout[];
  readonly shaper: DataShaper;
  readonly pilots: Pilots;
  readonly neighbours: readonly Neighbour[];
  /** The receiver knows one mean interference for its pilots, and one for each physical channel. */
  readonly interference: Interference;
  readonly interferenceBySender: readonly (readonly number[])[];
  readonly neighbourPower: number;
  readonly dataPowers: readonly number[] | undefined;
  readonly sentPowers: readonly number[];
  readonly ratioMeter: PowerRatioMeter | undefined;

  constructor(workspace: Workspace, { settings, carrier, layouts, neighbours }: SubframeConfig) {
    const interferenceOn = (elements: Iterable<number>): number =>
      sum(neighbours.map((neighbour) => neighbour.meanPowerOn(elements)));
    const ratioKnown = settings.pilots.balance !== "scale" || settings.pilots.ratioKnown;
    this.layouts = layouts;
    this.shaper = new DataShaper(workspace, carrier);
    this.pilots = createCellPilots(workspace, carrier);
    this.neighbours = neighbours;
    this.interference = {
      onPilots: interferenceOn(reservedElements(carrier)),
      onData: layouts.map(({ elements }) => interferenceOn(elements)),
    };
    this.interferenceBySender = neighbours.map((neighbour) =>
      layouts.map(({ elements }) => neighbour.meanPowerOn(elements)),
    );
    this.neighbourPower = sum(neighbours.map((neighbour) => neighbour.meanPower));
    this.sentPowers = dataPowers(carrier);
    this.dataPowers = ratioKnown === true ? this.sentPowers : undefined;
    this.ratioMeter = ratioKnown === "estimated" ? ratioMeterFor(carrier, layouts[0]) : undefined;
  }
}

/** A control channel gets none: its users have powers of their own, and leave elements empty. */
function ratioMeterFor(
  carrier: DownlinkCarrier,
  { elements }: SymbolLayout,
): PowerRatioMeter | undefined {
  const symbolOf = (element: number): number => carrier.numerology.symbolOf(element);
  if (elements.some((element) => symbolOf(element) < carrier.controlSymbols)) return undefined;
  const pilotSymbols = new Set([...reservedElements(carrier)].map(symbolOf));
  const besidePilots = elements.map((element) => pilotSymbols.has(symbolOf(element)));
  return new Set(besidePilots).size > 1 ? new PowerRatioMeter(besidePilots) : undefined;
}
