import { expect, test } from "vitest";
import { createCellPilots } from "../../../../dist/phy/lte/downlink/cell-pilots.js";
import { Workspace } from "../../../../dist/phy/memory/workspace.js";
import { PortGrids } from "../../../../dist/phy/ofdm/grid.js";
import { entriesOf } from "../../../../dist/sim/links/shared/contract/grid-source.js";
import { carrierWith } from "../../../support/signals.js";
import { expectSameGrid, vectors } from "../../../support/vectors.js";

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
    createCellPilots(workspace, carrier).place(subframe, grids.ports);
    const entries = entriesOf(grids.ports);
    expect(entries).toHaveLength(grid.length);
    expectSameGrid(entries, grid);
  },
);
