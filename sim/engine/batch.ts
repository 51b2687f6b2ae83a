import { sumsLength, Tally } from "./tally.js";

/** Where an experiment reports the outcome of the trial it is running. `point` numbers the SNR. */
export interface Recorder {
  record(point: number, metric: number, errors: number, samples: number, part?: number): void;
}

/** What one curve is made of. A trial's outcome at an SNR depends on nothing but their two numbers. */
export interface Experiment {
  runTrial(trial: number, points: readonly number[], recorder: Recorder): void;
}

/** Consecutive trials of some curves, each at some of the SNRs. */
export interface Batch {
  readonly firstTrial: number;
  readonly trials: number;
  readonly curves: readonly { readonly curve: number; readonly snrIndices: readonly number[] }[];
  /** Its sums are followed by each point's rows, one for each trial, in the same order of points. */
  readonly traced?: boolean;
}

export function pointsIn({ curves }: Batch): number {
  return curves.reduce((total, { snrIndices }) => total + snrIndices.length, 0);
}

/** The `Tally` sums of each of a batch's curves at each of its SNRs, one after the other. */
export type BatchSums = Float64Array<ArrayBuffer>;

/** Whatever runs batches. */
export interface BatchRunner {
  /** How many it can work on at once. It may change. */
  readonly capacity: number;
  run(batch: Batch): Promise<BatchSums>;
}

/** Numbers the series that a curve counts. A metric of several parts is the worst of them. */
export class SeriesLayout {
  readonly count: number;
  private readonly starts: readonly number[];

  /** `parts` has each metric's number of them. */
  constructor(readonly parts: readonly number[]) {
    const before = (metric: number): number =>
      parts.slice(0, metric).reduce((total, count) => total + count, 0);
    this.starts = parts.map((_, metric) => before(metric));
    this.count = before(parts.length);
  }

  index(metric: number, part: number): number {
    return this.starts[metric] + part;
  }

  indices(metric: number): number[] {
    return Array.from({ length: this.parts[metric] }, (_, part) => this.index(metric, part));
  }

  sumsIn(batch: Batch): number {
    return pointsIn(batch) * sumsLength(this.count, batch.trials);
  }
}

/** A curve's experiment is used only until the next one is asked for. */
export function runBatch(
  experimentOf: (curve: number) => Experiment,
  layout: SeriesLayout,
  batch: Batch,
): BatchSums {
  const sums = new Float64Array(layout.sumsIn(batch));
  let filled = 0;
  for (const { curve, snrIndices } of batch.curves) {
    const tallies = new Array<Tally>(Math.max(...snrIndices) + 1);
    for (const snrIndex of snrIndices)
      tallies[snrIndex] = new Tally(layout.count, false, batch.trials);
    const experiment = experimentOf(curve);
    let done = 0;
    const recorder: Recorder = {
      record: (point, metric, errors, samples, part = 0) =>
        tallies[point].add(layout.index(metric, part), done, errors, samples),
    };
    for (; done < batch.trials; done++)
      experiment.runTrial(batch.firstTrial + done, snrIndices, recorder);
    for (const snrIndex of snrIndices) {
      sums.set(tallies[snrIndex].sums, filled);
      filled += tallies[snrIndex].sums.length;
    }
  }
  return sums;
}
