// All that a receiver is told of the channel. Only one that knows the channel learns of the true offsets.
import type { Air } from "../../../../channels/air.js";
import type { Sender } from "../../../../channels/channel.js";
import { assumedLeakage, leakagePower } from "../../../../channels/leakage.js";
import {
  assumedStatistics,
  type ChannelProfile,
  dopplerShiftsHz,
  type OffsetTolerance,
} from "../../../../channels/statistics.js";
import { fromDb } from "../../../../phy/mathematics/decibels.js";
import type { Workspace } from "../../../../phy/memory/workspace.js";
import { MeasuredCovariance, TrueCovariance } from "../../../../phy/receiver/covariances.js";
import type { EstimatorFactory, Prior, Signalled } from "../../../../phy/receiver/estimator.js";
import { ESTIMATORS } from "../../../../phy/receiver/estimators.js";
import { correctableHz } from "../../../../phy/receiver/pilot-repetition.js";
import type { ReceiverConfig } from "../../../../phy/receiver/receiver.js";
import type { GridContents } from "./grid-contents.js";
import { offsetTolerance } from "./propagation.js";
import type { RadioSettings } from "./schema.js";
import type { TrialMemory } from "./trial-memory.js";

export interface Surroundings {
  readonly settings: Pick<RadioSettings, "receiver" | "channel">;
  /** The wanted one first. */
  readonly senders: readonly Sender[];
  readonly contents: GridContents;
  readonly noiseVariances: readonly number[];
  /** The subcarriers over which interference is taken to stay the same. */
  readonly blockSubcarriers: number;
  readonly air: Air;
  readonly memory: TrialMemory;
}

export function createKnowledge(
  workspace: Workspace,
  signalled: Signalled,
  surroundings: Surroundings,
): Pick<ReceiverConfig, "knowledge" | "covariance"> {
  const { settings, senders, contents, noiseVariances, air, memory } = surroundings;
  const factory: EstimatorFactory = ESTIMATORS[settings.receiver.estimator];
  const covariance = measuresCovariance(settings.receiver)
    ? new MeasuredCovariance(workspace, signalled, surroundings.blockSubcarriers)
    : undefined;
  if (factory.knows === "signalling") {
    const estimator = factory.create(workspace, signalled, air.frontEnd);
    return {
      knowledge: { estimator, trackingAt: (point) => memory.trackingAt(point) },
      covariance,
    };
  }
  const [{ propagation }] = senders;
  const told = { noiseVariances, interference: contents.interference };
  // A share of all that arrives leaks, except in the frequency domain.
  const leakingPower = settings.channel.domain === "time" ? 1 + (contents.neighbourPower ?? 0) : 0;
  if (factory.knows === "channel") {
    const leakage = leakingPower * leakagePower(propagation, signalled.numerology);
    const truth = { leakage, gains: () => air.trueGains() };
    return {
      knowledge: { ...told, estimator: factory.create(workspace, signalled, truth) },
      covariance:
        settings.receiver.combining === "irc" && senders.length > 1
          ? trueCovariance(workspace, signalled, surroundings, leakage)
          : undefined,
    };
  }
  const { taps, dopplerHz, train } = propagation;
  const prior = priorOf(
    { taps, dopplerHz, train },
    offsetTolerance(settings.receiver),
    signalled,
    leakingPower,
  );
  return {
    knowledge: { ...told, estimator: factory.create(workspace, signalled, prior) },
    covariance,
  };
}

/** Such a receiver also estimates the channel at its pilots. */
export function measuresCovariance({ combining, estimator }: RadioSettings["receiver"]): boolean {
  return combining === "irc" && estimator !== "ideal";
}

/** It knows each neighbour's channel and mean power, but not which elements that neighbour leaves empty. */
function trueCovariance(
  workspace: Workspace,
  signalled: Signalled,
  { senders, contents, noiseVariances, air }: Surroundings,
  leakage: number,
): TrueCovariance {
  const interferers = (contents.interferenceBySender ?? []).map((byLayout, index) => {
    // The sender's own power is in its gains already.
    const { powerDb, propagation } = senders[1 + index];
    const share = 1 / (fromDb(powerDb) * propagation.transmitAntennas);
    return {
      gains: () => air.gainsOf(1 + index),
      powers: contents.layouts.flatMap(({ elements }, layout) =>
        elements.map(() => share * byLayout[layout]),
      ),
    };
  });
  const whitePowers = noiseVariances.map((variance) => variance + leakage);
  return new TrueCovariance(workspace, signalled, interferers, whitePowers);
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
