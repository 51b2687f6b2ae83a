import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import {
  compactAssignmentBits,
  packCompactAssignment,
} from "../../../../dist/phy/lte/downlink/compact-assignment.js";
import { secondarySequence } from "../../../../dist/phy/lte/downlink/synchronisation.js";
import { Workspace } from "../../../../dist/phy/memory/workspace.js";
import { linkCalled } from "../../../../dist/sim/links/definitions.js";
import { range } from "../../../support/signals.js";
import { variantOf } from "../../../support/simulation.js";
import { expectSameGrid, formatBits, vectors } from "../../../support/vectors.js";

const { cases, secondary_sha256: secondaryDigest } = vectors("grid-common");

test.each(cases)(
  "subframe $subframe of frame $frame matches the vector: $n_prb RB, $ports ports, $cp prefix",
  (vector) => {
    const { settings } = variantOf({
      link: "pdsch",
      carrier: {
        resourceBlocks: vector.n_prb,
        cellId: vector.cell_id,
        cyclicPrefix: vector.cp,
        controlSymbols: 3,
        phichDuration: vector.phich_duration,
        phichResource: vector.phich_resource,
      },
      antennas: { tx: vector.ports },
      pdsch: { mcs: 0 },
    });
    const link = linkCalled("pdsch");
    const { entries } = link.commonGrid(new Workspace(), settings, vector.frame, vector.subframe);
    // The vector's PSS is up to 2.7e-4 off the formula, as its phases were taken in single precision.
    expectSameGrid(entries, vector.grid, 4e-4);
  },
);

test("the secondary synchronisation signals of all 504 cells match the vector", () => {
  const signs = range(504).flatMap((cellId) =>
    [0, 5].flatMap((subframe) =>
      secondarySequence(cellId, subframe).map(({ real }) => +(real < 0)),
    ),
  );
  expect(createHash("sha256").update(signs.join("")).digest("hex")).toBe(secondaryDigest);
});

test("DCI format 1A has the sizes that follow from TS 36.212 5.3.3.1.3", () => {
  expect([6, 15, 25, 50, 75, 100].map(compactAssignmentBits)).toEqual([21, 22, 25, 27, 27, 28]);
});

test("DCI format 1A has its fields in the order of TS 36.212 5.3.3.1.3", () => {
  const fields = { start: 3, count: 12, mcs: 9, process: 6, newData: 1, version: 2 };
  // The resource indication value is 50 · 11 + 3 = 553.
  const bitsWith = (gap) => formatBits(packCompactAssignment({ ...fields, gap }, 50));
  const rest = ["01001", "110", "1", "10", "01", "0"];
  expect([undefined, 1, 2].map(bitsWith)).toEqual(
    [
      ["1", "0", "01000101001", ...rest],
      ["1", "1", "01000101001", ...rest],
      ["1", "1", "11000101001", ...rest],
    ].map((parts) => parts.join("")),
  );
});
