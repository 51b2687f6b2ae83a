import type { CombinedSymbols } from "../../../phy/combiner.js";
import { possibleFormats } from "../../../phy/downlink/pcfich-signal.js";
import { PdcchReceiver } from "../../../phy/downlink/pdcch-signal.js";
import type { SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream, type Seed } from "../../../phy/random-stream.js";
import type { PortGrids } from "../../../phy/subframe.js";
import type { DownlinkChannel } from "../downlink/downlink.js";
import type { Traffic, TrafficContext } from "../downlink/traffic.js";
import { ControlSender } from "./control-sender.js";
import { NeighbourGrants } from "./neighbour-grants.js";
import { type PdcchPlan, planPdcch } from "./plan.js";
import type { PdcchSettings } from "./schema.js";

/** Both ends of the serving cell's PDCCH and PCFICH, in any subframe. */
export class GrantChannel implements DownlinkChannel {
  readonly plan: PdcchPlan;
  /** These two are by subframe. */
  readonly senders: readonly ControlSender[];
  readonly receivers: readonly PdcchReceiver[];
  private readonly amplitudes: readonly number[];
  private readonly formats: readonly number[];
  private readonly payloads: RandomStream;
  private readonly filling: RandomStream | undefined;

  constructor(
    workspace: Workspace,
    private readonly settings: PdcchSettings,
    seed: Seed,
  ) {
    this.plan = planPdcch(settings);
    const { cell, mappings } = this.plan;
    const { pdcch, carrier } = settings;
    const { users, payloadBits } = pdcch;
    this.senders = mapDistinct(
      mappings,
      (mapping, subframe) =>
        new ControlSender(workspace, pdcch, cell[subframe], mapping, users.length),
    );
    this.receivers = mapDistinct(
      mappings,
      (mapping, subframe) =>
        new PdcchReceiver(workspace, { carrier: cell[subframe], mapping, payloadBits }),
    );
    this.amplitudes = users.map(({ powerDb }) => Math.sqrt(fromDb(powerDb)));
    this.formats = possibleFormats(
      cell[0],
      pdcch.mapping.method === "lte" && carrier.phichDuration === "extended",
    );
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.filling =
      carrier.unusedElements === "filled"
        ? new RandomStream(workspace, seed, "other grants")
        : undefined;
  }

  layoutsIn(subframe: number): SymbolLayout[] {
    const { layout, pcfich } = this.plan.mappings[subframe];
    return [layout, { elements: pcfich }];
  }

  trafficFor(context: TrafficContext): Traffic {
    return new NeighbourGrants(context, this.settings);
  }

  /** Payloads are random, unless the first user's is given. */
  send(
    trial: number,
    subframeIndex: number,
    subframe: number,
    grids: PortGrids,
    firstPayload?: Bits,
  ): void {
    const { users } = this.settings.pdcch;
    const sender = this.senders[subframe];
    const { grants, inUse } = this.plan.placements[subframe];
    sender.drawPayloads(this.payloads, trial, subframeIndex);
    if (firstPayload) sender.payloads[0].set(firstPayload);
    this.filling?.fillQpsk(sender.pdcch.background, trial, subframeIndex);
    for (let user = 0; user < users.length; user++) {
      const grant = grants[user];
      if (!grant) continue;
      sender.pdcch.add(
        sender.payloads[user],
        users[user].rnti,
        grant.first,
        grant.elements,
        this.amplitudes[user],
      );
    }
    sender.send(subframe, inUse, grids);
  }

  /** Loads the subframe's receiver, and returns whether the control format was read rightly. */
  listen(subframe: number, grants: CombinedSymbols, indicator: CombinedSymbols): boolean {
    const { pcfich, format } = this.senders[subframe];
    this.receivers[subframe].load(subframe, this.plan.placements[subframe].inUse, grants);
    return pcfich.decode(subframe, indicator, this.formats) === format;
  }
}
