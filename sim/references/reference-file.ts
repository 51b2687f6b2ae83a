// A user's reference points. `docs/reports.md` describes the file.
import { parse as parseFileName } from "node:path";
import type { Reference } from "../../reports/reference.js";
import type { Metric, Results } from "../../reports/results.js";
import { mirrored } from "../../reports/verdict.js";
import { formatList, metricName } from "../../reports/wording.js";
import { MOST_REFERENCE_CURVES } from "../scenario/limits.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { readTextFile } from "../scenario/text-file.js";
import { atSymbolSnr, offsetWarnings } from "./bit-snr.js";
import { isGeneric, isQuantity, otherMeasureIn } from "./column-heads.js";
import {
  cellAt,
  numberAt,
  parseNumberTable,
  type Row,
  SEMICOLON_ADVICE,
  summaryWordIn,
  WANTED_COLUMNS,
} from "./number-table.js";
import { type Column, type Columns, columnsOf, quoted } from "./reference-columns.js";
import { countedRate } from "./reference-counts.js";
import { groupingWarnings, summaryRows } from "./reference-rows.js";
import {
  metricIn,
  PERCENT_UNIT,
  type Source,
  type Sources,
  sourcesOf,
} from "./reference-sources.js";

type ReferencePoint = Reference["points"][number];

export interface References {
  readonly references: readonly Reference[];
  /** Which column was taken for what. */
  readonly account: string;
  readonly warnings: readonly string[];
}

/** `results` are what is drawn, and `runs` what they are made of. */
export function readReferences(
  file: string,
  results: Results,
  runs: readonly Results[] = [results],
): References {
  const { text, warnings: textWarnings } = readTextFile(file);
  const table = parseNumberTable(text, file);
  const summaries = new Set(summaryRows(table.rows, columnsOf(table, file)));
  const rows = table.rows.filter((row) => !summaries.has(row));
  if (rows.length === 0) throw ScenarioError.at(file, "has no point to draw");
  const columns = columnsOf({ ...table, rows }, file);
  const sources = sourcesOf(columns, rows, results, file);
  const reader = new CurveReader(file, columns, sources, results);
  for (const row of rows) reader.read(row);
  const read = reader.references();
  const isPerBit = columns.snr === columns.bitSnr;
  const references = isPerBit ? atSymbolSnr(read, runs, file) : read;
  const warnings = [...reader.warnings(), ...offsetWarnings(columns, rows, read, runs)];
  const notes = new Set(references.flatMap(({ note }) => note ?? []));
  return {
    references,
    account: [`${file}: ${reader.account()}`, ...notes].join(" "),
    warnings: [
      ...textWarnings,
      ...[...summaries].map(
        (row) => `${row.place}: the row ${JSON.stringify(summaryWordIn(row))} is passed over.`,
      ),
      ...warnings.map((warning) => `${file}: ${warning}`),
    ],
  };
}

class CurveReader {
  private readonly curves = new Map<string, Reference & { points: ReferencePoint[] }>();
  /** By the text of a row's cell. A string says why such rows are not drawn. */
  private readonly metricsByText = new Map<string, Metric | string | undefined>();
  private readonly drawnAs = new Map<Source, Set<string>>();
  /** What cannot be drawn: metrics that the results lack, and curves' zeros. */
  private readonly foreignMetrics = new Set<string>();
  private readonly withZeros = new Set<string>();

  constructor(
    private readonly file: string,
    private readonly columns: Columns,
    private readonly found: Sources,
    private readonly results: Results,
  ) {}

  read(row: Row): void {
    for (const [index, source] of this.found.sources.entries()) {
      const point = this.pointAt(row, source);
      const metric = point && this.metricAt(row, source);
      if (!metric) continue;
      const isMirrored = !source.values && metric.kind === "successRate";
      const { low = 0, high = 0 } = point;
      if (!this.results.metrics.includes(metric)) this.foreignMetrics.add(metric.name);
      else this.add(row, index, metric, isMirrored ? mirrored({ ...point, low, high }) : point);
    }
  }

  references(): Reference[] {
    if (this.curves.size > 0) return [...this.curves.values()];
    if (this.foreignMetrics.size > 0)
      throw ScenarioError.at(this.file, `${this.lack()}; allowed: ${this.metricNames()}`);
    const omissions = this.omissions();
    throw ScenarioError.at(
      this.file,
      this.withZeros.size > 0
        ? "has no point to draw, as a logarithmic axis has no place for zeros"
        : `has no point to draw${omissions.length > 0 ? `: ${omissions.join("; ")}` : ""}; allowed: ${WANTED_COLUMNS} (${this.metricNames()}), or errors and their trials`,
    );
  }

  warnings(): string[] {
    const drawn = [...this.drawnAs.keys()];
    const guesses = drawn.filter(
      ({ isGuess, metric }) =>
        isGuess && drawn.some((other) => !other.isGuess && other.metric !== metric),
    );
    return [
      ...this.omissions().map((omission) => `${omission}, and is passed over.`),
      ...guesses.flatMap(({ values, metric }) =>
        values
          ? `${quoted(values)} names no metric, and is drawn as ${metricName(metric.name)}. If it is another, say so in its head.`
          : [],
      ),
      ...groupingWarnings([...this.curves.values()]),
      ...(this.foreignMetrics.size > 0 ? [`${this.lack()}, so those points are not drawn.`] : []),
      ...(this.withZeros.size > 0
        ? [`a logarithmic axis has no place for the zeros of ${formatList([...this.withZeros])}.`]
        : []),
    ];
  }

  account(): string {
    const { snr, name, metric, sweepValue, all } = this.columns;
    const used = new Set([snr, name, metric, sweepValue, ...this.found.labels]);
    const clauses = [...this.drawnAs].map(([{ values, counts, low, high }, metrics]) => {
      for (const column of [values, low, high, counts?.errors, counts?.trials]) used.add(column);
      const ratio = counts && `${quoted(counts.errors)} over ${quoted(counts.trials)}`;
      const caution =
        counts?.of === "bit" && !counts.failedBlocks ? " as if bits failed singly" : "";
      const interval = ratio ? `, with intervals${values ? ` from ${ratio}` : ""}${caution}` : "";
      return `${formatList([...metrics])} from ${values ? quoted(values) : ratio}${interval}`;
    });
    const others = all.filter((column) => !used.has(column)).map(quoted);
    const passed = others.length > 0 ? ` Passed over: ${formatList(others)}.` : "";
    return `SNR from ${quoted(snr)}; ${clauses.join("; ")}.${passed}`;
  }

  private omissions(): string[] {
    const ofRows = [...this.metricsByText.values()].filter((one) => typeof one === "string");
    return [...this.found.omissions, ...ofRows];
  }

  private add(row: Row, index: number, metric: Metric, point: ReferencePoint): void {
    const { value } = point;
    const source = this.found.sources[index];
    if (source.values && metric.kind !== "mean" && (value < 0 || value > 1))
      throw ScenarioError.at(
        row.place,
        `${cellAt(row, source.values.index)} is no rate; allowed: 0 to 1, or a percentage with % in its cell or its column's head. It is in column ${source.values.index + 1}, and the SNR was taken from column ${this.columns.snr.index + 1}.${row.cells.some((cell) => /\d[.,]\d/.test(cell)) ? "" : ` ${SEMICOLON_ADVICE}`}`,
      );
    const name = this.nameAt(row, index, metric);
    if (metric.kind === "errorRate" && value === 0) return void this.withZeros.add(name);
    this.drawnAs.set(source, (this.drawnAs.get(source) ?? new Set()).add(metricName(metric.name)));
    const key = `${metric.name} ${index} ${name}`;
    const curve = this.curves.get(key) ?? { name, metric: metric.name, points: [] };
    curve.points.push(point);
    if (this.curves.set(key, curve).size > MOST_REFERENCE_CURVES)
      throw ScenarioError.at(
        this.file,
        `has too many curves; allowed: up to ${MOST_REFERENCE_CURVES}`,
      );
  }

  private pointAt(row: Row, { values, counts, low, high }: Source): ReferencePoint | undefined {
    const snrDb = numberAt(row, this.columns.snr.index);
    const counted = counts && countedRate(counts, row);
    const value = values ? valueAt(row, values) : counted?.value;
    if (value === undefined) return undefined;
    if (snrDb === undefined) throw ScenarioError.at(row.place, "has a value but no SNR");
    // A rounded value may lie outside the interval of many errors.
    if (counted)
      return {
        snrDb,
        value,
        low: Math.min(counted.low, value),
        high: Math.max(counted.high, value),
      };
    if (!low && !high) return { snrDb, value };
    const [least = value, most = value] = [low, high].map((bound) => bound && valueAt(row, bound));
    if (least > value || most < value)
      throw ScenarioError.at(row.place, `${value} is not between its low and high`);
    return { snrDb, value, low: least, high: most };
  }

  /** The one that the row names, or else the column's. Nothing for a row of another quantity. */
  private metricAt(row: Row, { metric, isGuess }: Source): Metric | undefined {
    const { columns, metricsByText } = this;
    const own = cellAt(row, columns.metric?.index);
    const text = own || (isGuess ? this.labelsAt(row).join(", ") : "");
    if (!metricsByText.has(text)) {
      const measure = otherMeasureIn(text, metric) ?? (own && isQuantity(own) && "no metric");
      const omission = measure ? `${JSON.stringify(text)} is ${measure}` : undefined;
      metricsByText.set(text, metricIn(text, this.results) ?? omission);
    }
    const named = metricsByText.get(text);
    if (own && !named)
      throw ScenarioError.at(
        row.place,
        `no metric is called ${JSON.stringify(own)}; allowed: ${this.metricNames()}`,
      );
    return typeof named === "string" ? undefined : (named ?? metric);
  }

  private labelsAt(row: Row): string[] {
    const { name, sweepValue } = this.columns;
    const settings = this.found.labels.map(({ index, title, isText }) =>
      isText ? cellAt(row, index) : `${title} ${cellAt(row, index)}`,
    );
    return [cellAt(row, name?.index), cellAt(row, sweepValue?.index), ...settings].filter(Boolean);
  }

  private nameAt(row: Row, index: number, metric: Metric): string {
    const { sources } = this.found;
    const { values, counts } = sources[index];
    const tag = counts?.tag === "0" ? "" : counts?.tag;
    const title = values ? values.title.replace(PERCENT_UNIT, "") : (tag ?? "");
    const parts = [...this.labelsAt(row), ...(isGeneric(title, metric) ? [] : [title])];
    const number = values?.title === "" && sources.length > 1 ? ` ${1 + index}` : "";
    return parts.join(", ") || parseFileName(this.file).name + number;
  }

  private lack(): string {
    return `the results have no ${formatList([...this.foreignMetrics])}`;
  }

  private metricNames(): string {
    return this.results.metrics.map(({ name }) => name).join(", ");
  }
}

function valueAt(row: Row, { index, title }: Column): number | undefined {
  const number = numberAt(row, index);
  const isPercent = PERCENT_UNIT.test(title) && !cellAt(row, index).endsWith("%");
  return number !== undefined && isPercent ? number / 100 : number;
}
