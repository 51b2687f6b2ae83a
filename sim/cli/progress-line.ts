import { formatDuration } from "../../reports/wording.js";
import type { Progress } from "../engine/monte-carlo.js";

const TERMINAL_PERIOD_SECONDS = 0.2;
const LOG_PERIOD_SECONDS = 5;
/** The part of a trial that all points share costs about as much as this many of them. */
const SHARED_COST_IN_POINTS = 6;
const CLEAR_LINE = "\r\u001b[K";

interface Output {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** One line that is rewritten on a terminal, and repeated every few seconds in a log. */
export class ProgressLine {
  /** When the first batch came back. Start-up says nothing about the pace. */
  private startSeconds: number | undefined;
  private shownSeconds: number | undefined;
  private previous: Progress | undefined;
  private workDone = 0;

  constructor(
    private readonly output: Output,
    private readonly nowSeconds = (): number => performance.now() / 1000,
  ) {}

  update(progress: Progress): void {
    const now = this.nowSeconds();
    const { previous } = this;
    this.previous = progress;
    this.startSeconds ??= now;
    if (!previous || progress.trialsLeft.length === 0) return;
    this.workDone +=
      (progress.trials - previous.trials) * (SHARED_COST_IN_POINTS + previous.trialsLeft.length);
    const periodSeconds = this.output.isTTY ? TERMINAL_PERIOD_SECONDS : LOG_PERIOD_SECONDS;
    const dueSeconds =
      this.shownSeconds === undefined
        ? this.startSeconds + TERMINAL_PERIOD_SECONDS
        : this.shownSeconds + periodSeconds;
    if (now < dueSeconds) return;
    this.shownSeconds = now;

    const { trials, points, trialsLeft } = progress;
    const workLeft = trialsLeft.reduce(
      (total, left) => total + left,
      SHARED_COST_IN_POINTS * Math.max(...trialsLeft),
    );
    const secondsLeft = ((now - this.startSeconds) * workLeft) / this.workDone;
    const percent = Math.floor((100 * this.workDone) / (this.workDone + workLeft));
    const line = `${percent}%  ${points - trialsLeft.length} of ${points} SNR points done, ${trials} trials, about ${formatDuration(secondsLeft)} left`;
    this.output.write(this.output.isTTY ? CLEAR_LINE + line : `${line}\n`);
  }

  clear(): void {
    if (this.output.isTTY) this.output.write(CLEAR_LINE);
  }
}
