import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { PcfichSignal } from "../../../phy/lte/downlink/pcfich-signal.js";
import { phichLayout, PhichTransmitter } from "../../../phy/lte/downlink/phich-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import type { SymbolLayout } from "../../../phy/mimo/transmit-diversity.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import type { GridSource } from "../shared/contract/grid-source.js";
import { downlinkGridSource } from "../shared/downlink/grid-source.js";
import { phichMapping, type PhichUser, planPhich, sizeIndicatorElements } from "./plan.js";
import type { PhichSettings } from "./schema.js";

/** The serving cell's ACK/NACK channels and its PCFICH, in the subframes that have one pilot shift. */
export class AckNackTransmitter {
  /** It is there if users must read the size of the control region. */
  readonly pcfich: PcfichSignal | undefined;
  /** Of the bands, and of the PCFICH. */
  readonly layouts: readonly SymbolLayout[];
  private readonly phich: PhichTransmitter;
  private readonly amplitudes: readonly number[];

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    carrier: DownlinkCarrier,
    private readonly users: readonly PhichUser[],
  ) {
    const mapping = phichMapping(settings, carrier);
    const elements = sizeIndicatorElements(settings, carrier, mapping);
    this.pcfich = elements.length > 0 ? new PcfichSignal(workspace, carrier, elements) : undefined;
    this.layouts = [phichLayout(mapping), { elements }];
    this.phich = new PhichTransmitter(workspace, carrier, mapping);
    this.amplitudes = users.map(({ powerDb }) => Math.sqrt(fromDb(powerDb)));
  }

  /** Adds a user's bit to the next subframe, on all of its channels. */
  add(user: number, bit: number, amplitude = this.amplitudes[user]): void {
    for (const channel of this.users[user].channels) this.phich.add(channel, bit, amplitude);
  }

  send(subframe: number, grids: PortGrids): void {
    this.phich.send(subframe, grids);
  }
}

export function phichGridSource(
  workspace: Workspace,
  settings: PhichSettings,
  subframe: number,
): GridSource {
  const { carrier, users } = planPhich(settings, subframe);
  const transmitter = new AckNackTransmitter(workspace, settings, carrier, users);
  return downlinkGridSource(workspace, carrier, 1, ([bit], grids) => {
    transmitter.add(0, bit);
    transmitter.send(subframe, grids);
  });
}
