import { assumedStatistics, leakagePower } from "../../../channels/statistics.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { Floats, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import type { CodeSpace } from "../../../phy/uplink/code-space.js";
import { type Detector, type DetectorConfig, DTX } from "../../../phy/uplink/detection.js";
import { EnergyDetector } from "../../../phy/uplink/energy-detector.js";
import { footprintOf } from "../../../phy/uplink/footprints.js";
import { IdealDetector } from "../../../phy/uplink/ideal-detector.js";
import type { Cells } from "../../../phy/uplink/pucch-correlator.js";
import { ACK_BITS } from "../../../phy/uplink/pucch-signal.js";
import type { Experiment, Recorder } from "../../engine/batch.js";
import { AnswerCounts } from "../answer-counts.js";
import { LINK_METRICS, metricIndex } from "../metrics.js";
import { offsetTolerance } from "../radio.js";
import { type PucchPlan, planPucch } from "./plan.js";
import type { PucchSettings } from "./schema.js";
import { Uplink } from "./uplink.js";

const metric = (name: string): number => metricIndex(LINK_METRICS.pucch, name);

/** The ACKs among an answer's one or two bits. */
function ones(bits: number): number {
  return (bits & 1) + (bits >> 1);
}

/** All that the receiver is told: long-term statistics, and none of the offsets. */
function detectorConfig(
  space: CodeSpace,
  settings: PucchSettings,
  { carrier, layout, users, ownPilots }: PucchPlan,
  noiseVariances: readonly number[],
): DetectorConfig {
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
        leakage: settings.channel.domain === "time" ? leakagePower(known, carrier) : 0,
      });
    }),
    estimator: settings.receiver.estimator,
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

/**
 * Uplink ACK/NACK. A trial is one subframe. So that silence is tried at any activity, the measured
 * users take turns: the subframe is also received as it is without that user.
 */
export class PucchLink implements Experiment {
  private readonly activities: readonly number[];
  private readonly measuredUsers: number;
  private readonly answerBits: number;
  private readonly stream: RandomStream;
  private readonly uplink: Uplink;
  private readonly detector: Detector;

  /** For each user, one for its activity and one for its answer. */
  private readonly draws: Floats;
  /** By user: what it sends, or DTX. */
  private readonly answers: number[];
  /** All users but the one whose turn it is, and all. */
  private readonly others: Cells;
  private readonly everyone: Cells;
  private readonly noise: Cells;
  private readonly noisy: Cells;
  /** By measured user, for an ideal receiver. */
  private readonly truths: readonly Cells[];

  private readonly ackMissed = new AnswerCounts(metric("ackMissed"), metric("worstAckMissed"));
  private readonly nackToAck = new AnswerCounts(metric("nackToAck"), metric("worstNackToAck"));
  private readonly dtxToAck = new AnswerCounts(metric("dtxToAck"), metric("worstDtxToAck"));

  constructor(
    private readonly workspace: Workspace,
    settings: PucchSettings,
    seed: number,
    private readonly noiseVariances: readonly number[],
  ) {
    const plan = planPucch(settings);
    const uplink = new Uplink(workspace, settings, plan, seed);
    this.activities = plan.users.map(({ activity }) => activity);
    this.measuredUsers = settings.measure === "first" ? 1 : plan.users.length;
    this.answerBits = ACK_BITS[settings.pucch.format];
    this.stream = new RandomStream(workspace, seed, "payload");
    this.uplink = uplink;
    this.draws = workspace.floats(2 * plan.users.length);
    this.answers = plan.users.map(() => DTX);
    this.others = uplink.createCells();
    this.everyone = uplink.createCells();
    this.noise = uplink.createCells();
    this.noisy = uplink.createCells();
    this.truths = tabulate(settings.receiver.estimator === "ideal" ? this.measuredUsers : 0, () =>
      uplink.createCells(),
    );
    const config = detectorConfig(uplink.space, settings, plan, noiseVariances);
    const truths = this.truths.map(({ all }) => all);
    this.detector =
      truths.length > 0
        ? new IdealDetector(uplink.space, config, this.noisy.all, truths)
        : new EnergyDetector(uplink.space, config, this.noisy.all);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const turn = trial % this.measuredUsers;
    this.transmit(trial, turn);
    for (const point of points) {
      this.listen(this.everyone, point);
      for (let user = 0; user < this.measuredUsers; user++)
        this.count(recorder, point, user, this.answers[user]);
      if (this.answers[turn] !== DTX) {
        this.listen(this.others, point);
        this.count(recorder, point, turn, DTX);
      }
      this.ackMissed.flush(recorder, point);
      this.nackToAck.flush(recorder, point);
      this.dtxToAck.flush(recorder, point);
    }
  }

  private transmit(trial: number, turn: number): void {
    const { uplink, answers, draws, everyone, others } = this;
    this.stream.fillUniform(draws, trial);
    uplink.draw(trial);
    for (let user = 0; user < answers.length; user++) {
      const active = draws[2 * user] < this.activities[user];
      answers[user] = active ? Math.floor(draws[2 * user + 1] * 2 ** this.answerBits) : DTX;
      if (active && user !== turn) uplink.send(user, answers[user]);
    }
    uplink.carry(others);
    if (answers[turn] !== DTX) uplink.send(turn, answers[turn]);
    uplink.carry(everyone);
    this.workspace.kernels.addScaled(
      everyone.all.handle,
      everyone.all.handle,
      others.all.handle,
      1,
    );
    uplink.drawNoise(this.noise);
    for (let user = 0; user < this.truths.length; user++) uplink.reveal(user, this.truths[user]);
  }

  private listen(signal: Cells, point: number): void {
    const amplitude = Math.sqrt(this.noiseVariances[point]);
    this.workspace.kernels.addScaled(
      this.noisy.all.handle,
      signal.all.handle,
      this.noise.all.handle,
      amplitude,
    );
    this.detector.listen(point);
  }

  /** Rates are by bit (TS 36.104 8.3.1, 8.3.2), and a decision of DTX holds no ACK. */
  private count(recorder: Recorder, point: number, user: number, sent: number): void {
    const { answerBits } = this;
    const decision = this.detector.decide(user);
    const acks = decision === DTX ? 0 : decision;
    if (sent === DTX) return this.dtxToAck.count(recorder, point, user, ones(acks), answerBits);
    this.ackMissed.count(recorder, point, user, ones(sent & ~acks), ones(sent));
    this.nackToAck.count(recorder, point, user, ones(acks & ~sent), answerBits - ones(sent));
  }
}
