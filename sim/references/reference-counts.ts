// Columns of errors and of trials, and the rate that two of them give.
import { binomialRate, type Rate } from "../engine/rates.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { type Counted, type CountHead, countNamedIn } from "./column-heads.js";
import { cellAt, cellNumber, numberAt, type Row } from "./number-table.js";
import { type Column, quoted } from "./reference-columns.js";

/** Counts and rates may both be rounded. */
const ROUNDING = 0.01;
/** If the errors of a failed block vary as much as their mean, two such blocks tell as much as one error. */
const BLOCKS_PER_ERROR = 2;

/** Such as 12,000 or 1 250 000. */
const GROUPED = /^[1-9]\d{0,2}([,. '’]\d{3})+$/;

export type Count = CountHead & { readonly column: Column };

export interface CountPair {
  readonly errors: Column;
  readonly trials: Column;
  readonly of: Counted;
  readonly tag: string;
  /** The errors say what they are of, or have no other trials to go with. */
  readonly isSure: boolean;
  /** Counts are written as 100.000, so that three digits are no thousands. */
  readonly hasDecimals: boolean;
  /** For bits, which fail together: the blocks that they failed in. */
  readonly failedBlocks?: Column;
}

/** A head such as "40 bits" or "block error" may be a curve's, so the cells have a say. */
export function countIn(column: Column): Count | undefined {
  const { title, cells, numbers, isText } = column;
  const head = countNamedIn(title);
  if (!head || (isText && !cells.some((cell) => GROUPED.test(cell)))) return undefined;
  const isWhole = cells.every(
    (cell) => GROUPED.test(cell) || Number.isInteger(cellNumber(cell) ?? 0),
  );
  const isPlain = /^(errors|trials|samples|frames|blocks)$/i.test(title);
  const isCount = isWhole && (head.isErrors || !head.tag || numbers.some((number) => number !== 1));
  return isPlain || isCount ? { ...head, column } : undefined;
}

const TRIALS_OF: Readonly<Record<Counted, readonly Counted[]>> = {
  bit: ["bit", "sample"],
  block: ["block", "trial"],
  symbol: ["symbol"],
  trial: ["trial"],
  sample: ["sample"],
};

export function pairsAmong(counts: readonly Count[]): CountPair[] {
  const allErrors = counts.filter(({ isErrors }) => isErrors);
  return allErrors.flatMap(({ column, of, tag }) => {
    const fitting = counts.filter(
      (count) => !count.isErrors && count.of && (!of || TRIALS_OF[of].includes(count.of)),
    );
    const own = fitting.filter((count) => count.tag === tag);
    const candidates = own.length > 0 ? own : fitting.filter((count) => count.tag === "");
    const best = candidates.find((count) => count.of === (of ?? "sample"));
    const blocks = allErrors.find((count) => count.of === "block" && count.tag === tag);
    return (best ? [best] : candidates).map((trials) => {
      const counted = of ?? trials.of ?? "trial";
      return {
        errors: column,
        trials: trials.column,
        of: counted,
        tag,
        isSure: best !== undefined || candidates.length === 1,
        hasDecimals: column.cells.every((cell) => /^\d+[.,]0+$/.test(cell)),
        failedBlocks: counted === "bit" ? blocks?.column : undefined,
      };
    });
  });
}

function countsAt(pair: CountPair, row: Row): (number | undefined)[] {
  return [pair.errors, pair.trials, pair.failedBlocks].map((column) => {
    const cell = cellAt(row, column?.index);
    return GROUPED.test(cell) && !pair.hasDecimals
      ? Number(cell.replace(/\D/g, ""))
      : numberAt(row, column?.index);
  });
}

/** Whether a column of rates is the pair's errors over its trials, to the digits that it shows. */
export function agrees(pair: CountPair, rates: Column, rows: readonly Row[]): boolean {
  const scale = rates.title.includes("%") ? 0.01 : 1;
  const verdicts = rows.flatMap((row) => {
    const [errors, trials] = countsAt(pair, row);
    const rate = cellNumber(cellAt(row, rates.index));
    if (errors === undefined || !trials || rate === undefined) return [];
    const cell = cellAt(row, rates.index);
    const [unit, shown] = cell.endsWith("%") ? [0.01, rate] : [scale, scale * rate];
    const [, decimals = "", exponent = "0"] = /[.,](\d+)(?:e([-+]?\d+))?/i.exec(cell) ?? [];
    const lastDigit = decimals ? unit * Number(`1e${Number(exponent) - decimals.length}`) : 0;
    return Math.abs(errors / trials - shown) <= ROUNDING * shown + lastDigit / 2;
  });
  return verdicts.length > 0 && verdicts.every(Boolean);
}

/** Nothing where a count is missing, or there was no trial. */
export function countedRate(pair: CountPair, row: Row): Rate | undefined {
  const [errors, trials, blocks] = countsAt(pair, row);
  if (errors === undefined || trials === undefined) return undefined;
  if (errors < 0 || errors > trials)
    throw ScenarioError.at(
      row.place,
      `${errors} of ${trials} is no rate; allowed: ${quoted(pair.errors)} from 0 to ${quoted(pair.trials)}`,
    );
  if (trials === 0) return undefined;
  const share = blocks && errors > 0 ? Math.min(blocks / BLOCKS_PER_ERROR / errors, 1) : 1;
  return binomialRate(errors / trials, share * trials);
}
