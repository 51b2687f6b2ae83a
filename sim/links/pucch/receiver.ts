import { leakagePower } from "../../../channels/leakage.js";
import { assumedStatistics } from "../../../channels/statistics.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import type { SignalledPucch } from "../../../phy/lte/uplink/code-responses.js";
import type { CodeSpace } from "../../../phy/lte/uplink/code-space.js";
import type { AckNackDetector, AckNackDetectorConfig } from "../../../phy/lte/uplink/detection.js";
import { EnergyDetector } from "../../../phy/lte/uplink/energy-detector.js";
import { footprintOf } from "../../../phy/lte/uplink/footprints.js";
import { IdealDetector } from "../../../phy/lte/uplink/ideal-detector.js";
import { PracticalDetector } from "../../../phy/lte/uplink/practical-detector.js";
import type { Correlations } from "../../../phy/lte/uplink/pucch-correlator.js";
import { measuredAmong } from "../shared/contract/description.js";
import { offsetTolerance } from "../shared/radio/propagation.js";
import type { PucchPlan } from "./plan.js";
import type { PucchSettings } from "./schema.js";
import type { Uplink } from "./uplink.js";

/** All that `practical` is told. */
function signalledPucch(
  space: CodeSpace,
  { format, falseAlarm }: PucchSettings["pucch"],
  { users }: PucchPlan,
): SignalledPucch {
  return {
    space,
    users: users.map(({ codes }) => codes),
    format,
    falseAlarm: falseAlarm === "off" ? undefined : falseAlarm,
  };
}

/** All that the other receivers are told: long-term statistics, and none of the offsets. */
function detectorConfig(
  space: CodeSpace,
  estimator: AckNackDetectorConfig["estimator"],
  settings: PucchSettings,
  { carrier, layout, users, ownPilots }: PucchPlan,
  noiseVariances: readonly number[],
): AckNackDetectorConfig {
  const { format, falseAlarm } = settings.pucch;
  const tolerance = offsetTolerance(settings.receiver);
  const delaysUs = users[0].propagation.taps.map(({ delayNs }) => delayNs / 1000);
  return {
    users: users.map(({ codes, powerDb, activity, propagation }) => {
      const known = { ...propagation, timingOffsetUs: 0, frequencyOffsetHz: 0 };
      return footprintOf(space, {
        codes,
        power: fromDb(powerDb),
        activity,
        statistics: assumedStatistics(known, tolerance),
        leakage: settings.channel.domain === "time" ? leakagePower(known, carrier.numerology) : 0,
      });
    }),
    estimator,
    delaySpanSeconds: [
      (Math.min(...delaysUs) - tolerance.timingToleranceUs) * 1e-6,
      (Math.max(...delaysUs) + tolerance.timingToleranceUs) * 1e-6,
    ],
    pilotShare: ownPilots ? layout.pilot.symbols.length / carrier.symbolsPerSlot : 0,
    format,
    falseAlarm: falseAlarm === "off" ? undefined : falseAlarm,
    noiseVariances,
  };
}

/** From the correlator's bins and their noise to the measured users' ACK/NACKs, at any SNR. */
export class PucchReceiver {
  readonly measuredUsers: number;
  /** A practical receiver has none. */
  readonly config: AckNackDetectorConfig | undefined;
  readonly practical: PracticalDetector | undefined;
  private readonly detector: AckNackDetector;
  private readonly noisy: Correlations;
  /** By measured user, for an ideal receiver. */
  private readonly truths: readonly Correlations[];

  constructor(
    private readonly workspace: Workspace,
    settings: PucchSettings,
    plan: PucchPlan,
    private readonly uplink: Uplink,
    private readonly noiseVariances: readonly number[],
  ) {
    this.measuredUsers = measuredAmong(settings, plan.users).length;
    this.noisy = uplink.createCorrelations();
    this.truths = tabulate(settings.receiver.estimator === "ideal" ? this.measuredUsers : 0, () =>
      uplink.createCorrelations(),
    );
    const { estimator } = settings.receiver;
    if (estimator === "practical") {
      const signalled = signalledPucch(uplink.space, settings.pucch, plan);
      this.detector = this.practical = new PracticalDetector(workspace, signalled, this.noisy);
      return;
    }
    const config = detectorConfig(uplink.space, estimator, settings, plan, noiseVariances);
    this.config = config;
    const truths = this.truths.map(({ all }) => all);
    this.detector =
      truths.length > 0
        ? new IdealDetector(uplink.space, config, this.noisy.all, truths)
        : new EnergyDetector(uplink.space, config, this.noisy.all);
  }

  /** Tells an ideal receiver the channels of the uplink's present subframe. */
  reveal(): void {
    for (let user = 0; user < this.truths.length; user++)
      this.uplink.reveal(user, this.truths[user]);
  }

  listen(signal: Correlations, noise: Correlations, point: number): void {
    const amplitude = Math.sqrt(this.noiseVariances[point]);
    this.workspace.kernels.addScaled(
      this.noisy.all.handle,
      signal.all.handle,
      noise.all.handle,
      amplitude,
    );
    this.detector.listen(point);
  }

  /** The value of the ACK/NACK bits, or DTX. */
  decide(user: number): number {
    return this.detector.decide(user);
  }
}
