// A table of numbers in a CSV file, as people and spreadsheets write one.
import { stripVTControlCharacters } from "node:util";
import { CsvError, type Info, parse } from "csv-parse/sync";
import { ScenarioError } from "../scenario/scenario-error.js";
import { numberIn, plainText } from "../scenario/typed-text.js";

/** A comma comes late, as it may be a decimal one. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SNR_HEAD = /^([#%] ?)?\$?(si?nr|e[_{]*[sb]\}?.?n[_{]*[0o])(\b|_|db)/i;
/** A line drawn with characters. */
const RULE = /^[#%]?[-=+_: ]*$/;
const UNIT = /^([#%] ?)?([([][^()[\]]*[)\]]|db|%|-|)$/i;
const SUMMARY = /^((.+ )?(sub)?totals?|sum|summe|gesamt|overall|mean|average|avg|median):?$/i;
const IDLE_UNIT = /^[([]?(db|-|–|ratio|rate|(m|k)?b(it)?\/s)[)\]]?$/i;
const MISSING = /^(|-|nan|n\/?a|#n\/a|null|none)$/i;

export const WANTED_COLUMNS = "a column of SNRs in dB, and one or more of values";
export const SEMICOLON_ADVICE = "With decimal commas, separate the columns by semicolons";

export interface Row {
  /** `file:line`. */
  readonly place: string;
  readonly cells: readonly string[];
}

export interface NumberTable {
  /** Empty if there is none. */
  readonly head: readonly string[];
  /** By column, those below the head that are no part of a curve's name. */
  readonly units: readonly string[];
  readonly rows: readonly Row[];
}

/** Takes a decimal comma, a percentage and a unit of dB. */
export function cellNumber(cell: string): number | undefined {
  const number = numberIn(plainText(cell).replace(/ ?dB$/i, "").replace(",", "."), true);
  return Number.isFinite(number) ? number : undefined;
}

function isNumber(cell: string): boolean {
  return cellNumber(cell) !== undefined;
}

export function isMissing(cell: string): boolean {
  return MISSING.test(plainText(cell));
}

export function cellAt({ cells }: Row, column: number | undefined): string {
  return column === undefined ? "" : (cells.at(column) ?? "");
}

/** Nothing for a gap. */
export function numberAt(row: Row, column: number | undefined): number | undefined {
  const cell = cellAt(row, column);
  if (isMissing(cell)) return undefined;
  const number = cellNumber(cell);
  if (number !== undefined) return number;
  throw ScenarioError.at(
    row.place,
    `${JSON.stringify(cell)} is no number; allowed: a number, or an empty cell`,
  );
}

/** Such as "Total". */
export function summaryWordIn({ cells }: Row): string | undefined {
  return cells.find((cell) => SUMMARY.test(cell));
}

function isRule({ cells }: Row): boolean {
  return cells.every((cell) => RULE.test(cell)) && cells.some((cell) => /[-=_]{2}/.test(cell));
}

function isUnits({ cells }: Row): boolean {
  return cells.every((cell) => UNIT.test(cell));
}

/** A head may have numbers too, as in "SNR, 5, 70", but then its first cell says what it is. */
function holdsData({ cells }: Row): boolean {
  if (cells.length < 2 || isComment(cells) || SNR_HEAD.test(cells[0]) || /^db\b/i.test(cells[0]))
    return false;
  const [first, ...rest] = cells.map(isNumber);
  return first
    ? cells.slice(1).some((cell, column) => rest[column] || /\d/.test(cell) || isMissing(cell))
    : cells.slice(1).filter((cell) => isNumber(cell.replace(/^\((.*)\)$|(?<=\d)-$/, "$1"))).length >
        1;
}

/** With tabs between the cells. In a head, wide gaps part the columns, and a unit stays with its word. */
function tabbed(aligned: string, gap: RegExp): string {
  const lines = aligned.split("\n").map((line) => {
    const words = line.trim().replace(/^([#%]) +/, "$1");
    const isHead = !isNumber(words.split(" ")[0]);
    if (isHead && / {2}/.test(words)) return words.replace(gap, "\t");
    return words.replace(/ +(?![ ([]|%( |$)|dB\b)/g, "\t");
  });
  return lines.join("\n");
}

function rowsOf(text: string, delimiter: string, file: string): Row[] {
  const records = parse(text, {
    delimiter,
    info: true,
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== "\t",
  }) as unknown as { record: string[]; info: Info }[];
  return records
    .map(({ record, info }) => ({
      place: `${file}:${info.lines}`,
      cells: record.map((cell) => cell.replace(/\s+/g, " ").trim()),
    }))
    .filter((row) => row.cells.some(Boolean) && !isRule(row));
}

/** The lines of a head, column by column. Of a line of units, only % says anything. */
function joined(lines: readonly Row[]): string[] {
  const width = Math.max(0, ...lines.map(({ cells }) => cells.length));
  return Array.from({ length: width }, (_, column) =>
    lines
      .map(({ cells }) => cells.at(column) ?? "")
      .filter((cell, line) => cell && (line === 0 || !IDLE_UNIT.test(cell)))
      .join(" "),
  );
}

/** Rows before the head, such as a title, are passed over. So are comments after it, and closing words. */
function tableOf(rows: readonly Row[]): NumberTable | undefined {
  const first = rows.findIndex(holdsData);
  if (first < 0) return undefined;
  // A spreadsheet fills a title's row up with empty cells.
  const above = rows.slice(0, first).filter(({ cells }) => cells.slice(1).some(Boolean));
  const named = above.findLastIndex(({ cells }) => cells.some((cell) => SNR_HEAD.test(cell)));
  // A comment is the head if it names the SNR, or has a cell for each column.
  const isHead = ({ cells }: Row): boolean =>
    named >= 0 || cells.length === rows[first].cells.length;
  const start = named >= 0 ? named : above.findLastIndex((row) => !isUnits(row));
  const lines = above
    .slice(start)
    .filter((row, line) => !isComment(row.cells) || (isHead(row) && (line === 0 || isUnits(row))))
    .map((row) => (isComment(row.cells) ? uncommented(row) : row));
  // Below the head's first line, a number belongs to a row of data whose SNR is mistyped.
  const mistyped = lines.slice(1).filter(({ cells }) => cells.some(isNumber));
  const head = joined(lines.filter((line) => !mistyped.includes(line)));
  const units = head.map((_, column) =>
    lines
      .slice(1)
      .map((line) => cellAt(line, column))
      .filter((cell) => IDLE_UNIT.test(cell))
      .join(" "),
  );
  const last = rows.findLastIndex((row) => !isComment(row.cells) && !isProse(row, rows[first]));
  const body = rows.slice(first, last + 1);
  if (named >= 0) refuseOtherHead(body, above[named]);
  const data = [...mistyped, ...body.filter(({ cells }) => !isComment(cells))];
  const overfull = data.find(
    ({ cells }) => head.length > 0 && cells.slice(head.length).some(Boolean),
  );
  if (overfull)
    throw ScenarioError.at(overfull.place, `has more cells than the head. ${SEMICOLON_ADVICE}`);
  return { head, units, rows: data };
}

/** Such as "Elapsed time is 3.2 seconds." */
function isProse({ cells }: Row, sample: Row): boolean {
  const isCutOtherwise = cells.length !== sample.cells.length || !cells.slice(1).some(Boolean);
  return isCutOtherwise && /^\p{L}{2}/u.test(cells[0]) && cells.filter(isNumber).length < 2;
}

/** Its rows would be read under the first head. */
function refuseOtherHead(body: readonly Row[], head: Row): void {
  const other = body.find(
    ({ cells }) =>
      cells.length === head.cells.length &&
      cells.some((cell, column) => SNR_HEAD.test(cell) && SNR_HEAD.test(head.cells[column])) &&
      !cells.some(isNumber) &&
      cells.join() !== head.cells.join(),
  );
  if (other) throw ScenarioError.at(other.place, "starts another table; allowed: one a file");
}

/** Spaces cannot mark an empty cell, so only a full table shows which column a number is in. */
function alignedTable(text: string, file: string): NumberTable | undefined {
  const cutAt = (gap: RegExp): Row[] => rowsOf(tabbed(text, gap), "\t", file);
  const [wide, closer] = [cutAt(/ {2,}/g), cutAt(/ {2,}|(?<=[)\]]) (?=\p{L})/gu)];
  // Heads that fill their columns leave only one space after a unit.
  const width = wide.find(holdsData)?.cells.length;
  const hasFullHead = (rows: readonly Row[]): boolean =>
    rows.some(({ cells }) => cells.length === width && cells.some((cell) => SNR_HEAD.test(cell)));
  const table = tableOf(!hasFullHead(wide) && hasFullHead(closer) ? closer : wide);
  if (!table) return undefined;
  const columns = table.head.length || table.rows[0].cells.length;
  const uneven = table.rows.find((row) => row.cells.length !== columns && !summaryWordIn(row));
  if (!uneven) return table;
  const message = `has ${uneven.cells.length} cells for ${columns} columns; write NaN for a gap, and two spaces between heads of several words`;
  throw ScenarioError.at(uneven.place, message);
}

export function parseNumberTable(typed: string, file: string): NumberTable {
  // A simulator's log may keep the terminal's colours.
  const text = stripVTControlCharacters(typed).normalize();
  const named = /^"?sep=(.)"?\n/i.exec(text);
  let problem = `has no row of numbers; allowed: ${WANTED_COLUMNS}`;
  for (const delimiter of named ? [named[1]] : DELIMITERS.filter((one) => text.includes(one))) {
    try {
      const table =
        delimiter === " " ? alignedTable(text, file) : tableOf(rowsOf(text, delimiter, file));
      if (table) return table;
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      problem = `is not valid CSV: ${error.code === "CSV_QUOTE_NOT_CLOSED" ? "a quotation mark is never closed" : "a quotation mark is out of place"}`;
    }
  }
  throw ScenarioError.at(file, problem);
}

/** MATLAB's start with %. A spreadsheet's errors start with # too, and are none. */
function isComment([first]: readonly string[]): boolean {
  return /^[#%]/.test(first) && !/^#([A-Z/0]+[!?]|N\/A)$/i.test(first);
}

function uncommented({ place, cells }: Row): Row {
  return { place, cells: cells.with(0, cells[0].replace(/^[#%]+ ?/, "")) };
}
