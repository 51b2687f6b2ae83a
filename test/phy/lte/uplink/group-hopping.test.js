// No vector has group hopping. This is a second reading of TS 36.211 5.5.1.3 and 7.2.
import { expect, test } from "vitest";
import { groupHop } from "../../../../dist/phy/lte/uplink/base-sequences.js";
import { BASE_SEQUENCE_PHASES } from "../../../../dist/phy/lte/tables/base-sequence-phases.js";
import { range } from "../../../support/signals.js";
import { fixedTrials, gridOf, problemsOf, simulateHere } from "../../../support/simulation.js";
import { expectSameGrid, parseBits, vectors } from "../../../support/vectors.js";

/** f_gh for each slot of a frame. */
function pattern(cellId) {
  const x1 = range(31).map((n) => Number(n === 0));
  const x2 = range(31).map((n) => (Math.floor(cellId / 30) >> n) & 1);
  for (let n = 0; n < 1600 + 160; n++) {
    x1.push((x1[n + 3] + x1[n]) % 2);
    x2.push((x2[n + 3] + x2[n + 2] + x2[n + 1] + x2[n]) % 2);
  }
  const c = (n) => (x1[n + 1600] + x2[n + 1600]) % 2;
  return range(20).map((slot) => range(8).reduce((f, i) => f + c(8 * slot + i) * 2 ** i, 0) % 30);
}

test("the 504 cells have 17 patterns", () => {
  const patterns = range(17).map((index) => pattern(30 * index));
  expect(new Set(patterns.map(String)).size).toBe(17);
  for (const cellId of [...range(17).map((index) => 30 * index), 29, 31, 503])
    expect(range(20).map((slot) => groupHop(cellId, slot))).toEqual(
      patterns[Math.floor(cellId / 30)],
    );
});

test.each(vectors("grid-pucch").cases)(
  "in cell $cell_id, subframe $subframe, it is the vector with each slot's base sequence exchanged",
  ({ cell_id: cellId, subframe, cp, grid, ...vector }) => {
    const hops = pattern(cellId);
    const expected = grid.map(([port, symbol, subcarrier, real, imaginary]) => {
      const slot = 2 * subframe + Math.floor(symbol / (cp === "normal" ? 7 : 6));
      const [fixed, hopped] = [0, hops[slot]].map(
        (hop) => BASE_SEQUENCE_PHASES[(hop + (cellId % 30)) % 30][subcarrier % 12],
      );
      const angle = Math.atan2(imaginary, real) + ((hopped - fixed) * Math.PI) / 4;
      return [port, symbol, subcarrier, Math.cos(angle), Math.sin(angle)];
    });
    const scenario = {
      link: "pucch",
      carrier: { resourceBlocks: vector.n_prb, cellId, cyclicPrefix: cp },
      pucch: {
        format: vector.format,
        mapping: { method: "lte", spacing: vector.delta_shift, groupHopping: true },
        users: [{ resource: vector.n_pucch }],
      },
    };
    expectSameGrid(gridOf(scenario, subframe, parseBits(vector.bits)), expected);
  },
);

test("the receiver follows it through a frame, and only lte has it", async () => {
  const { curves } = await simulateHere({
    link: "pucch",
    carrier: { cellId: 77 },
    pucch: { mapping: { method: "lte", groupHopping: true } },
    snrDb: 0,
    stop: fixedTrials(20),
  });
  expect(curves[0]).toMatchObject({ metric: "ackMissed", points: [{ errors: 0 }] });
  const mapping = { method: "aligned", groupHopping: true };
  expect(problemsOf({ link: "pucch", snrDb: 0, pucch: { mapping } }).join()).toContain(
    "groupHopping",
  );
});
