import { Tally } from "./tally.js";

/** Where an experiment reports the outcome of the trial it is running. */
export interface Recorder {
  record(point: number, metric: number, errors: number, samples: number): void;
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

export function curveIndex(variant: number, metric: number, metrics: number): number {
  return variant * metrics + metric;
}

export function runBatch(
  experiments: readonly Experiment[],
  metrics: number,
  batch: Batch,
): BatchSums {
  const tallies: Tally[] = [];
  for (const point of batch.points) tallies[point] = new Tally(experiments.length * metrics);
  experiments.forEach((experiment, variant) => {
    let trial = batch.firstTrial;
    const recorder: Recorder = {
      record: (point, metric, errors, samples) =>
        tallies[point].add(curveIndex(variant, metric, metrics), trial, errors, samples),
    };
    for (; trial < batch.firstTrial + batch.trials; trial++) {
      experiment.runTrial(trial, batch.points, recorder);
    }
  });
  return batch.points.map((point) => tallies[point].sums);
}
