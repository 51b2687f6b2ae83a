import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { controlFormat, PcfichSignal } from "../../../phy/lte/downlink/pcfich-signal.js";
import { PdcchTransmitter } from "../../../phy/lte/downlink/pdcch-signal.js";
import type { ControlMapping } from "../../../phy/mapping/control-mapping.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import type { RandomStream } from "../../../phy/random/random-stream.js";
import type { PdcchSettings } from "./schema.js";

/** What any cell sends in its control region: the PCFICH, and grants with random payloads. */
export class ControlSender {
  readonly format: number;
  readonly pcfich: PcfichSignal;
  readonly pdcch: PdcchTransmitter;
  /** By grant. */
  readonly payloads: readonly Bits[];
  private readonly allPayloads: Bits;

  constructor(
    workspace: Workspace,
    { payloadBits, pcfichPowerDb }: PdcchSettings["pdcch"],
    carrier: DownlinkCarrier,
    mapping: ControlMapping,
    grants: number,
  ) {
    this.format = controlFormat(carrier);
    this.pcfich = new PcfichSignal(workspace, carrier, mapping.pcfich, fromDb(pcfichPowerDb));
    this.pdcch = new PdcchTransmitter(workspace, { carrier, mapping, payloadBits });
    this.allPayloads = workspace.bits(grants * payloadBits);
    this.payloads = tabulate(grants, (grant) =>
      this.allPayloads.subarray(grant * payloadBits, (grant + 1) * payloadBits),
    );
  }

  drawPayloads(stream: RandomStream, trial: number, gridIndex: number): void {
    stream.fillBits(this.allPayloads, trial, gridIndex);
  }

  /** Goes after the grants have been added to `pdcch`. */
  send(subframe: number, ccesInUse: number, grids: PortGrids): void {
    this.pcfich.send(subframe, this.format, grids);
    this.pdcch.send(subframe, ccesInUse, grids);
  }
}
