import type { Carrier } from "../../../phy/carrier.js";
import { controlFormat, PcfichSignal } from "../../../phy/downlink/pcfich-signal.js";
import { PdcchTransmitter } from "../../../phy/downlink/pdcch-signal.js";
import type { ControlMapping } from "../../../phy/mapping/control-mapping.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { Bits, Workspace } from "../../../phy/memory/workspace.js";
import type { RandomStream } from "../../../phy/random-stream.js";
import type { PortGrids } from "../../../phy/subframe.js";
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
    carrier: Carrier,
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

  drawPayloads(stream: RandomStream, trial: number, subframeIndex: number): void {
    stream.fillBits(this.allPayloads, trial, subframeIndex);
  }

  /** Goes after the grants have been added to `pdcch`. */
  send(subframe: number, inUse: number, grids: PortGrids): void {
    this.pcfich.send(subframe, this.format, grids);
    this.pdcch.send(subframe, inUse, grids);
  }
}
