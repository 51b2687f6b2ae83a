/** Trials are dealt into this many groups by their number, for the jackknife. */
export const GROUPS = 64;

/** The sums kept for one curve at one point. With e a trial's errors and s its samples: */
const enum Field {
  /** Σe² */
  SquaredErrors,
  /** Σes */
  Products,
  /** Σs² */
  SquaredSamples,
  /** Trials with e > 0. */
  FailedTrials,
  /** Σe and Σs of each group follow. */
  Groups,
}
const FIELDS = Field.Groups + 2 * GROUPS;

export interface Counts {
  readonly trials: number;
  readonly failedTrials: number;
  readonly errors: number;
  readonly samples: number;
  readonly squaredErrors: number;
  readonly products: number;
  readonly squaredSamples: number;
  readonly groups: readonly { readonly errors: number; readonly samples: number }[];
}

/** The counts of every curve at one point. A curve is one metric of one variant. */
export class Tally {
  readonly sums: Float64Array<ArrayBuffer>;
  trials = 0;

  constructor(curves: number) {
    this.sums = new Float64Array(curves * FIELDS);
  }

  /** A trial reports each curve once. */
  add(curve: number, trial: number, errors: number, samples: number): void {
    const { sums } = this;
    const cell = curve * FIELDS;
    const group = cell + Field.Groups + 2 * (trial % GROUPS);
    sums[cell + Field.SquaredErrors] += errors * errors;
    sums[cell + Field.Products] += errors * samples;
    sums[cell + Field.SquaredSamples] += samples * samples;
    sums[cell + Field.FailedTrials] += errors > 0 ? 1 : 0;
    sums[group] += errors;
    sums[group + 1] += samples;
  }

  merge(sums: Float64Array, trials: number): void {
    for (let index = 0; index < sums.length; index++) this.sums[index] += sums[index];
    this.trials += trials;
  }

  errors(curve: number): number {
    let errors = 0;
    for (let group = 0; group < GROUPS; group++)
      errors += this.sums[curve * FIELDS + Field.Groups + 2 * group];
    return errors;
  }

  failedTrials(curve: number): number {
    return this.sums[curve * FIELDS + Field.FailedTrials];
  }

  counts(curve: number): Counts {
    const cell = this.sums.subarray(curve * FIELDS, (curve + 1) * FIELDS);
    const groups = Array.from({ length: GROUPS }, (_, group) => ({
      errors: cell[Field.Groups + 2 * group],
      samples: cell[Field.Groups + 2 * group + 1],
    }));
    return {
      trials: this.trials,
      failedTrials: this.failedTrials(curve),
      errors: this.errors(curve),
      samples: groups.reduce((total, group) => total + group.samples, 0),
      squaredErrors: cell[Field.SquaredErrors],
      products: cell[Field.Products],
      squaredSamples: cell[Field.SquaredSamples],
      groups,
    };
  }
}
