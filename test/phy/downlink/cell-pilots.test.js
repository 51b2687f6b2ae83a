import { expect, test } from "vitest";
import { pilotElements, pilotValues } from "../../../dist/phy/downlink/cell-pilots.js";
import { carrierWith, range } from "../../support/signals.js";
import { expectSameGrid, vectors } from "../../support/vectors.js";

test.each(vectors("grid-crs").cases)(
  "pilots of cell $cell_id: $n_prb RB, $ports ports, $cp prefix",
  ({ cell_id, n_prb, ports, cp, subframe, grid }) => {
    const carrier = carrierWith({ cellId: cell_id, resourceBlocks: n_prb, cyclicPrefix: cp });
    const entries = range(ports).flatMap((port) => {
      const values = pilotValues(carrier, port, subframe);
      return pilotElements(carrier, port).map((element, pilot) => [
        port,
        carrier.symbolOf(element),
        carrier.subcarrierOf(element),
        values[pilot].real,
        values[pilot].imaginary,
      ]);
    });
    expect(entries).toHaveLength(grid.length);
    expectSameGrid(entries, grid);
  },
);
