// All that an estimator is told of the channel. Only one that knows the channel learns of the true offsets.
import type { Air } from "../../../../channels/air.js";
import { assumedLeakage, leakagePower } from "../../../../channels/leakage.js";
import type { Propagation } from "../../../../channels/propagation.js";
import {
  assumedStatistics,
  type ChannelProfile,
  dopplerShiftsHz,
  type OffsetTolerance,
} from "../../../../channels/statistics.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import type {
  Estimator,
  EstimatorFactory,
  Prior,
  Signalled,
} from "../../../../phy/receiver/estimator.js";
import { ESTIMATORS } from "../../../../phy/receiver/estimators.js";
import { correctableHz } from "../../../../phy/receiver/pilot-repetition.js";
import { offsetTolerance } from "./propagation.js";
import type { RadioSettings } from "./schema.js";

export interface Surroundings {
  readonly settings: Pick<RadioSettings, "receiver" | "channel">;
  readonly propagation: Propagation;
  /** The mean power that arrives on an element from all transmitters. A share of it leaks. */
  readonly arrivingPower: number;
  readonly air: Air;
}

export function createEstimator(
  workspace: Workspace,
  signalled: Signalled,
  surroundings: Surroundings,
): Estimator {
  const { settings, propagation, air } = surroundings;
  const factory: EstimatorFactory = ESTIMATORS[settings.receiver.estimator];
  // The frequency domain has no leakage.
  const leakingPower = settings.channel.domain === "time" ? surroundings.arrivingPower : 0;
  if (factory.knows === "channel") {
    const leakage = leakingPower * leakagePower(propagation, signalled.numerology);
    return factory.create(workspace, signalled, { leakage, gains: () => air.trueGains() });
  }
  const { taps, dopplerHz, train } = propagation;
  const prior = priorOf(
    { taps, dopplerHz, train },
    offsetTolerance(settings.receiver),
    signalled,
    leakingPower,
  );
  return factory.create(workspace, signalled, prior);
}

function priorOf(
  profile: ChannelProfile,
  tolerance: OffsetTolerance,
  { numerology, pilots }: Signalled,
  leakingPower: number,
): Prior {
  const leakageWithin = (frequencyToleranceHz: number): number =>
    leakingPower * assumedLeakage(profile, { ...tolerance, frequencyToleranceHz }, numerology);
  const prior = {
    statistics: assumedStatistics(profile, tolerance),
    leakage: leakageWithin(tolerance.frequencyToleranceHz),
  };
  if (!tolerance.frequencyCorrection) return prior;
  const correction = {
    statistics: assumedStatistics(profile, { ...tolerance, frequencyToleranceHz: 0 }),
    dopplerShiftsHz: dopplerShiftsHz(profile),
    leakage: leakageWithin(
      Math.max(tolerance.frequencyToleranceHz, correctableHz(numerology, pilots.pattern)),
    ),
  };
  return { ...prior, correction };
}
