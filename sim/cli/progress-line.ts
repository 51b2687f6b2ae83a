import { formatDuration } from "../../reports/wording.js";
import type { Progress } from "../engine/progress.js";

const TERMINAL_PERIOD_SECONDS = 0.2;
const LOG_PERIOD_SECONDS = 5;
const USUAL_COLUMNS = 80;

interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line that is rewritten on a terminal, and repeated every few seconds in a log. It has no escape codes. */
export class ProgressLine {
  /** When the first batch came back. Start-up says nothing about the pace. */
  private startSeconds: number | undefined;
  private shownSeconds: number | undefined;
  private workAtStart = 0;
  private shownLength = 0;

  constructor(
    private readonly output: Output,
    private readonly nowSeconds = (): number => performance.now() / 1000,
  ) {}

  update(progress: Progress): void {
    const now = this.nowSeconds();
    if (this.startSeconds === undefined) this.workAtStart = progress.workDone;
    this.startSeconds ??= now;
    if (progress.pointsLeft === 0 && !progress.searching) return;
    const periodSeconds = this.output.isTTY ? TERMINAL_PERIOD_SECONDS : LOG_PERIOD_SECONDS;
    const dueSeconds =
      this.shownSeconds === undefined
        ? this.startSeconds + TERMINAL_PERIOD_SECONDS
        : this.shownSeconds + periodSeconds;
    if (now < dueSeconds) return;
    this.shownSeconds = now;

    const { searching, trials, points, pointsLeft, workLeft } = progress;
    const workDone = progress.workDone - this.workAtStart;
    const secondsLeft = ((now - this.startSeconds) * workLeft) / workDone;
    const percent = Math.floor((100 * workDone) / (workDone + workLeft));
    const line = searching
      ? `Looking for the SNRs: ${points} points so far, ${trials} trials`
      : `${percent}%  ${points - pointsLeft} of ${points} points done, ${trials} trials, about ${formatDuration(secondsLeft)} left`;
    this.output.write(this.output.isTTY ? this.overwriting(line) : `${line}\n`);
  }

  clear(): void {
    if (this.shownLength > 0) this.output.write(`${this.overwriting("")}\r`);
  }

  /** A line that wraps could not be written over. */
  private overwriting(line: string): string {
    const { columns = 0 } = this.output;
    const shown = line.slice(0, (columns > 1 ? columns : USUAL_COLUMNS) - 1);
    const padded = shown.padEnd(this.shownLength);
    this.shownLength = shown.length;
    return `\r${padded}`;
  }
}
