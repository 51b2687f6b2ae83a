import { type Carrier, SUBCARRIERS_PER_BLOCK } from "../../../phy/carrier.js";
import { reservedElements } from "../../../phy/downlink/cell-pilots.js";
import { elementGroups } from "../../../phy/downlink/control-region.js";
import { DataShaper } from "../../../phy/downlink/data-shaper.js";
import { blockedElements } from "../../../phy/downlink/holes.js";
import { PilotSignal } from "../../../phy/downlink/pilot-signal.js";
import { dataPowers } from "../../../phy/downlink/power-budget.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { mean, tabulate } from "../../../phy/mathematics/sequences.js";
import { PortGrids } from "../../../phy/subframe.js";
import { SymbolTraffic, type Traffic, type TrafficContext } from "./traffic.js";

/** An interfering cell: its pilots, the channels under study, and other users around them. */
export class Neighbour {
  readonly grids: PortGrids;
  private readonly shaper: DataShaper;
  private readonly pilots: PilotSignal;
  private readonly traffic: readonly Traffic[];

  constructor(
    private readonly context: TrafficContext,
    studied: readonly Traffic[],
    filled: boolean,
  ) {
    const { workspace, carrier } = context;
    this.grids = new PortGrids(workspace, carrier);
    this.shaper = new DataShaper(workspace, carrier);
    this.pilots = new PilotSignal(workspace, carrier);
    this.traffic = studied;
    if (!filled) return;
    const users = otherUsers(carrier).map((elements) =>
      elements.filter((element) => !studied.some(({ meanPowers }) => meanPowers.has(element))),
    );
    const others = new SymbolTraffic(context, { purpose: "other", users, modulation: "QPSK" });
    this.traffic = [...studied, others];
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
        : sentOn(element) * scales[carrier.symbolOf(element)],
    );
    return fromDb(settings.powerDb) * mean(powers);
  }

  send(trial: number, subframeIndex: number, subframe: number): void {
    for (const traffic of this.traffic) traffic.send(trial, subframeIndex, subframe, this.grids);
    this.shaper.shape(this.grids);
    this.pilots.place(subframe, this.grids);
  }
}

/** One for each element group of the control region, and for each RB of the rest. */
function otherUsers(carrier: Carrier): number[][] {
  const { controlSymbols, symbols, resourceBlocks } = carrier;
  const blocked = blockedElements(carrier);
  const blocks = tabulate(resourceBlocks, (block) =>
    tabulate(symbols - controlSymbols, (row) =>
      tabulate(SUBCARRIERS_PER_BLOCK, (column) =>
        carrier.element(controlSymbols + row, block * SUBCARRIERS_PER_BLOCK + column),
      ),
    )
      .flat()
      .filter((element) => !blocked.has(element)),
  );
  return [...elementGroups(carrier).flat(), ...blocks];
}
