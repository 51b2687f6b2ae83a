import type { Interval } from "./results.js";

/** A curve from elsewhere, to draw beside a run's. */
export interface Reference {
  readonly name: string;
  readonly metric: string;
  readonly points: readonly (Partial<Interval> & {
    readonly snrDb: number;
    readonly value: number;
  })[];
}
