/** Trials are dealt into this many groups by their number, for the jackknife. */
export const GROUPS = 64;

/** The sums kept for one series at one point. With e a trial's errors and s its samples: */
const enum Field {
  /** Σe² */
  SquaredErrors,
  /** Σes */
  Products,
  /** Σs² */
  SquaredSamples,
  /** Trials with s > 0. */
  SampledTrials,
  /** Trials with e > 0. */
  FailedTrials,
  /** The largest e. */
  Largest,
  /** Σe and Σs of each group follow. */
  Groups,
}

export interface Counts {
  readonly trials: number;
  readonly sampledTrials: number;
  readonly failedTrials: number;
  readonly errors: number;
  readonly samples: number;
  readonly squaredErrors: number;
  readonly products: number;
  readonly squaredSamples: number;
  readonly largest: number;
  /** Errors count by their trials' weights, as under importance sampling. */
  readonly weighted: boolean;
  readonly groups: readonly { readonly errors: number; readonly samples: number }[];
}

const fieldsFor = (trials: number): number => Field.Groups + 2 * Math.min(trials, GROUPS);

/** How many numbers a tally of so many trials has. */
export function sumsLength(seriesCount: number, trials = Infinity): number {
  return seriesCount * fieldsFor(trials);
}

/** The counts of every series of one curve, at one SNR. */
export class Tally {
  readonly sums: Float64Array<ArrayBuffer>;
  trials = 0;
  private readonly fields: number;

  /** A short batch keeps only the groups that it reaches, which keeps its message small. */
  constructor(
    private readonly seriesCount: number,
    readonly weighted = false,
    mostTrials = Infinity,
  ) {
    this.fields = fieldsFor(mostTrials);
    this.sums = new Float64Array(seriesCount * this.fields);
  }

  /** A trial reports each series at most once. `trial` counts from this tally's first. */
  add(series: number, trial: number, errors: number, samples: number): void {
    const { sums } = this;
    const cell = series * this.fields;
    const group = cell + Field.Groups + 2 * (trial % GROUPS);
    sums[cell + Field.SquaredErrors] += errors * errors;
    sums[cell + Field.Products] += errors * samples;
    sums[cell + Field.SquaredSamples] += samples * samples;
    sums[cell + Field.SampledTrials] += samples > 0 ? 1 : 0;
    sums[cell + Field.FailedTrials] += errors > 0 ? 1 : 0;
    sums[cell + Field.Largest] = Math.max(sums[cell + Field.Largest], errors);
    sums[group] += errors;
    sums[group + 1] += samples;
  }

  /** Adds the sums of the trials that follow those counted so far. */
  merge(sums: Float64Array, trials: number): void {
    this.addSums(sums, fieldsFor(trials), this.trials);
    this.trials += trials;
  }

  /** Adds the trials of another seed, whose first goes to the group of trial `firstTrial`. */
  pool(other: Tally, firstTrial: number): void {
    this.addSums(other.sums, other.fields, firstTrial);
    this.trials += other.trials;
  }

  /** Takes over the counts of a tally with other series: `sourceOf` gives each one's place there. */
  adopt(other: Tally, sourceOf: (series: number) => number | undefined): void {
    const { fields } = this;
    for (let series = 0; series < this.seriesCount; series++) {
      const source = sourceOf(series);
      if (source === undefined) continue;
      this.sums.set(other.sums.subarray(source * fields, (source + 1) * fields), series * fields);
    }
    this.trials = other.trials;
  }

  private addSums(sums: Float64Array, fields: number, firstTrial: number): void {
    const first = Field.Groups as number;
    const turn = 2 * (firstTrial % GROUPS);
    for (let field = 0; field < fields; field++) {
      const target = field < first ? field : first + ((field - first + turn) % (2 * GROUPS));
      const isSum = field !== (Field.Largest as number);
      for (let series = 0; series < this.seriesCount; series++) {
        const at = series * this.fields + target;
        const value = sums[series * fields + field];
        this.sums[at] = isSum ? this.sums[at] + value : Math.max(this.sums[at], value);
      }
    }
  }

  counts(series: number): Counts {
    const cell = this.sums.subarray(series * this.fields, (series + 1) * this.fields);
    const groups: Counts["groups"][number][] = [];
    let [errors, samples] = [0, 0];
    for (let field: number = Field.Groups; groups.length < GROUPS; field += 2) {
      groups.push({ errors: cell[field], samples: cell[field + 1] });
      errors += cell[field];
      samples += cell[field + 1];
    }
    return {
      trials: this.trials,
      sampledTrials: cell[Field.SampledTrials],
      failedTrials: cell[Field.FailedTrials],
      errors,
      samples,
      squaredErrors: cell[Field.SquaredErrors],
      products: cell[Field.Products],
      squaredSamples: cell[Field.SquaredSamples],
      largest: cell[Field.Largest],
      weighted: this.weighted,
      groups,
    };
  }
}

/** The failed trials, or as many of equal weight as would tell as much (Kish). */
export function effectiveFailures({
  weighted,
  errors,
  squaredErrors,
  failedTrials,
}: Counts): number {
  return weighted && errors > 0 ? errors ** 2 / squaredErrors : failedTrials;
}
