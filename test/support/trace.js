// Reads a trace as a user would, and holds it against the results.
import { parse } from "csv-parse/sync";
import { expect } from "vitest";

export const rowsOf = (text) => parse(text, { columns: true });

/** Every point of the results has its trials once and in order, with its sums, and no other point has any. */
export function expectTraceOf(text, { curves, metrics, scenario }) {
  const byPoint = new Map();
  for (const row of rowsOf(text)) {
    const key = [row[scenario.sweep?.key], row.variant.replace(/^'/, ""), row.snrDb].join();
    if (!byPoint.has(key)) byPoint.set(key, []);
    byPoint.get(key).push(row);
  }
  const seen = new Set();
  for (const { variant, sweepValue, metric, points } of curves) {
    const { worstOf } = metrics.find(({ name }) => name === metric);
    for (const { snrDb, trials, errors, samples, user } of points) {
      const key = [sweepValue, variant, snrDb].join();
      const rows = byPoint.get(key);
      const name = worstOf ? `${worstOf}User${user}` : metric;
      const total = (column) => rows.reduce((sum, row) => sum + Number(row[column]), 0);
      seen.add(key);
      expect([rows.length, rows.every((row, place) => row.trial === String(place))]).toEqual([
        trials,
        true,
      ]);
      expect(total(`${name}Errors`)).toBeCloseTo(errors, 8);
      expect(total(`${name}Samples`)).toBeCloseTo(samples, 8);
    }
  }
  expect([...byPoint.keys()].sort()).toEqual([...seen].sort());
}
