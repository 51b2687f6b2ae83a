import { DataShaper } from "../../../../phy/lte/downlink/data-shaper.js";
import type { DownlinkCarrier } from "../../../../phy/lte/downlink/downlink-carrier.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import { PortGrids } from "../../../../phy/ofdm/grid.js";
import { entriesOf, type GridSource } from "../contract/grid-source.js";

/** `send` writes one channel to empty grids. The entries have the holes and the scaling of data, and no pilots. */
export function downlinkGridSource(
  workspace: Workspace,
  carrier: DownlinkCarrier,
  payloadBits: number,
  send: (payload: readonly number[], grids: PortGrids) => void,
): GridSource {
  return {
    payloadBits,
    send(payload) {
      const grids = new PortGrids(workspace, carrier);
      send(payload, grids);
      new DataShaper(workspace, carrier).shape(grids);
      return entriesOf(grids.ports);
    },
  };
}
