import type { Interval, SweepValue } from "./results.js";

/** A curve from elsewhere, to draw beside a run's. */
export interface Reference {
  readonly name: string;
  readonly metric: string;
  /** If it belongs on the plots of one value of a sweep alone. */
  readonly sweepValue?: SweepValue;
  /** A closed form is drawn as a line, in the colour of the first of the variants that it holds for. */
  readonly theoryOf?: readonly string[];
  /** What was done to its points, or what a closed form assumes. */
  readonly note?: string;
  readonly points: readonly (Partial<Interval> & {
    readonly snrDb: number;
    readonly value: number;
  })[];
}
