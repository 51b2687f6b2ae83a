// A trace as CSV: the columns, and a point's rows.
import { stringify } from "csv-stringify/sync";
import type { Metric } from "../../reports/results.js";
import { formatSweepValue, sweptKeys, sweptValues } from "../../reports/wording.js";
import type { SeriesLayout } from "../engine/batch.js";
import type { LedgerPoint } from "../engine/ledger.js";
import { simulationOf } from "../links/simulations.js";
import type { Scenario } from "../loading/scenario.js";
import { rowLength, TRACE_MEASURES } from "../running/trial-rows.js";

/** A name that a spreadsheet would take for a formula gets a leading ', as in results.csv. */
function cellsOf(values: readonly (string | number)[]): string {
  return stringify([values], {
    eof: false,
    cast: { string: (value) => ({ value, escape_formulas: true, quoted_match: /[\r\n]/ }) },
  });
}

/** A row as it was read. */
export interface TraceRow {
  /** The cells that name its point. */
  readonly label: string;
  readonly trial: number;
  /** Its errors and samples, all added up: a check on whose row it is. */
  readonly total: number;
}

export class TraceFormat {
  readonly header: string;
  readonly rowLength: number;
  /** The cells of errors and samples. The estimation error's own series is left out. */
  private readonly countCells: number;
  /** By curve. */
  private readonly names: readonly string[];

  constructor({ link, sweep, cases }: Scenario, layout: SeriesLayout) {
    const metrics: readonly Metric[] = simulationOf(link).metrics;
    // Which user is the worst shows only at the end, so each has columns.
    const series = metrics.flatMap(({ name, worstOf }, metric) =>
      worstOf ? layout.indices(metric).map((_, user) => `${worstOf}User${user}`) : [name],
    );
    this.header = cellsOf([
      ...(sweep ? sweptKeys(sweep.key) : []),
      ...["variant", "snrDb", "trial"],
      ...series.flatMap((name) => [`${name}Errors`, `${name}Samples`]),
      ...["effectiveSinrDb", "estimationError"],
    ]);
    this.rowLength = rowLength(layout, TRACE_MEASURES.count);
    this.countCells = 2 * series.length;
    this.names = cases.flat().map(({ summary: { name, sweepValue } }) => {
      const values = sweep ? sweptValues(sweep.key, sweepValue) : [];
      return cellsOf([
        ...values.map((value) => (typeof value === "number" ? value : formatSweepValue(value))),
        name,
      ]);
    });
  }

  labelOf({ curve, snrDb }: Pick<LedgerPoint, "curve" | "snrDb">): string {
    return `${this.names[curve]},${snrDb}`;
  }

  /** The curve and the SNR that a label names. The curve is −1 if there is none. */
  pointOf(label: string): Pick<LedgerPoint, "curve" | "snrDb"> {
    const comma = label.lastIndexOf(",");
    return {
      curve: this.names.indexOf(label.slice(0, comma)),
      snrDb: Number(label.slice(comma + 1)),
    };
  }

  /** What the `total` of all of a point's rows comes to. */
  totalOf({ tally }: LedgerPoint): number {
    let total = 0;
    for (let series = 0; series < this.countCells / 2; series++) {
      const { errors, samples } = tally.counts(series);
      total += errors + samples;
    }
    return total;
  }

  /** The text of the row at `start`, without its line's end. */
  lineOf(label: string, trial: number, rows: Float64Array, start: number): string {
    let line = `${label},${trial}`;
    for (let cell = start; cell < start + this.countCells; cell++) line += `,${rows[cell]}`;
    const sinrDb = rows[start + this.rowLength - 2];
    const error = rows[start + this.rowLength - 1];
    line += `,${Number.isFinite(sinrDb) ? Math.round(1e4 * sinrDb) / 1e4 : ""}`;
    return `${line},${Number.isNaN(error) ? "" : error.toPrecision(6)}`;
  }

  /** The sum of some rows' `total`. */
  totalIn(rows: Float64Array): number {
    let total = 0;
    for (let start = 0; start < rows.length; start += this.rowLength)
      for (let cell = start; cell < start + this.countCells; cell++) total += rows[cell];
    return total;
  }

  /** It goes from the right, where no cell is quoted. A line that is no row gives NaN. */
  read(line: string): TraceRow {
    const cells = line.split(",");
    const trialCell = cells.length - TRACE_MEASURES.count - this.countCells - 1;
    let total = 0;
    for (let cell = 1; cell <= this.countCells; cell++) total += Number(cells[trialCell + cell]);
    return { label: cells.slice(0, trialCell).join(), trial: Number(cells[trialCell]), total };
  }
}

/** No row comes near this. It keeps a file without line ends out of the memory. */
const LONGEST_LINE = 2 ** 24;

/** The whole lines of a text, some at a time. A line's end within quotes is part of a name. */
export async function* wholeLines(text: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = "";
  for await (const chunk of text) {
    const pieces = (rest + chunk).split("\n");
    const lines: string[] = [];
    rest = "";
    for (const piece of pieces.slice(0, -1)) {
      const line = rest + piece;
      const isOpen = line.includes('"') && line.split('"').length % 2 === 0;
      if (!isOpen) lines.push(line);
      rest = isOpen ? `${line}\n` : "";
    }
    rest += pieces[pieces.length - 1];
    yield rest.length > LONGEST_LINE ? [...lines, rest] : lines;
  }
}
