// A traced batch: beside its sums, a row of numbers for each trial and point.
import { toDb } from "../../phy/mathematics/decibels.js";
import type { Modulation } from "../../phy/modulation/qam.js";
import {
  BETAS_DB,
  capacitySinr,
  meanSinr,
  SinrHistogram,
  SinrMapping,
} from "../../phy/receiver/effective-sinr.js";
import {
  type Batch,
  type BatchSums,
  type Experiment,
  pointsIn,
  runBatch,
  type SeriesLayout,
} from "../engine/batch.js";
import type { Observation, Observer } from "../links/shared/contract/observation.js";

/** A row has the errors and samples of each series, and then these. NaN is a value that the link lacks. */
export interface Measures {
  readonly count: number;
  measure(observation: Observation, curve: number, point: number): readonly number[];
}

export function rowLength({ count }: SeriesLayout, measures: number): number {
  return 2 * count + measures;
}

/** The effective SINR in dB, and the estimation error. */
export const TRACE_MEASURES: Measures = {
  count: 2,
  measure: (observation, _curve, point) => [
    toDb(capacitySinr(observation.symbolSinrs?.(point) ?? observation.elementSinrs(point))),
    observation.estimationError?.() ?? NaN,
  ],
};

/** In dB: the mean SINR, EESM's effective one at each of `BETAS_DB`, and MIESM's at each. */
export class MappingMeasures implements Measures {
  static readonly COUNT = 1 + 2 * BETAS_DB.length;
  readonly count = MappingMeasures.COUNT;
  private readonly histogram = new SinrHistogram();
  private readonly exponential = SinrMapping.exponential();
  private readonly byModulation = new Map<Modulation, SinrMapping>();

  /** `modulations` are by curve. */
  constructor(private readonly modulations: readonly Modulation[]) {}

  measure(observation: Observation, curve: number, point: number): number[] {
    const { histogram, byModulation } = this;
    const modulation = this.modulations[curve];
    const information = byModulation.get(modulation) ?? SinrMapping.mutualInformation(modulation);
    byModulation.set(modulation, information);
    const sinrs = observation.elementSinrs(point);
    histogram.fill(sinrs);
    const values = [toDb(meanSinr(sinrs))];
    for (const mapping of [this.exponential, information])
      for (const betaDb of BETAS_DB) values.push(mapping.effectiveDb(histogram, betaDb));
    return values;
  }
}

/** The sums are those of `runBatch`, to the last bit. */
export function runTracedBatch(
  experimentOf: (curve: number) => Experiment,
  layout: SeriesLayout,
  batch: Batch,
  measures: Measures,
): BatchSums {
  const length = rowLength(layout, measures.count);
  const all = new Float64Array(layout.sumsIn(batch) + pointsIn(batch) * batch.trials * length);
  let filled = layout.sumsIn(batch);
  const traced = (curve: number): Experiment => {
    const experiment = experimentOf(curve);
    const starts = new Map<number, number>();
    for (const point of batch.curves.find((one) => one.curve === curve)?.snrIndices ?? []) {
      starts.set(point, filled);
      filled += batch.trials * length;
    }
    return {
      runTrial(trial, points, recorder) {
        const rowOf = (point: number): number =>
          (starts.get(point) ?? NaN) + (trial - batch.firstTrial) * length;
        for (const point of points)
          all.fill(NaN, rowOf(point) + 2 * layout.count, rowOf(point) + length);
        const observer: Observer = {
          record(point, metric, errors, samples, part = 0) {
            recorder.record(point, metric, errors, samples, part);
            const cell = rowOf(point) + 2 * layout.index(metric, part);
            all[cell] += errors;
            all[cell + 1] += samples;
          },
          observe: (point, observation) =>
            all.set(measures.measure(observation, curve, point), rowOf(point) + 2 * layout.count),
        };
        experiment.runTrial(trial, points, observer);
      },
    };
  };
  all.set(runBatch(traced, layout, batch));
  return all;
}
