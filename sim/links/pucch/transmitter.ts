import { ACK_BITS, PucchTransmitter } from "../../../phy/lte/uplink/pucch-signal.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { Grid } from "../../../phy/ofdm/grid.js";
import { entriesOf, type GridSource } from "../shared/contract/grid-source.js";
import { planPucch, type PucchPlan } from "./plan.js";
import type { PucchSettings } from "./schema.js";

export function pucchTransmitter(
  workspace: Workspace,
  { pucch }: PucchSettings,
  { carrier, layout, users }: PucchPlan,
): PucchTransmitter {
  return new PucchTransmitter(
    workspace,
    carrier,
    layout,
    pucch.format,
    users.map(({ codes }) => codes),
  );
}

export function pucchGridSource(
  workspace: Workspace,
  settings: PucchSettings,
  subframe: number,
): GridSource {
  const plan = planPucch(settings);
  const { carrier, users } = plan;
  const transmitter = pucchTransmitter(workspace, settings, plan);
  return {
    payloadBits: ACK_BITS[settings.pucch.format],
    send(payload) {
      const grid = new Grid(workspace, carrier.numerology);
      transmitter.send(0, parseInt(payload.join(""), 2), subframe, grid);
      return entriesOf([grid], users[0].powerDb, (subcarrier) =>
        carrier.carrierSubcarrier(subcarrier),
      );
    },
  };
}
