import { expect, test } from "vitest";
import { planPucch } from "../../../../dist/sim/links/pucch/plan.js";
import { problemsOf, variantOf } from "../../../support/simulation.js";

const variantWith = (mapping) => variantOf({ link: "pucch", pucch: { mapping } });
/** By resource, "shift:row". */
const pilotsOf = (mapping) =>
  planPucch(variantWith(mapping).settings)
    .users.map(({ codes: [{ pilot }] }) => `${pilot.shift}:${pilot.row}`)
    .join(" ");

test.each([
  ["aligned", "rank", "0:0 4:0 8:0 0:1 4:1 8:1 0:2 4:2 8:2 2:0 6:0 10:0"],
  ["aligned", "apart", "0:0 4:1 8:2 0:1 4:2 8:0 0:2 4:0 8:1 2:2 6:0 10:1"],
  ["staggered", "rank", "0:0 4:0 8:0 1:0 5:0 9:0 2:0 6:0 10:0 3:0 7:0 11:0"],
  ["staggered", "apart", "0:0 4:1 8:2 1:1 5:2 9:0 2:2 6:0 10:1 3:0 7:1 11:2"],
])("%s with pilotRows %s", (method, pilotRows, expected) => {
  expect(pilotsOf({ method, spacing: 4, pilotRows })).toBe(expected);
});

test("a scenario without the key keeps the rank, and its settings", () => {
  const mapping = { method: "staggered", spacing: 4 };
  expect(pilotsOf(mapping)).toBe(pilotsOf({ ...mapping, pilotRows: "rank" }));
  expect(variantWith(mapping).settings.pucch.mapping).not.toHaveProperty("pilotRows");
});

test.each(["aligned", "staggered", "mirrored", "paired", "balanced"])(
  "the table that map prints of %s with apart gives the same pilots",
  (method) => {
    for (const coverLength of [3, 4]) {
      const mapping = { method, coverLength, pilotRows: "apart" };
      const { table } = variantWith(mapping).summary.codes;
      expect(pilotsOf({ method: "table", coverLength, table })).toBe(pilotsOf(mapping));
    }
  },
);

test("a third number sets the row of one resource, and the rule that of the others", () => {
  // prettier-ignore
  const table = [[1, 0, 0], [1, 1], [5, 3]];
  expect(pilotsOf({ method: "table", table })).toBe("1:0 1:1 5:0");
  expect(pilotsOf({ method: "table", table, pilotRows: "apart" })).toBe("1:0 1:2 5:2");
});

// prettier-ignore
test.each([
  [[[0, 0, 3]], "row 3 is not in a pilot cover of length 3"],
  [[[0, 0, 1], [0, 1]], "the pilots of resources 0 and 1 collide on shift 0 and row 1"],
  [[[0, 0, 1, 1]], "[shift, row, pilot row]"],
])("the table %j is refused", (table, message) => {
  const pucch = { mapping: { method: "table", table } };
  expect(problemsOf({ link: "pucch", snrDb: 0, pucch }).join()).toContain(message);
});
