// A table as rows of text, and the ways to make it say less twice.

export interface TextTable {
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** How many first columns say what a row is about, in the user's words. Default: 1. */
  readonly labelColumns?: number;
}

export function labelColumnsOf({ head, labelColumns = 1 }: TextTable): number[] {
  return [...head.keys()].slice(0, labelColumns);
}

export function dataColumnsOf({ head, labelColumns = 1 }: TextTable): number[] {
  return [...head.keys()].slice(labelColumns);
}

export function withColumns(
  { head, rows }: TextTable,
  labels: readonly number[],
  data: readonly number[],
): TextTable {
  const pick = (row: readonly string[]): string[] =>
    [...labels, ...data].map((column) => row[column]);
  return { head: pick(head), rows: rows.map(pick), labelColumns: labels.length };
}

/** The shortest first. */
function subsetsOf(items: readonly number[]): number[][] {
  return items
    .reduce<number[][]>(
      (subsets, item) => [...subsets, ...subsets.map((subset) => [...subset, item])],
      [[]],
    )
    .sort((a, b) => a.length - b.length);
}

function determines(rows: TextTable["rows"], labels: readonly number[], column: number): boolean {
  const known = new Map<string, string>();
  return rows.every((row) => {
    const id = JSON.stringify(labels.map((label) => row[label]));
    if (!known.has(id)) known.set(id, row[column]);
    return known.get(id) === row[column];
  });
}

function withoutRepeats(table: TextTable): TextTable {
  return {
    ...table,
    rows: [...new Map(table.rows.map((row) => [JSON.stringify(row), row])).values()],
  };
}

/** With only the labels that its figures change with. Nothing if they never change. */
export function whereItVaries(table: TextTable): TextTable | undefined {
  const [all, data] = [labelColumnsOf(table), dataColumnsOf(table)];
  const labels =
    subsetsOf(all).find((some) => data.every((column) => determines(table.rows, some, column))) ??
    all;
  return labels.length > 0 ? withoutRepeats(withColumns(table, labels, data)) : undefined;
}

/**
 * The same facts, each said once: `same` lists the columns that never change, and each of `varying` has
 * the columns that change with the same labels, such as with the variant alone.
 */
export function factored(table: TextTable): { same?: TextTable; varying: TextTable[] } {
  const { head, rows } = table;
  const subsets = subsetsOf(labelColumnsOf(table));
  const causeOf = new Map(
    dataColumnsOf(table).map((column) => [
      column,
      subsets.find((labels) => determines(rows, labels, column)) ?? subsets[subsets.length - 1],
    ]),
  );
  const [constant, ...others] = subsets.map((labels) =>
    [...causeOf].flatMap(([column, cause]) => (cause === labels ? column : [])),
  );
  const varying = others.flatMap((columns, place) =>
    columns.length > 0 ? withoutRepeats(withColumns(table, subsets[place + 1], columns)) : [],
  );
  const same = {
    head: ["", rows.length > 1 ? "the same throughout" : "value"],
    rows: constant.map((column) => [head[column], rows[0][column]]),
  };
  return { ...(constant.length > 0 && { same }), varying };
}
