import { SYMBOLS_PER_CCE } from "../../../phy/mapping/control-mapping.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import type { RandomStream } from "../../../phy/random/random-stream.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import { Occupancy, type Traffic, type TrafficContext } from "../shared/downlink/traffic.js";
import { ControlSender } from "./control-sender.js";
import { neighbourGrantSizes, pdcchMapping } from "./plan.js";
import type { PdcchSettings } from "./schema.js";

/** A neighbour's control region: real grants, coded and scrambled as this cell's are. */
export class NeighbourGrants implements Traffic {
  readonly meanPowers: ReadonlyMap<number, number>;
  private readonly sizes: readonly number[];
  /** Whether a grant that is not there leaves no gap. */
  private readonly closesUp: boolean;
  private readonly occupancy: Occupancy;
  private readonly payloads: RandomStream;
  private readonly sender: ControlSender;

  constructor(context: TrafficContext, settings: PdcchSettings) {
    const { workspace, carrier } = context;
    const mapping = pdcchMapping(settings, carrier, context.index);
    const { elements } = mapping.layout;
    this.sizes = neighbourGrantSizes(settings, mapping.cces);
    this.closesUp = mapping.packed || context.settings.fill === "lowest";
    this.occupancy = new Occupancy(context, "grant", this.sizes.length);
    const power = (this.occupancy.meanPower * mapping.cces * SYMBOLS_PER_CCE) / elements.length;
    this.meanPowers = new Map([
      ...mapping.pcfich.map((element) => [element, fromDb(settings.pdcch.pcfichPowerDb)] as const),
      ...elements.map((element) => [element, power] as const),
    ]);
    this.payloads = context.streamFor("grant bits");
    this.sender = new ControlSender(workspace, settings.pdcch, carrier, mapping, this.sizes.length);
  }

  send(trial: number, gridIndex: number, subframe: number, grids: PortGrids): void {
    const { sizes, occupancy, sender } = this;
    occupancy.draw(trial, gridIndex, false);
    sender.drawPayloads(this.payloads, trial, gridIndex);
    let first = 0;
    for (let grant = 0; grant < sizes.length; grant++) {
      const amplitude = occupancy.amplitudes.real[grant];
      if (amplitude > 0)
        sender.pdcch.add(sender.payloads[grant], 1 + grant, first, sizes[grant], amplitude);
      if (amplitude > 0 || !this.closesUp) first += sizes[grant];
    }
    sender.send(subframe, first, grids);
  }
}
