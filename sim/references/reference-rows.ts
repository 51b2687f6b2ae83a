// Which rows of a table of reference points are points, and which of them belong together.
import type { Reference } from "../../reports/reference.js";
import { cellAt, cellNumber, type Row, summaryWordIn } from "./number-table.js";
import type { Column, Columns } from "./reference-columns.js";

/** Rows such as a spreadsheet's "Total". A curve may have that name too, and then has SNRs as a curve does. */
export function summaryRows(rows: readonly Row[], { snr }: Columns): Row[] {
  const snrAt = (row: Row): number | undefined => cellNumber(cellAt(row, snr.index));
  const words = rows.map(summaryWordIn);
  const usualSnrs = new Set(rows.filter((_, at) => !words[at]).map(snrAt));
  const placesByWord = new Map<string, number[]>();
  for (const [at, word] of words.entries())
    if (word && snrAt(rows[at]) !== undefined)
      placesByWord
        .set(word, placesByWord.get(word) ?? [])
        .get(word)
        ?.push(at);
  const isCurve = (places: readonly number[]): boolean => {
    const snrs = new Set(places.map((at) => snrAt(rows[at])));
    const isShared = [...snrs].every((snrDb) => usualSnrs.has(snrDb));
    if (snrs.size === 1) return usualSnrs.size === 0 || (usualSnrs.size === 1 && isShared);
    return isShared || places.some((at, order) => places[order + 1] === at + 1);
  };
  const points = new Set([...placesByWord.values()].filter(isCurve).flat());
  return rows.filter((_, at) => words[at] && !points.has(at));
}

/** Where an SNR comes several times, the settings that tell those rows apart, such as an MCS. */
export function partingColumns(
  settings: readonly Column[],
  { snr, name, metric, sweepValue }: Columns,
  rows: readonly Row[],
): Column[] {
  const kindsBy = (columns: readonly (Column | undefined)[]): number =>
    new Set(rows.map((row) => columns.map((column) => cellAt(row, column?.index)).join("\n"))).size;
  const keys = [snr, name, metric, sweepValue];
  const parting: Column[] = [];
  let kinds = kindsBy(keys);
  if (kinds === rows.length) return parting;
  // A setting holds for several points. A time or a measurement does not.
  const steady = settings
    .map((column) => ({ column, values: kindsBy([column]) }))
    .filter(({ column, values }) => column.isText || 2 * values <= rows.length + 1)
    .sort((a, b) => a.values - b.values);
  for (const { column } of steady) {
    const more = kindsBy([...keys, ...parting, column]);
    if (more > kinds) parting.push(column);
    kinds = more;
    if (kinds === rows.length) break;
  }
  return parting.sort((a, b) => a.index - b.index);
}

/** Where the rows of several curves may have become one, or those of one several. */
export function groupingWarnings(curves: readonly Reference[]): string[] {
  const merged = curves.filter(
    ({ points }) => new Set(points.map(({ snrDb }) => snrDb)).size < points.length,
  );
  const names = [...new Set(curves.map(({ name }) => name))];
  const plain = names.map((name) => name.normalize("NFKC").toLowerCase().replace(/\.$/, ""));
  return [
    ...[...new Set(merged.map(({ name }) => name))].map(
      (name) =>
        `${name} has several values at one SNR. If they are several curves, tell them apart in a column "name".`,
    ),
    ...names.flatMap((name, at) => {
      const first = plain.indexOf(plain[at]);
      return first < at
        ? `"${names[first]}" and "${name}" are drawn as two curves. If they are one, spell them alike.`
        : [];
    }),
  ];
}
