import type { Recorder } from "../../../engine/batch.js";

/** One error rate within a trial: over all its samples, and by user to find the worst. */
export class RateCounts {
  private errors = 0;
  private samples = 0;

  constructor(
    private readonly metric: number,
    private readonly worstMetric?: number,
  ) {}

  /** A user is counted at most once between two calls of `flush`. */
  count(recorder: Recorder, point: number, user: number, errors: number, samples: number): void {
    if (samples === 0) return;
    this.add(errors, samples);
    if (this.worstMetric !== undefined)
      recorder.record(point, this.worstMetric, errors, samples, user);
  }

  /** For a rate without a worst user. */
  add(errors: number, samples: number): void {
    this.errors += errors;
    this.samples += samples;
  }

  flush(recorder: Recorder, point: number): void {
    recorder.record(point, this.metric, this.errors, this.samples);
    this.errors = 0;
    this.samples = 0;
  }
}
