import { isDeepStrictEqual } from "node:util";
import type { Results, SweepValue } from "./results.js";
import { sweepTitle } from "./wording.js";

/** A run's results at one value of its sweep. They read like those of a run without one. */
export interface Slice {
  readonly value?: SweepValue;
  /** Such as "channel.dopplerHz = 70", or empty without a sweep. */
  readonly title: string;
  readonly results: Results;
}

export function slicesOf(results: Results): Slice[] {
  const { sweep } = results.scenario;
  if (!sweep) return [{ title: "", results }];
  return sweep.values.map((value) => {
    const isAtValue = ({ sweepValue }: { sweepValue?: SweepValue }): boolean =>
      isDeepStrictEqual(sweepValue, value);
    return {
      value,
      title: sweepTitle(sweep.key, value),
      results: {
        ...results,
        scenario: { ...results.scenario, sweep: undefined },
        variants: results.variants.filter(isAtValue),
        curves: results.curves.filter(isAtValue),
        comparisons: results.comparisons.filter(isAtValue),
        differences: results.differences?.filter(isAtValue),
        estimationErrors: results.estimationErrors?.filter(isAtValue),
      },
    };
  });
}
