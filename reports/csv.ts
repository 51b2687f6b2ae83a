// The results as tables for programs. `docs/results.md` describes their columns.
import { stringify } from "csv-stringify/sync";
import type { Results, SweepValue, VariantSummary } from "./results.js";
import { slicesOf } from "./sweep.js";
import { ratesOf, shannonBound } from "./throughput.js";
import { comparedValue, readingsAt, simulatedSnrs, verdictOf } from "./values.js";
import { standings } from "./verdict.js";
import { formatSweepValue, sweptKeys, sweptValues } from "./wording.js";

const POINT_COLUMNS = [
  "variant",
  "metric",
  "snrDb",
  "trials",
  "errors",
  "samples",
  "value",
  "low",
  "high",
  "stopped",
];
const NEEDED_COLUMNS = [
  "metric",
  "target",
  "snrDb",
  "snrLowDb",
  "snrHighDb",
  "baseline",
  "gainDb",
  "gainLowDb",
  "gainHighDb",
  "verdict",
  "note",
];
const VALUE_COLUMNS = [
  "metric",
  "snrDb",
  "value",
  "low",
  "high",
  "baseline",
  "difference",
  "differenceLow",
  "differenceHigh",
  "verdict",
];
const RATE_COLUMNS = ["modulation", "payloadBits", "codeRate", "rateMbps", "bitsPerSecondPerHz"];
const ENVELOPE_COLUMNS = [
  "snrDb",
  "throughputMbps",
  "bitsPerSecondPerHz",
  "shannonBitsPerSecondPerHz",
  "source",
];

type Row = Readonly<Record<string, number | string | undefined>>;

/** A name that a spreadsheet would take for a formula gets a leading '. */
function csvOf(columns: readonly string[], rows: readonly Row[]): string {
  return stringify([columns, ...rows.map((row) => columns.map((column) => row[column]))], {
    cast: { string: (value) => ({ value, escape_formulas: true }) },
  });
}

const cellOf = (value: SweepValue | undefined): number | string =>
  typeof value === "number" ? value : formatSweepValue(value);

function keyColumns({ scenario: { sweep } }: Results): string[] {
  return sweep ? sweptKeys(sweep.key) : [];
}

function keyCells(results: Results, value: SweepValue | undefined): Row {
  const values = sweptValues(results.scenario.sweep?.key ?? "", value);
  return Object.fromEntries(keyColumns(results).map((key, place) => [key, cellOf(values[place])]));
}

/** results.csv: a row for each point. */
export function renderCsv(results: Results): string {
  const keys = keyColumns(results);
  const rows = results.curves.flatMap(({ variant, metric, points, sweepValue }) => {
    const swept = { sweepValue: cellOf(sweepValue), ...keyCells(results, sweepValue) };
    return points.map((point) => ({ variant, metric, ...point, ...swept, users: undefined }));
  });
  return csvOf(
    [
      ...POINT_COLUMNS,
      ...(keys.length > 0 ? ["sweepValue"] : []),
      ...(keys.length > 1 ? keys : []),
    ],
    rows,
  );
}

function neededRows(slice: Results, { name }: VariantSummary): Row[] {
  return slice.scenario.compare.targets.flatMap((target) =>
    standings(slice, target)
      .filter(({ variant }) => variant === name)
      .map(({ crossing, comparison, verdict, gap, gainBound }) => ({
        target,
        snrDb: crossing?.snrDb,
        snrLowDb: crossing?.low,
        snrHighDb: crossing?.high,
        gainDb: comparison?.gainDb,
        gainLowDb: comparison?.low,
        gainHighDb: comparison?.high,
        verdict,
        note: [gap, gainBound && `gain ${gainBound} dB`].filter(Boolean).join("; "),
      })),
  );
}

function valueRows(slice: Results, { name }: VariantSummary): Row[] {
  return simulatedSnrs(slice).flatMap((snrDb) =>
    readingsAt(slice, snrDb)
      .filter(({ variant }) => variant === name)
      .map(({ point: { value, low, high }, difference }) => ({
        snrDb,
        value,
        low,
        high,
        difference: difference?.difference,
        differenceLow: difference?.low,
        differenceHigh: difference?.high,
        verdict: difference
          ? verdictOf(difference)
          : name === slice.scenario.compare.baseline
            ? "baseline"
            : "no verdict",
      })),
  );
}

/** summary.csv: a row for each variant and target, or for each SNR where a value is compared. */
export function renderSummaryCsv(results: Results): string {
  const { metric, baseline } = results.scenario.compare;
  const [columns, rowsOf] = comparedValue(results)
    ? [VALUE_COLUMNS, valueRows]
    : [NEEDED_COLUMNS, neededRows];
  const rows = slicesOf(results).flatMap(({ value, results: slice }) =>
    slice.variants.flatMap((variant) =>
      rowsOf(slice, variant).map((row) => ({
        ...variant.derived,
        ...keyCells(results, value),
        ...row,
        variant: variant.name,
        metric,
        baseline,
        complete: String(results.complete),
      })),
    ),
  );
  const rates = RATE_COLUMNS.filter((key) =>
    results.variants.some(({ derived }) => key in derived),
  );
  return csvOf(["variant", ...keyColumns(results), ...columns, ...rates, "complete"], rows);
}

/** envelope.csv: the best MCS at each SNR, and its throughput. Nothing for a run without such a choice. */
export function renderEnvelopeCsv(results: Results): string | undefined {
  const rows = ratesOf(results)?.families.flatMap(({ envelope, bandwidthMhz, receiveAntennas }) =>
    envelope.map(({ snrDb, bitsPerSecondPerHz, best, isHeld }) => {
      const rounded = (value: number): number => Number(value.toPrecision(5));
      return {
        variant: best.variant,
        ...keyCells(results, best.sweepValue),
        snrDb,
        throughputMbps: bandwidthMhz && rounded(bandwidthMhz * bitsPerSecondPerHz),
        bitsPerSecondPerHz: rounded(bitsPerSecondPerHz),
        shannonBitsPerSecondPerHz: rounded(shannonBound(snrDb, receiveAntennas)),
        source: isHeld ? "held" : "interpolated",
      };
    }),
  );
  return rows && csvOf(["variant", ...keyColumns(results), ...ENVELOPE_COLUMNS], rows);
}
