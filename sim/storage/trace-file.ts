// The file of `run --trace`. It holds the trials that the ledger counts, and says itself how far it has come.
import { createReadStream, realpathSync, statSync } from "node:fs";
import { type FileHandle, open, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { BatchRunner } from "../engine/batch.js";
import type { Ledger, LedgerPoint } from "../engine/ledger.js";
import { Selector } from "../engine/selection.js";
import { type Span, type Trace, Tracer, type TrialRows } from "../engine/tracer.js";
import type { Simulation } from "../running/simulate.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { fileTrouble, isSystemError } from "./file-trouble.js";
import { TraceFormat, wholeLines } from "./trace-format.js";

const CHARACTERS_AT_ONCE = 2 ** 18;
/** Weighted errors are added in another order than in the ledger. */
const ROUNDING = 1e-11;

/** What the file has of one point: its first trials, and the sum of their `total`. */
interface Held {
  rows: number;
  total: number;
}

export class TraceFile implements Trace {
  readonly rowLength: number;
  /** The file had rows that the checkpoint had not counted, and they were dropped. */
  hadSurplus = false;
  private readonly ledger: Ledger;
  private readonly format: TraceFormat;
  private readonly held = new Map<LedgerPoint, Held>();
  /** Up to the end of the last whole row. */
  private bytes = 0;
  private writing: Promise<void> = Promise.resolve();

  private constructor(
    readonly path: string,
    private readonly handle: FileHandle,
    /** A pipe or a device cannot be read back, nor changed. */
    private readonly isFile: boolean,
    { scenario, ledger }: Simulation,
  ) {
    this.ledger = ledger;
    this.format = new TraceFormat(scenario, ledger.plan.layout);
    this.rowLength = this.format.rowLength;
  }

  /** Throws a `ScenarioError`, and leaves the file as it is, unless it is new, may go, or is this run's. */
  static async open(
    path: string,
    simulation: Simulation,
    { force = false, resume = false },
  ): Promise<TraceFile> {
    let handle: FileHandle | undefined;
    try {
      handle = await open(path, "a");
      const stats = await handle.stat();
      const trace = new TraceFile(path, handle, stats.isFile(), simulation);
      if (stats.isFile() && stats.size > 0 && !force) await trace.takeOver(stats.size, resume);
      if (stats.isFile()) await handle.truncate(trace.bytes);
      if (trace.bytes === 0) await trace.append(`${trace.format.header}\n`);
      return trace;
    } catch (error) {
      await handle?.close();
      if (!isSystemError(error)) throw error;
      const message = `cannot be written to (${fileTrouble(error)}); mend that, or name another file with --trace`;
      throw ScenarioError.at(path, message);
    }
  }

  /** The trials that are counted, and not in the file. */
  get missingRows(): number {
    return this.points.reduce((rows, point) => rows + point.tally.trials - this.at(point).rows, 0);
  }

  /** Adds those, by running them again. */
  async catchUp(runner: BatchRunner, signal?: AbortSignal): Promise<void> {
    const { bytes } = this;
    const { plan } = this.ledger;
    const gaps = plan.weighted.flatMap((_, curve) => this.gapsOf(curve));
    await new Tracer(plan, runner, this, signal).replay(gaps);
    if (signal?.aborted || this.agreesWithLedger()) return;
    if (this.isFile) await this.handle.truncate(bytes);
    throw new Error(this.foreign("its counts differ").message);
  }

  take(parts: readonly TrialRows[]): Promise<void> {
    return (this.writing = this.write(parts).catch(async (cause: unknown) => {
      // A row that is cut short would look like a whole one with other numbers.
      if (this.isFile) await this.handle.truncate(this.bytes).catch(() => undefined);
      throw new Error(
        `could not write the trace to ${this.path} (${fileTrouble(cause)}); mend that, or name another file with --trace`,
        { cause },
      );
    }));
  }

  /**
   * For a finished run: takes out the points that its results leave out. Returns how many rows of
   * them had to stay, as they went into a pipe.
   */
  async dropUnreported(): Promise<number> {
    const { ledger, format } = this;
    const reported = new Selector(ledger).select().outcomes.flat();
    const labels = new Set(reported.map((point) => format.labelOf(point)));
    const rows = this.points
      .filter((point) => !labels.has(format.labelOf(point)))
      .reduce((total, point) => total + this.at(point).rows, 0);
    if (rows === 0 || !this.isFile) return rows;
    try {
      await this.keepOnly((line) => line === format.header || labels.has(format.read(line).label));
      return 0;
    } catch (cause) {
      throw new Error(
        `could not take the SNRs that the results leave out from ${this.path} (${fileTrouble(cause)}); mend that, and run the same command with --resume`,
        { cause },
      );
    }
  }

  /** Waits for the rows that an interruption found on their way. Its failure leaves `missingRows`. */
  async flush(): Promise<void> {
    await this.writing.catch(() => undefined);
  }

  async close(): Promise<void> {
    await this.flush();
    await this.handle.close();
  }

  private get points(): LedgerPoint[] {
    return this.ledger.plan.weighted.flatMap((_, curve) => this.ledger.simulated(curve));
  }

  private at(point: LedgerPoint): Held {
    const held = this.held.get(point) ?? { rows: 0, total: 0 };
    this.held.set(point, held);
    return held;
  }

  private gapsOf(curve: number): Span[] {
    const points = this.ledger.simulated(curve);
    const ends = points.flatMap((point) => [this.at(point).rows, point.tally.trials]);
    const edges = [...new Set(ends)].sort((a, b) => a - b);
    return edges.slice(1).flatMap((end, before) => {
      const short = points.filter(
        (point) => this.at(point).rows < end && end <= point.tally.trials,
      );
      const firstTrial = edges[before];
      return short.length > 0 ? { points: short, firstTrial, trials: end - firstTrial } : [];
    });
  }

  private lines(): AsyncGenerator<string[]> {
    return wholeLines(createReadStream(this.path, "utf8"));
  }

  private foreign(why: string): ScenarioError {
    const message = `is not this run's trace (${why}), and was left as it is; remove it or name another file with --trace, and the earlier trials are traced again`;
    return ScenarioError.at(this.path, message);
  }

  /** Keeps the rows up to the first that the checkpoint has not counted. */
  private async takeOver(size: number, resume: boolean): Promise<void> {
    const { format, ledger } = this;
    const headerBytes = Buffer.byteLength(format.header) + 1;
    const taken = ScenarioError.at(
      this.path,
      `exists already; name another file with --trace, or replace it with --force${resume ? " in place of --resume" : ""}`,
    );
    // A run that has ended before its first trial leaves the header alone.
    const isNew = this.points.length === 0;
    if (isNew && size !== headerBytes) throw taken;
    const byLabel = new Map(this.points.map((point) => [format.labelOf(point), point]));
    let lineNumber = 0;
    reading: for await (const lines of this.lines()) {
      for (const line of lines) {
        if (++lineNumber === 1) {
          if (line !== format.header) break reading;
        } else {
          const { label, trial, total } = format.read(line);
          const point = byLabel.get(label);
          const held = point && this.at(point);
          const { curve, snrDb } = point ?? format.pointOf(label);
          const isKnown = point ?? (curve >= 0 && ledger.plan.snrDb.includes(snrDb));
          if (!isKnown || trial !== (held?.rows ?? 0) || Number.isNaN(total))
            throw this.foreign(`row ${lineNumber} is out of order, or of another variant or SNR`);
          if (!held || trial >= point.tally.trials) {
            // Rows go only if a kill can have left them, from a file that its counts show to be this run's.
            const isOwn = this.points.some((one) => this.at(one).rows === one.tally.trials);
            this.hadSurplus = isOwn && new Selector(ledger).select().wanted.size > 0;
            if (this.hadSurplus) break reading;
            throw this.foreign("it has other trials");
          }
          held.rows++;
          held.total += total;
        }
        this.bytes += Buffer.byteLength(line) + 1;
      }
    }
    if (this.bytes === 0) throw isNew ? taken : this.foreign("it has other columns");
    if (!this.agreesWithLedger()) throw this.foreign("its counts differ");
  }

  /** At every point of which the file has all trials. */
  private agreesWithLedger(): boolean {
    return this.points.every((point) => {
      const { rows, total } = this.at(point);
      if (rows < point.tally.trials) return true;
      return Math.abs(total - this.format.totalOf(point)) <= ROUNDING * total;
    });
  }

  /** A trial's SNRs stand together, so the order does not depend on how the trials were cut into parts. */
  private async write(parts: readonly TrialRows[]): Promise<void> {
    const { format, rowLength } = this;
    let text = "";
    for (const { points, firstTrial, trials, rows } of parts) {
      const labels = points.map((point) => format.labelOf(point));
      for (let done = 0; done < trials; done++) {
        for (let place = 0; place < labels.length; place++)
          text += `${format.lineOf(labels[place], firstTrial + done, rows[place], done * rowLength)}\n`;
        if (text.length < CHARACTERS_AT_ONCE) continue;
        await this.append(text);
        text = "";
      }
    }
    await this.append(text);
    for (const { points, trials, rows } of parts) {
      points.forEach((point, place) => {
        this.at(point).rows += trials;
        this.at(point).total += format.totalIn(rows[place]);
      });
    }
  }

  private async append(text: string): Promise<void> {
    await this.handle.appendFile(text);
    this.bytes += Buffer.byteLength(text);
  }

  /** Through a draft, so that a kill leaves the old file or the new. */
  private async keepOnly(isKept: (line: string) => boolean): Promise<void> {
    const file = realpathSync(this.path);
    const draftPath = join(dirname(file), `.${basename(file)}.draft`);
    const draft = await open(draftPath, "w", statSync(file).mode);
    try {
      for await (const lines of this.lines())
        await draft.appendFile(lines.flatMap((line) => (isKept(line) ? `${line}\n` : [])).join(""));
      await draft.sync();
      await rename(draftPath, file);
    } finally {
      await draft.close();
      await rm(draftPath, { force: true });
    }
  }
}
