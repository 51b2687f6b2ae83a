import { Tally } from "./tally.js";

/** Where an experiment reports the outcome of the trial it is running. */
export interface Recorder {
  record(point: number, metric: number, errors: number, samples: number, part?: number): void;
}

/** One variant. A trial's outcome at a point depends on nothing but the two numbers. */
export interface Experiment {
  runTrial(trial: number, points: readonly number[], recorder: Recorder): void;
}

/** Consecutive trials of every variant, at some of the points. */
export interface Batch {
  readonly firstTrial: number;
  readonly trials: number;
  readonly points: readonly number[];
}

/** The `Tally` sums of each of a batch's points. */
export type BatchSums = Float64Array<ArrayBuffer>[];

/** Whatever runs batches. */
export interface BatchRunner {
  /** How many it can work on at once. */
  readonly capacity: number;
  run(batch: Batch): Promise<BatchSums>;
}

/** Numbers the series that are counted. A metric of several parts is the worst of them. */
export class SeriesLayout {
  readonly count: number;
  private readonly starts: readonly number[];
  private readonly perVariant: number;

  /** `parts` has each metric's number of them. */
  constructor(
    readonly variants: number,
    private readonly parts: readonly number[],
  ) {
    const before = (metric: number): number =>
      parts.slice(0, metric).reduce((total, count) => total + count, 0);
    this.starts = parts.map((_, metric) => before(metric));
    this.perVariant = before(parts.length);
    this.count = variants * this.perVariant;
  }

  index(variant: number, metric: number, part: number): number {
    return variant * this.perVariant + this.starts[metric] + part;
  }

  indices(variant: number, metric: number): number[] {
    return Array.from({ length: this.parts[metric] }, (_, part) =>
      this.index(variant, metric, part),
    );
  }
}

export function runBatch(
  experiments: readonly Experiment[],
  layout: SeriesLayout,
  batch: Batch,
): BatchSums {
  const tallies: Tally[] = [];
  for (const point of batch.points) tallies[point] = new Tally(layout.count, batch.trials);
  experiments.forEach((experiment, variant) => {
    let done = 0;
    const recorder: Recorder = {
      record: (point, metric, errors, samples, part = 0) =>
        tallies[point].add(layout.index(variant, metric, part), done, errors, samples),
    };
    for (; done < batch.trials; done++)
      experiment.runTrial(batch.firstTrial + done, batch.points, recorder);
  });
  return batch.points.map((point) => tallies[point].sums);
}
