// A user's reference points. `docs/reports.md` describes the file.
import { parse as parseFileName } from "node:path";
import type { Reference } from "../../reports/reference.js";
import type { Metric, Results } from "../../reports/results.js";
import { formatList } from "../../reports/wording.js";
import { LINK_METRICS } from "../links/metrics.js";
import { MOST_REFERENCE_CURVES } from "../scenario/limits.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { readTextFile } from "../scenario/text-file.js";
import {
  cellNumber,
  isMissing,
  parseNumberTable,
  type Row,
  SEMICOLON_ADVICE,
} from "./number-table.js";
import { type Columns, columnsOf, isGeneric, metricNamedIn } from "./reference-columns.js";

/** Ends the head of a column of percentages. In "load 10%" it would be no unit. */
const PERCENT_UNIT = / ?(\(%\)|\[%\]|(?<!\d ?),? ?(in )?%)$/;

const BIT_RATE_UNIT = /\b[kmg]?b(it)?s?(\/s|ps)\b/i;

type ReferencePoint = Reference["points"][number];

export interface References {
  readonly references: readonly Reference[];
  readonly warnings: readonly string[];
}

export function readReferences(file: string, results: Results): References {
  const { text, warnings } = readTextFile(file);
  const table = parseNumberTable(text, file);
  const reader = new CurveReader(file, table.head, columnsOf(table, file), results);
  for (const row of table.rows) reader.read(row);
  return { references: reader.references(), warnings: [...warnings, ...reader.warnings()] };
}

class CurveReader {
  private readonly curves = new Map<string, Reference & { points: ReferencePoint[] }>();
  private readonly metricsByText = new Map<string, Metric>();
  /** What cannot be drawn: metrics that the results lack, and curves' zeros. */
  private readonly foreignMetrics = new Set<string>();
  private readonly withZeros = new Set<string>();

  constructor(
    private readonly file: string,
    private readonly head: readonly string[],
    private readonly columns: Columns,
    private readonly results: Results,
  ) {}

  read(row: Row): void {
    for (const column of this.columns.values) {
      const point = this.pointAt(row, column);
      if (!point) continue;
      const metric = this.metricAt(row, column);
      if (this.results.metrics.includes(metric)) this.add(row, column, metric, point);
      else this.foreignMetrics.add(metric.name);
    }
  }

  references(): Reference[] {
    if (this.curves.size > 0) return [...this.curves.values()];
    const problem =
      this.foreignMetrics.size > 0
        ? `${this.lack()}; allowed: ${this.metricNames()}`
        : "has no point to draw";
    throw ScenarioError.at(this.file, problem);
  }

  warnings(): string[] {
    return [
      ...(this.foreignMetrics.size > 0 ? [`${this.lack()}, so those points are not drawn.`] : []),
      ...(this.withZeros.size > 0
        ? [`a logarithmic axis has no place for the zeros of ${formatList([...this.withZeros])}.`]
        : []),
    ].map((warning) => `${this.file}: ${warning}`);
  }

  private add(row: Row, column: number, metric: Metric, point: ReferencePoint): void {
    const { value } = point;
    const title = cellAt(this.head, column);
    if (metric.kind !== "mean" && BIT_RATE_UNIT.test(title))
      throw ScenarioError.at(
        this.file,
        `${JSON.stringify(title)} is a bit rate, and ${metric.name} is a share here; allowed: 0 to 1, or %`,
      );
    if (metric.kind !== "mean" && (value < 0 || value > 1))
      throw ScenarioError.at(
        row.place,
        `${cellAt(row.cells, column)} is no rate; allowed: 0 to 1, or a percentage with % in its cell or its column's head. It is in column ${column + 1}, and the SNR was taken from column ${this.columns.snr + 1}.${row.cells.some((cell) => /\d[.,]\d/.test(cell)) ? "" : ` ${SEMICOLON_ADVICE}`}`,
      );
    const name = this.nameAt(row, column, metric);
    if (metric.kind === "errorRate" && value === 0) return void this.withZeros.add(name);
    const key = `${metric.name} ${column} ${name}`;
    const curve = this.curves.get(key) ?? { name, metric: metric.name, points: [] };
    curve.points.push(point);
    if (this.curves.set(key, curve).size > MOST_REFERENCE_CURVES)
      throw ScenarioError.at(
        this.file,
        `has too many curves; allowed: up to ${MOST_REFERENCE_CURVES}`,
      );
  }

  private pointAt(row: Row, column: number): ReferencePoint | undefined {
    const { snr, low, high, values } = this.columns;
    const [snrDb, value] = [this.numberAt(row, snr), this.numberAt(row, column)];
    if (value === undefined) return undefined;
    if (snrDb === undefined) throw ScenarioError.at(row.place, "has a value but no SNR");
    if (low === undefined && high === undefined) return { snrDb, value };
    if (values.length > 1)
      throw ScenarioError.at(
        this.file,
        "low and high belong to one column of values, and there are several",
      );
    const [least = value, most = value] = [low, high].map((bound) => this.numberAt(row, bound));
    if (least > value || most < value)
      throw ScenarioError.at(row.place, `${value} is not between its low and high`);
    return { snrDb, value, low: least, high: most };
  }

  private numberAt(row: Row, column: number | undefined): number | undefined {
    const cell = cellAt(row.cells, column);
    if (isMissing(cell)) return undefined;
    const number = cellNumber(cell);
    if (number === undefined)
      throw ScenarioError.at(
        row.place,
        `${JSON.stringify(cell)} is no number; allowed: a number, or an empty cell`,
      );
    return PERCENT_UNIT.test(cellAt(this.head, column)) && !cell.endsWith("%")
      ? number / 100
      : number;
  }

  /** The one that the row or the column names, or else the one that the run compares. */
  private metricAt(row: Row, column: number): Metric {
    const { metrics, scenario } = this.results;
    const own = cellAt(row.cells, this.columns.metric);
    const text = own || cellAt(this.head, column);
    const named = this.metricsByText.get(text) ?? this.metricNamedIn(text);
    if (own && !named)
      throw ScenarioError.at(
        row.place,
        `no metric is called ${JSON.stringify(own)}; allowed: ${this.metricNames()}`,
      );
    const metric = named ?? metrics.filter(({ name }) => name === scenario.compare.metric)[0];
    this.metricsByText.set(text, metric);
    return metric;
  }

  /** It may be one that the results lack. A cell's "throughput" is that of the whole cell. */
  private metricNamedIn(text: string): Metric | undefined {
    const { metrics } = this.results;
    const named = metricNamedIn(text, [...metrics, ...Object.values(LINK_METRICS).flat()]);
    const names = [named?.name, named?.name === "throughput" && "cellThroughput"];
    return metrics.find(({ name }) => names.includes(name)) ?? named;
  }

  private nameAt({ cells }: Row, column: number, metric: Metric): string {
    const { name, sweepValue, values } = this.columns;
    const title = cellAt(this.head, column).replace(PERCENT_UNIT, "");
    const parts = [
      cellAt(cells, name),
      cellAt(cells, sweepValue),
      isGeneric(title, metric) ? "" : title,
    ];
    const number = title === "" && values.length > 1 ? ` ${1 + values.indexOf(column)}` : "";
    return parts.filter(Boolean).join(", ") || parseFileName(this.file).name + number;
  }

  private lack(): string {
    return `the results have no ${formatList([...this.foreignMetrics])}`;
  }

  private metricNames(): string {
    return this.results.metrics.map(({ name }) => name).join(", ");
  }
}

function cellAt(cells: readonly string[], column: number | undefined): string {
  return column === undefined ? "" : (cells.at(column) ?? "");
}
