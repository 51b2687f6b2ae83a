import { possibleFormats } from "../../../phy/lte/downlink/pcfich-signal.js";
import { PdcchReceiver } from "../../../phy/lte/downlink/pdcch-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { SymbolLayout } from "../../../phy/mimo/transmit-diversity.js";
import type { CombinedSymbols } from "../../../phy/modulation/combined-symbols.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import { RandomStream, type Seed } from "../../../phy/random/random-stream.js";
import type { GridSource } from "../shared/contract/grid-source.js";
import type { DownlinkChannel } from "../shared/downlink/downlink.js";
import { downlinkGridSource } from "../shared/downlink/grid-source.js";
import type { Traffic, TrafficContext } from "../shared/downlink/traffic.js";
import { ControlSender } from "./control-sender.js";
import { NeighbourGrants } from "./neighbour-grants.js";
import { planPdcch } from "./plan.js";
import type { PdcchSettings } from "./schema.js";

/** Both ends of the serving cell's PDCCH and PCFICH, in any subframe. */
export class GrantChannel implements DownlinkChannel {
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
    readonly plan = planPdcch(settings),
  ) {
    const { carriers, mappings } = this.plan;
    const { pdcch, carrier } = settings;
    const { users, payloadBits } = pdcch;
    this.senders = mapDistinct(
      mappings,
      (mapping, subframe) =>
        new ControlSender(workspace, pdcch, carriers[subframe], mapping, users.length),
    );
    this.receivers = mapDistinct(
      mappings,
      (mapping, subframe) =>
        new PdcchReceiver(workspace, { carrier: carriers[subframe], mapping, payloadBits }),
    );
    this.amplitudes = users.map(({ powerDb }) => Math.sqrt(fromDb(powerDb)));
    this.formats = possibleFormats(
      carriers[0],
      pdcch.mapping.method === "lte" && carrier.phichDuration === "extended",
    );
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.filling =
      carrier.unusedElements === "filled"
        ? new RandomStream(workspace, seed, "other grants")
        : undefined;
  }

  layoutsIn(subframe: number): SymbolLayout[] {
    const { mappings } = this.plan;
    const { layout, pcfich } = mappings[subframe];
    // Fixed holes leave more elements in some subframes than in others, and a receiver reads as many
    // in all. So the first are listed again, at places that no grant has.
    const count = Math.max(...mappings.map((mapping) => mapping.layout.elements.length));
    const padded = (list: readonly number[]): number[] =>
      tabulate(count, (place) => list[place % list.length]);
    const { elements, portPairs } = layout;
    return [
      { elements: padded(elements), portPairs: portPairs && padded(portPairs) },
      { elements: pcfich },
    ];
  }

  trafficFor(context: TrafficContext): Traffic {
    return new NeighbourGrants(context, this.settings);
  }

  /** Payloads are random, unless the first user's is given. */
  send(
    trial: number,
    gridIndex: number,
    subframe: number,
    grids: PortGrids,
    firstPayload?: Bits,
  ): void {
    const { users } = this.settings.pdcch;
    const sender = this.senders[subframe];
    const { ccesInUse } = this.plan.placements[subframe];
    sender.drawPayloads(this.payloads, trial, gridIndex);
    if (firstPayload) sender.payloads[0].set(firstPayload);
    this.filling?.fillQpsk(sender.pdcch.background, trial, gridIndex);
    for (let user = 0; user < users.length; user++) this.addGrant(user, subframe);
    sender.send(subframe, ccesInUse, grids);
  }

  /** The first user's grant with a given payload, and nothing else. */
  sendAlone(payload: readonly number[], subframe: number, grids: PortGrids): void {
    const { payloads, pdcch } = this.senders[subframe];
    payloads[0].set(payload);
    this.addGrant(0, subframe);
    pdcch.send(subframe, this.plan.placements[subframe].ccesInUse, grids);
  }

  private addGrant(user: number, subframe: number): void {
    const { payloads, pdcch } = this.senders[subframe];
    const grant = this.plan.placements[subframe].grants[user];
    if (grant)
      pdcch.add(
        payloads[user],
        this.settings.pdcch.users[user].rnti,
        grant.first,
        grant.cces,
        this.amplitudes[user],
      );
  }

  /** Loads the subframe's receiver, and returns whether the control format was read rightly. */
  listen(subframe: number, grants: CombinedSymbols, indicator: CombinedSymbols): boolean {
    const { pcfich, format } = this.senders[subframe];
    this.receivers[subframe].load(subframe, this.plan.placements[subframe].ccesInUse, grants);
    return pcfich.decode(subframe, indicator, this.formats) === format;
  }
}

export function pdcchGridSource(
  workspace: Workspace,
  settings: PdcchSettings,
  subframe: number,
): GridSource {
  const plan = planPdcch(settings, [subframe]);
  // Nothing is drawn, so any seed does.
  const channel = new GrantChannel(workspace, settings, 0, plan);
  return downlinkGridSource(
    workspace,
    plan.carriers[subframe],
    settings.pdcch.payloadBits,
    (payload, grids) => channel.sendAlone(payload, subframe, grids),
  );
}
