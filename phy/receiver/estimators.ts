import type { EstimatorFactory } from "./estimator.js";
import { LinearFilter } from "./linear-filter.js";
import { PilotEstimator } from "./pilot-estimator.js";
import { PracticalEstimator } from "./practical-estimator.js";
import { WienerFilter } from "./wiener-filter.js";

/** By `receiver.estimator`. */
export const ESTIMATORS = {
  ideal: {
    knows: "channel",
    create: (_workspace, _signalled, truth) => ({
      leakage: truth.leakage,
      tune: () => ({ errorVariances: [], estimate: () => truth.gains() }),
    }),
  },
  ls: { knows: "statistics", create: (...given) => new PilotEstimator(...given, LinearFilter) },
  lmmse: { knows: "statistics", create: (...given) => new PilotEstimator(...given, WienerFilter) },
  practical: { knows: "signalling", create: (...given) => new PracticalEstimator(...given) },
} as const satisfies Record<string, EstimatorFactory>;
