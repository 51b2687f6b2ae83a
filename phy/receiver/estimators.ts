import { createWienerFilter } from "./banded-filter.js";
import type { EstimatorFactory } from "./estimator.js";
import { LinearFilter } from "./linear-filter.js";
import { PilotEstimator } from "./pilot-estimator.js";
import { PracticalEstimator } from "./practical-estimator.js";

/** By `receiver.estimator`. */
export const ESTIMATORS = {
  ideal: {
    knows: "channel",
    create: (_workspace, _signalled, truth) => ({
      leakage: truth.leakage,
      tune: () => ({ errorVariances: [], estimate: () => truth.gains() }),
    }),
  },
  ls: {
    knows: "statistics",
    create: (...given) =>
      new PilotEstimator(...given, (workspace, config) => new LinearFilter(workspace, config)),
  },
  lmmse: {
    knows: "statistics",
    create: (...given) => new PilotEstimator(...given, createWienerFilter),
  },
  practical: { knows: "signalling", create: (...given) => new PracticalEstimator(...given) },
} as const satisfies Record<string, EstimatorFactory>;
