import { expect, test } from "vitest";
import { range } from "../../support/signals.js";
import { gridOf, variantOf } from "../../support/simulation.js";
import { expectSameGrid, parseBits, vectors } from "../../support/vectors.js";

const carrierOf = (vector) => ({
  resourceBlocks: vector.n_prb,
  cellId: vector.cell_id,
  cyclicPrefix: vector.cp,
});

test.each(vectors("grid-pucch").cases)(
  "PUCCH $format, resource $n_pucch on $n_prb RB",
  (vector) => {
    const pucch = {
      format: vector.format,
      mapping: { method: "lte", spacing: vector.delta_shift },
      users: [{ resource: vector.n_pucch }],
    };
    expectSameGrid(
      gridOf(
        { link: "pucch", carrier: carrierOf(vector), pucch },
        vector.subframe,
        parseBits(vector.bits),
      ),
      vector.grid,
    );
  },
);

test.each(vectors("grid-phich").cases)(
  "PHICH group $group, sequence $sequence on $n_prb RB and $ports ports",
  (vector) => {
    const { group, sequence, ng, phich_duration: phichDuration } = vector;
    const carrier = {
      ...carrierOf(vector),
      controlSymbols: 3,
      phichDuration,
      phichResource: Number(ng) || ng,
    };
    const data = {
      link: "phich",
      carrier,
      antennas: { tx: vector.ports },
      phich: { users: [{ group, sequence }] },
    };
    expectSameGrid(gridOf(data, vector.subframe, [vector.ack]), vector.grid);
  },
);

// No vector has four ports. By TS 36.211 6.9.2 a quadruplet is coded as on two, on ports 0 and 2
// if its number and the group's add up to an even one, and on 1 and 3 otherwise.
test.each(range(2))("PHICH group %i on four ports", (group) => {
  const [two, four] = [2, 4].map((tx) =>
    gridOf({ link: "phich", antennas: { tx }, phich: { users: [{ group, sequence: 5 }] } }, 1, [1]),
  );
  const expected = two.map(([port, ...rest], entry) => [
    2 * port + ((Math.floor((entry % 12) / 4) + group) % 2),
    ...rest,
  ]);
  expectSameGrid(four, expected);
});

test.each(vectors("mappings").phich)(
  "the phich example of $mapping in cell $cellId",
  ({ cellId, mapping, table }) => {
    expect(
      variantOf({ link: "phich", carrier: { cellId }, phich: { mapping } }).summary.bands.table,
    ).toEqual(table);
  },
);

test.each(vectors("mappings").pucch)("the pucch example of $mapping", ({ mapping, table }) => {
  expect(variantOf({ link: "pucch", pucch: { mapping } }).summary.codes.table).toEqual(table);
});

test("every phich method is scrambled as lte is", () => {
  const valuesOf = (mapping) =>
    gridOf({ link: "phich", carrier: { cellId: 2 }, phich: { mapping } }, 7, [0]).map((entry) =>
      entry.slice(3),
    );
  expect(valuesOf({ method: "localized", repetitions: 3 })).toEqual(valuesOf({ method: "lte" }));
});
