// The columns of a table of reference points that say where a point belongs: its SNR, curve and metric.
import { MOST_REFERENCE_CURVES } from "../scenario/limits.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { countNamedIn, isQuantity, wordsOf } from "./column-heads.js";
import { cellNumber, isMissing, type NumberTable, WANTED_COLUMNS } from "./number-table.js";

export interface Column {
  readonly index: number;
  /** Its head, or empty. */
  readonly title: string;
  /** From a row of units below the head. */
  readonly unit: string;
  /** Without the gaps. */
  readonly cells: readonly string[];
  /** Those of its cells that are numbers. */
  readonly numbers: readonly number[];
  /** It has words and no number. */
  readonly isText: boolean;
}

/** A curve may come with counts or bounds. */
const MOST_COLUMNS = 4 * MOST_REFERENCE_CURVES;

/** As `wordsOf` gives the heads. */
const ROLES = {
  bitSnr: /\bebn0|\bsi?nr (per bit|b\b)/,
  snr: /^(si?nr|esn0)/,
  name: /^(variant|name|series|curve|label|source)$/,
  metric: /^metric$/,
  sweepValue: /^sweep value$/,
  remark: /^(stopped|status|notes?|comments?|remarks?|nr|no|index)$/,
};
type Role = keyof typeof ROLES;

/** Where no head starts with the SNR's name. */
const NAMES_SNR = /\b(si?nr|esn0|c ?n ?r?)\b/;
const LINEAR = /\blin(ear)?\b/;
/** An SNR that a receiver saw, beside the one that was set. */
const OBSERVED = /\b(est\w*|meas\w*|eff\w*|post|out\w*|actual|std|err\w*)\b/;

export interface Columns {
  /** In dB: Es/N0, or else Eb/N0. */
  readonly snr: Column;
  /** Eb/N0, which may be `snr` too. */
  readonly bitSnr?: Column;
  readonly name?: Column;
  readonly metric?: Column;
  readonly sweepValue?: Column;
  /** Those that may hold values. */
  readonly free: readonly Column[];
  /** Every one that is not empty. */
  readonly all: readonly Column[];
}

function filledColumns({ head, units, rows }: NumberTable): Column[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const cellsByColumn = Array.from({ length: width }, (): string[] => []);
  for (const { cells } of rows)
    for (const [index, cell] of cells.entries()) if (cell) cellsByColumn[index].push(cell);
  return cellsByColumn.flatMap((cells, index) => {
    const [title, unit] = [head.at(index) ?? "", units.at(index) ?? ""];
    if (cells.length === 0 && !ROLES.snr.test(wordsOf(title))) return [];
    const numbers = cells.flatMap((cell) => cellNumber(cell) ?? []);
    const given = cells.filter((cell) => !isMissing(cell));
    return {
      index,
      title,
      unit,
      cells: given,
      numbers,
      isText: numbers.length === 0 && given.length > 0,
    };
  });
}

export function columnsOf(table: NumberTable, file: string): Columns {
  const all = filledColumns(table);
  if (all.length > MOST_COLUMNS)
    throw ScenarioError.at(file, `has too many columns; allowed: up to ${MOST_COLUMNS}`);
  const roles = new Map(all.map((column) => [column, roleOf(column)]));
  const having = (role?: Role): Column[] => all.filter((column) => roles.get(column) === role);
  if (having("snr").length === 0) {
    const named = having().find(({ title }) => NAMES_SNR.test(wordsOf(title)));
    if (named) roles.set(named, "snr");
  }
  const bitSnr = narrowed(having("bitSnr"), file);
  const named = [narrowed(having("snr"), file), bitSnr].filter((column) => column !== undefined);
  // A data frame's index has no head.
  if (named.length > 0 && table.head.at(0) === "" && all[0].index === 0)
    roles.set(all[0], "remark");
  const snr =
    named.find((column) => !isLinear(column)) ?? named.at(0) ?? unnamedSnr(having(), file);
  if (isLinear(snr)) throw ScenarioError.at(file, `its SNR is ${snr.title}; allowed: in dB`);
  const free = having().filter((column) => column !== snr);
  if (free.length === 0) throw ScenarioError.at(file, `has no values; allowed: ${WANTED_COLUMNS}`);
  const [name, metric, sweepValue] = (["name", "metric", "sweepValue"] as const).map((role) =>
    having(role).at(0),
  );
  const inDb = bitSnr && !isLinear(bitSnr) ? bitSnr : undefined;
  return { snr, bitSnr: inDb, name, metric, sweepValue, free, all };
}

function roleOf({ title }: Column): Role | undefined {
  const words = wordsOf(title);
  return (Object.keys(ROLES) as Role[]).find((role) => ROLES[role].test(words));
}

function isLinear({ title }: Column): boolean {
  return LINEAR.test(wordsOf(title));
}

/** Of several SNRs, the one in dB that was set. Es/N0 says more than SNR does. */
function narrowed(candidates: readonly Column[], file: string): Column | undefined {
  const preferences = [
    (words: string) => !LINEAR.test(words),
    (words: string) => !OBSERVED.test(words),
    (words: string) => /^esn0( db)?$/.test(words),
  ];
  const left = preferences.reduce((columns, prefers) => {
    const preferred = columns.filter(({ title }) => prefers(wordsOf(title)));
    return preferred.length > 0 ? preferred : columns;
  }, candidates);
  if (left.length > 1)
    throw ScenarioError.at(
      file,
      "has several columns of SNRs; allowed: one, with empty cells where a curve has no value",
    );
  return left.at(0);
}

/** Without a head that says so, the SNR is in the first column, unless that is something else. */
function unnamedSnr(free: readonly Column[], file: string): Column {
  const first = free.find(({ title, isText }) => !(title && isText) && !countNamedIn(title));
  if (!first) throw ScenarioError.at(file, `has no values; allowed: ${WANTED_COLUMNS}`);
  if (isQuantity(first.title) || /\b(dbm|bl?er|ser)\b/.test(wordsOf(first.title)))
    throw ScenarioError.at(
      file,
      `has no column of SNRs: its first is ${quoted(first)}; allowed: a column in dB whose head says SNR, Es/N0 or Eb/N0`,
    );
  return first;
}

/** For messages. */
export function quoted({ title, index }: Column): string {
  return title ? JSON.stringify(title) : `column ${index + 1}`;
}
