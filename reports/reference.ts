import type { Interval, SweepValue } from "./results.js";

/** A curve from elsewhere, to draw beside a run's. */
export interface Reference {
  readonly name: string;
  readonly metric: string;
  /** If it belongs on the plots of one value of a sweep alone. */
  readonly sweepValue?: SweepValue;
  /** What was done to its points. */
  readonly note?: string;
  readonly points: readonly (Partial<Interval> & {
    readonly snrDb: number;
    readonly value: number;
  })[];
}
