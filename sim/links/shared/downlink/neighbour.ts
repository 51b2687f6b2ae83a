import { createCellPilots, reservedElements } from "../../../../phy/lte/downlink/cell-pilots.js";
import { elementGroups } from "../../../../phy/lte/downlink/control-region.js";
import { DataShaper } from "../../../../phy/lte/downlink/data-shaper.js";
import type { DownlinkCarrier } from "../../../../phy/lte/downlink/downlink-carrier.js";
import { blockedElements } from "../../../../phy/lte/downlink/holes.js";
import { dataPowers } from "../../../../phy/lte/downlink/power-budget.js";
import { SUBCARRIERS_PER_BLOCK } from "../../../../phy/lte/frame/numerology.js";
import { fromDb } from "../../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../../phy/mathematics/lists.js";
import { mean } from "../../../../phy/mathematics/sums.js";
import { PortGrids } from "../../../../phy/ofdm/grid.js";
import type { Pilots } from "../../../../phy/ofdm/pilots.js";
import { SymbolTraffic, type Traffic, type TrafficContext } from "./traffic.js";

/** An interfering cell: its pilots, the channels under study, and other users around them. */
export class Neighbour {
  readonly grids: PortGrids;
  private readonly shaper: DataShaper;
  readonly pilots: Pilots;
  private readonly traffic: readonly Traffic[];

  constructor(
    private readonly context: TrafficContext,
    studied: readonly Traffic[],
    filled: boolean,
  ) {
    const { workspace, carrier } = context;
    this.grids = new PortGrids(workspace, carrier);
    this.shaper = new DataShaper(workspace, carrier);
    this.pilots = createCellPilots(workspace, carrier);
    this.traffic = studied;
    if (!filled) return;
    const users = otherUsers(carrier).map((elements) =>
      elements.filter((element) => !studied.some(({ meanPowers }) => meanPowers.has(element))),
    );
    const others = new SymbolTraffic(context, { purpose: "other", users, modulation: "QPSK" });
    this.traffic = [...studied, others];
  }

  /** The mean power that it brings to an element of the whole grid. */
  get meanPower(): number {
    const { symbols, subcarriers } = this.context.carrier.numerology;
    return this.meanPowerOn(tabulate(symbols * subcarriers, (element) => element));
  }

  /** The mean power that it brings to some grid elements. */
  meanPowerOn(elements: Iterable<number>): number {
    const { carrier, settings } = this.context;
    const [pilots, scales] = [reservedElements(carrier), dataPowers(carrier)];
    const sentOn = (element: number): number =>
      this.traffic.find(({ meanPowers }) => meanPowers.has(element))?.meanPowers.get(element) ?? 0;
    const powers = Array.from(elements, (element) =>
      pilots.has(element)
        ? carrier.pilots.power
        : sentOn(element) * scales[carrier.numerology.symbolOf(element)],
    );
    return fromDb(settings.powerDb) * mean(powers);
  }

  send(trial: number, gridIndex: number, subframe: number): void {
    for (const traffic of this.traffic) traffic.send(trial, gridIndex, subframe, this.grids);
    this.shaper.shape(this.grids);
    this.pilots.place(subframe, this.grids.ports);
  }
}

/** One for each element group of the control region, and for each RB of the rest. */
function otherUsers(carrier: DownlinkCarrier): number[][] {
  const { controlSymbols, resourceBlocks } = carrier;
  const { symbols } = carrier.numerology;
  const blocked = blockedElements(carrier);
  const blocks = tabulate(resourceBlocks, (block) =>
    tabulate(symbols - controlSymbols, (row) =>
      tabulate(SUBCARRIERS_PER_BLOCK, (column) =>
        carrier.numerology.element(controlSymbols + row, block * SUBCARRIERS_PER_BLOCK + column),
      ),
    )
      .flat()
      .filter((element) => !blocked.has(element)),
  );
  return [...elementGroups(carrier).flat(), ...blocks];
}
