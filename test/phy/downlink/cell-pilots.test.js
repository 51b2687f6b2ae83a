import { expect, test } from "vitest";
import { PilotSignal } from "../../../dist/phy/downlink/pilot-signal.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { PortGrids } from "../../../dist/phy/subframe.js";
import { entriesOf } from "../../../dist/sim/links/transmit-grid.js";
import { carrierWith } from "../../support/signals.js";
import { expectSameGrid, vectors } from "../../support/vectors.js";

test.each(vectors("grid-crs").cases)(
  "pilots of cell $cell_id: $n_prb RB, $ports ports, $cp prefix",
  ({ cell_id, n_prb, ports, cp, subframe, grid }) => {
    const carrier = carrierWith({
      cellId: cell_id,
      resourceBlocks: n_prb,
      cyclicPrefix: cp,
      ports,
    });
    const workspace = new Workspace();
    const grids = new PortGrids(workspace, carrier);
    new PilotSignal(workspace, carrier).place(subframe, grids);
    const entries = entriesOf(carrier, grids.ports, 0);
    expect(entries).toHaveLength(grid.length);
    expectSameGrid(entries, grid);
  },
);
