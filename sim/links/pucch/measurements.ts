import { leakagePower } from "../../../channels/leakage.js";
import { trueQuantities } from "../../../channels/true-quantities.js";
import type { PracticalDetector } from "../../../phy/lte/uplink/practical-detector.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { type AirQuantities, noQuantities } from "../../../phy/receiver/measured.js";
import type { Recorder } from "../../engine/batch.js";
import { recordMeasurements } from "../shared/contract/measurements.js";
import { estimationErrorIndex } from "../shared/contract/metrics.js";
import { PUCCH_METRICS } from "./metrics.js";
import type { PucchPlan } from "./plan.js";
import type { PucchSettings } from "./schema.js";
import type { Uplink } from "./uplink.js";

const ESTIMATION_ERROR = estimationErrorIndex(PUCCH_METRICS);

/** Holds what a practical receiver has measured against the truth. */
export class PucchMeasurements {
  /** By user. */
  private readonly truths: readonly AirQuantities[];
  /** The mean of what leaks between subcarriers and symbols, which is as white as noise. */
  private readonly leakage: number;
  private readonly found = noQuantities();

  constructor(
    { channel }: PucchSettings,
    private readonly plan: PucchPlan,
    private readonly uplink: Uplink,
    private readonly detector: PracticalDetector,
    private readonly noiseVariances: readonly number[],
  ) {
    const { users, carrier } = plan;
    const leakages = users.map(
      ({ propagation, powerDb, activity }) =>
        activity * fromDb(powerDb) * leakagePower(propagation, carrier.numerology),
    );
    const blocks = new Set(users.map(({ codes }) => codes[0].block)).size;
    this.truths = users.map(({ propagation }) => trueQuantities(propagation));
    this.leakage = channel.domain === "time" ? sum(leakages) / blocks : 0;
  }

  /** Of a user that sends in the subframe which the receiver has just listened to. */
  record(recorder: Recorder, point: number, user: number): void {
    const { users } = this.plan;
    const truth = this.truths[user];
    truth.disturbance = this.noiseVariances[point] + this.leakage;
    truth.frequencyShiftHz =
      this.uplink.channel.fadingOf(user).trainShiftHz + users[user].propagation.frequencyOffsetHz;
    this.detector.measure(user, this.found);
    recordMeasurements(recorder, point, ESTIMATION_ERROR, this.found, truth);
  }
}
