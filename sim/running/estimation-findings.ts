// How well the receivers knew the channel.
import {
  type EstimationError,
  MEASURED_QUANTITIES,
  type Measurement,
} from "../../reports/results.js";
import type { SeriesLayout } from "../engine/batch.js";
import { estimateMean } from "../engine/rates.js";
import type { PointOutcome } from "../engine/selection.js";
import { errorPart, truthPart } from "../links/shared/contract/measurements.js";
import { estimationErrorIndex } from "../links/shared/contract/metrics.js";
import { simulationOf } from "../links/simulations.js";
import type { Scenario } from "../loading/scenario.js";

/** `outcomes` are those at one value of the sweep. */
export function estimationErrorsOf(
  { link, cases }: Scenario,
  layout: SeriesLayout,
  outcomes: readonly (readonly PointOutcome[])[],
): EstimationError[] {
  const series = layout.indices(estimationErrorIndex(simulationOf(link).metrics));
  return cases[0].flatMap(({ summary }, variant) => {
    const points = outcomes[variant].flatMap(({ tally, snrDb }) => {
      const counts = tally.counts(series[0]);
      if (counts.samples < 2) return [];
      return { snrDb, trials: counts.samples, ...estimateMean(counts) };
    });
    const measurements = series.length > 1 ? measurementsOf(series, outcomes[variant]) : [];
    if (points.length + measurements.length === 0) return [];
    return { variant: summary.name, points, ...(measurements.length > 0 && { measurements }) };
  });
}

function measurementsOf(
  series: readonly number[],
  outcomes: readonly PointOutcome[],
): Measurement[] {
  return MEASURED_QUANTITIES.flatMap((quantity, index) => {
    const points = outcomes.flatMap(({ tally, snrDb }) => {
      const { errors, squaredErrors, samples: trials } = tally.counts(series[errorPart(index)]);
      if (trials < 2) return [];
      const truth = tally.counts(series[truthPart(index)]).errors / trials;
      const variance = Math.max(squaredErrors - errors ** 2 / trials, 0) / (trials - 1);
      return {
        snrDb,
        trials,
        measured: truth + errors / trials,
        truth,
        deviation: Math.sqrt(variance),
      };
    });
    return points.length > 0 ? { quantity, points } : [];
  });
}
