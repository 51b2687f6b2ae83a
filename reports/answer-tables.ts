// The SNR needed and the gains, as tables.
import { distinctVariants } from "./presentation.js";
import type { Results } from "./results.js";
import { keysOf, slicesOf } from "./sweep.js";
import { factsTable, overSweep } from "./tables.js";
import { dataColumnsOf, labelColumnsOf, type TextTable, withColumns } from "./text-table.js";
import { comparedValue, valuesTable } from "./values.js";
import { gainGap, type Standing, standings } from "./verdict.js";
import { formatDb, formatGainDb, formatInterval, formatTarget, metricName } from "./wording.js";

/** What tells one MCS from another. */
const RATE_FACTS = ["modulation", "payloadBits", "codeRate", "rateMbps"];

function neededText({ crossing, gap = "" }: Standing): string {
  return crossing ? `${formatDb(crossing.snrDb)} ${formatInterval(crossing, formatDb)}` : gap;
}

function gainText({ comparison, gainBound }: Standing): string | undefined {
  return comparison
    ? `${formatGainDb(comparison.gainDb)} ${formatInterval(comparison, formatGainDb)}`
    : gainBound;
}

function targetName({ scenario }: Results, target: number): string {
  return `${formatTarget(target)} ${metricName(scenario.compare.metric)}`;
}

/** A row for each target and variant, the best first. */
function standingsTable(results: Results): TextTable {
  const { metric, targets } = results.scenario.compare;
  const columns = distinctVariants(results).length > 1 ? 5 : 3;
  const head = [metricName(metric), "variant", "SNR needed, dB [95%]", "gain, dB [95%]", "verdict"];
  return overSweep(results, (slice) => ({
    head: head.slice(0, columns),
    labelColumns: 2,
    rows: targets.flatMap((target) =>
      standings(slice, target).map((row) =>
        [
          formatTarget(target),
          row.variant,
          neededText(row),
          gainText(row) ?? "",
          row.verdict,
        ].slice(0, columns),
      ),
    ),
  }));
}

/** A row for each variant, and a column for each target. */
function byTarget(
  results: Results,
  headOf: (target: number) => string,
  textOf: (row: Standing, all: readonly Standing[]) => string,
): TextTable {
  const { targets } = results.scenario.compare;
  return overSweep(results, (slice) => {
    const columns = targets.map((target) => standings(slice, target));
    return {
      head: ["variant", ...targets.map(headOf)],
      rows: slice.variants.map(({ name }) => [
        name,
        ...columns.flatMap((all) =>
          all.filter(({ variant }) => variant === name).map((row) => textOf(row, all)),
        ),
      ]),
    };
  });
}

/** A sweep of one variant need not name it. */
function withoutLoneVariant(results: Results, table: TextTable): TextTable {
  const isLone = results.scenario.sweep && distinctVariants(results).length === 1;
  return isLone
    ? withColumns(table, labelColumnsOf(table).slice(0, -1), dataColumnsOf(table))
    : table;
}

function neededTable(results: Results): TextTable {
  const headOf = (target: number): string => `SNR for ${targetName(results, target)}, dB [95%]`;
  return withoutLoneVariant(results, byTarget(results, headOf, neededText));
}

/** Nothing for a lone variant. */
function gainsTable(results: Results): TextTable | undefined {
  const { baseline } = results.scenario.compare;
  const table = byTarget(
    results,
    (target) => `gain over ${baseline} at ${targetName(results, target)}, dB [95%]`,
    (row, all) => gainText(row) ?? gainGap(row, all),
  );
  const rows = table.rows.filter((row) => row[labelColumnsOf(table).length - 1] !== baseline);
  return rows.length > 0 ? { ...table, rows } : undefined;
}

/** With the block size and rate, where the sweep changes them. */
function neededWithRates(results: Results): TextTable {
  const needed = neededTable(results);
  const varying = RATE_FACTS.filter(
    (key) => new Set(results.variants.map(({ derived }) => derived[key])).size > 1,
  );
  const facts = factsTable(results.variants, varying);
  const joined = (row: readonly string[], own: readonly string[]): string[] =>
    row.toSpliced(
      labelColumnsOf(needed).length,
      0,
      ...dataColumnsOf(facts).map((column) => own[column]),
    );
  return {
    ...needed,
    head: joined(needed.head, facts.head),
    rows: needed.rows.map((row, place) => joined(row, facts.rows[place])),
  };
}

/** The first key down, and the second across. An interval is given by its longer half. */
function neededMatrix(results: Results): TextTable {
  const [down, across] = keysOf(results);
  const slices = slicesOf(results);
  const rows = results.scenario.compare.targets.flatMap((target) => {
    const cells = down.values.map(() => across.values.map(() => ""));
    for (const { value, results: slice } of slices) {
      const [{ crossing, gap = "" }] = standings(slice, target);
      cells[down.placeAt(value)][across.placeAt(value)] = crossing
        ? `${formatDb(crossing.snrDb)} ±${formatDb(Math.max(crossing.high - crossing.snrDb, crossing.snrDb - crossing.low))}`
        : gap;
    }
    return cells.map((row, place) => [targetName(results, target), down.textOf(place), ...row]);
  });
  return {
    head: ["SNR in dB for", down.head, ...across.values.map((_, place) => across.labelOf(place))],
    rows,
    labelColumns: 2,
  };
}

/** A column of labels that are all the same goes, and the first column of figures says it in its head. */
function withLoneLabelInHead(
  table: TextTable,
  column: number,
  wordsFor: (label: string) => string,
): TextTable {
  const labels = [...new Set(table.rows.map((row) => row[column]))];
  if (labels.length !== 1) return table;
  const [first] = dataColumnsOf(table);
  const head = table.head.with(
    first,
    table.head[first].replace(/(?=, | \[)/, ` ${wordsFor(labels[0])}`),
  );
  return withColumns(
    { ...table, head },
    labelColumnsOf(table).toSpliced(column, 1),
    dataColumnsOf(table),
  );
}

/** The one table that the terminal and the report lead with. Nothing without a target. */
export function answerTable(results: Results): TextTable | undefined {
  const value = comparedValue(results);
  const keys = keysOf(results);
  if (value)
    return withLoneLabelInHead(
      valuesTable(results, value),
      keys.length,
      (snrDb) => `at ${snrDb} dB`,
    );
  const { targets } = results.scenario.compare;
  if (targets.length === 0) return undefined;
  if (keys.length === 0) return standingsTable(results);
  if (distinctVariants(results).length > 1)
    return withLoneLabelInHead(
      standingsTable(results),
      keys.length,
      () => `at ${targetName(results, targets[0])}`,
    );
  return keys.length === 1 ? neededWithRates(results) : neededMatrix(results);
}

/** By the stem of its file, each table that a paper would print. */
export function paperTables(results: Results): Map<string, TextTable> {
  const value = comparedValue(results);
  if (value) return new Map([["values", valuesTable(results, value)]]);
  const gains = gainsTable(results);
  return new Map([
    ["snr-needed", neededTable(results)],
    ...(gains ? [["gains", gains] as const] : []),
  ]);
}
