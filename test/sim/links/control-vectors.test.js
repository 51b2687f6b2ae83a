import { expect, test } from "vitest";
import { pcfichElements } from "../../../dist/phy/lte/downlink/control-region.js";
import { controlFormat, PcfichSignal } from "../../../dist/phy/lte/downlink/pcfich-signal.js";
import { ltePdcch } from "../../../dist/phy/lte/downlink/pdcch-layout.js";
import { placesOf } from "../../../dist/phy/mapping/control-mapping.js";
import { Workspace } from "../../../dist/phy/memory/workspace.js";
import { PortGrids } from "../../../dist/phy/ofdm/grid.js";
import { entriesOf } from "../../../dist/sim/links/shared/contract/grid-source.js";
import { carrierWith } from "../../support/signals.js";
import { gridOf } from "../../support/simulation.js";
import { expectSameGrid, parseBits, vectors } from "../../support/vectors.js";

const carrierOf = (vector) => ({
  resourceBlocks: vector.n_prb,
  cellId: vector.cell_id,
  cyclicPrefix: vector.cp,
  controlSymbols: vector.control_symbols,
});
const phichOf = ({ ng, phich_duration }) => ({
  phichResource: Number(ng) || ng,
  phichDuration: phich_duration,
});

test.each(vectors("control-layout").cases)(
  "CCEs of cell $cell_id: $n_prb RB, $ports ports, $cp prefix, N_g $ng, $phich_duration",
  (vector) => {
    const carrier = carrierWith({ ...carrierOf(vector), ports: vector.ports });
    const mapping = ltePdcch(carrier, phichOf(vector));
    const places = placesOf(mapping, 0, mapping.cces)
      .map((place) => mapping.layout.elements[place])
      .map((element) => [
        carrier.numerology.subcarrierOf(element),
        carrier.numerology.symbolOf(element),
      ]);
    expect(controlFormat(carrier)).toBe(vector.cfi);
    expect(mapping.cces).toBe(vector.n_cce);
    for (const { cce, res } of vector.cces)
      expect(places.slice(36 * cce, 36 * cce + 36)).toEqual(res);
  },
);

test.each(vectors("grid-pcfich").cases)("PCFICH $cfi on $n_prb RB and $ports ports", (vector) => {
  const carrier = carrierWith({ ...carrierOf(vector), ports: vector.ports });
  const workspace = new Workspace();
  const grids = new PortGrids(workspace, carrier);
  const pcfich = new PcfichSignal(workspace, carrier, pcfichElements(carrier));
  pcfich.send(vector.subframe, controlFormat(carrier), grids);
  expectSameGrid(entriesOf(grids.ports), vector.grid);
});

test.each(vectors("grid-pdcch").cases)(
  "PDCCH of $aggregation_level CCEs on $n_prb RB and $ports ports",
  (vector) => {
    const { rnti, aggregation_level: elements, first_cce: first, payload } = vector;
    const data = {
      link: "pdcch",
      carrier: { ...carrierOf(vector), ...phichOf(vector) },
      antennas: { tx: vector.ports },
      pdcch: { payloadBits: payload.length, users: [{ rnti, elements, first }] },
    };
    expectSameGrid(gridOf(data, vector.subframe, parseBits(payload)), vector.grid);
  },
);
