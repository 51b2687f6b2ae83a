import { planWindows } from "../../../phy/lte/uplink/delay-windows.js";
import { DTX } from "../../../phy/lte/uplink/detection.js";
import type { Correlations } from "../../../phy/lte/uplink/pucch-correlator.js";
import { ACK_BITS } from "../../../phy/lte/uplink/pucch-signal.js";
import type { Floats, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random/random-stream.js";
import type { Recorder } from "../../engine/batch.js";
import { MEASURED_TRIALS } from "../shared/contract/measurements.js";
import { metricIndex } from "../shared/contract/metrics.js";
import { RateCounts } from "../shared/contract/rate-counts.js";
import type { RadioLink, Snapshot } from "../shared/contract/snapshot.js";
import { NoiseAverage, NOISES, RareDraws } from "../shared/radio/rare-sampling.js";
import { PucchMeasurements } from "./measurements.js";
import { PUCCH_METRICS } from "./metrics.js";
import { planPucch } from "./plan.js";
import { RareUplink } from "./rare.js";
import { PucchReceiver } from "./receiver.js";
import type { PucchSettings } from "./schema.js";
import { Uplink } from "./uplink.js";

const metric = (name: string): number => metricIndex(PUCCH_METRICS, name);

/** The ACKs among a user's one or two ACK/NACK bits. */
function ones(bits: number): number {
  return (bits & 1) + (bits >> 1);
}

/**
 * Uplink ACK/NACK. A trial is one subframe. So that silence is tried at any activity, the measured
 * users take turns: the subframe is also received as it is without that user.
 */
export class PucchLink implements RadioLink {
  private readonly activities: readonly number[];
  private readonly ackNackBits: number;
  private readonly stream: RandomStream;
  private readonly uplink: Uplink;
  private readonly receiver: PucchReceiver;
  private readonly measurements: PucchMeasurements | undefined;
  /** With `sampling: rare`. Its users are the measured ones. */
  private readonly rare: { draws: RareDraws; users: readonly RareUplink[] } | undefined;
  /** The trial's, and that of the reception in which its user is silent. */
  private weight = 1;
  private silentWeight = 1;
  private readonly average = new NoiseAverage();

  /** Two uniform values for each user: for its activity, and for its ACK/NACK. */
  private readonly draws: Floats;
  /** By user: what it sends, or DTX. */
  private readonly ackNacks: number[];
  /** All users but the one whose turn it is, and all. */
  private readonly others: Correlations;
  private readonly everyone: Correlations;
  private readonly noise: Correlations;

  private readonly ackMissed = new RateCounts(metric("ackMissed"), metric("worstAckMissed"));
  private readonly nackToAck = new RateCounts(metric("nackToAck"), metric("worstNackToAck"));
  private readonly dtxToAck = new RateCounts(metric("dtxToAck"), metric("worstDtxToAck"));

  constructor(
    private readonly workspace: Workspace,
    settings: PucchSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    const plan = planPucch(settings);
    const uplink = new Uplink(workspace, settings, plan, seed);
    this.activities = plan.users.map(({ activity }) => activity);
    this.ackNackBits = ACK_BITS[settings.pucch.format];
    this.stream = new RandomStream(workspace, seed, "payload");
    this.uplink = uplink;
    this.draws = workspace.floats(2 * plan.users.length);
    this.ackNacks = plan.users.map(() => DTX);
    this.others = uplink.createCorrelations();
    this.everyone = uplink.createCorrelations();
    this.noise = uplink.createCorrelations();
    this.receiver = new PucchReceiver(workspace, settings, plan, uplink, noiseVariances);
    const { config, practical, measuredUsers } = this.receiver;
    this.measurements =
      practical && new PucchMeasurements(settings, plan, uplink, practical, noiseVariances);
    if (settings.sampling !== "rare" || !config) return;
    const truth = uplink.createCorrelations();
    const users = planWindows(uplink.space, config)
      .slice(0, measuredUsers)
      .map((window, user) => new RareUplink(uplink, user, config, window, truth));
    this.rare = { draws: new RareDraws(workspace, seed, measuredUsers), users };
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    this.uplink.draw(trial);
    if (this.rare) return this.runRareTrial(trial, points, recorder, this.rare);
    const silenced = trial % this.receiver.measuredUsers;
    this.transmit(trial, silenced);
    this.uplink.drawNoise(this.noise);
    this.receive(points, recorder, silenced, trial < MEASURED_TRIALS);
  }

  snapshot(trial: number): Snapshot {
    this.uplink.draw(trial);
    this.transmit(trial, 0);
    return this.uplink.snapshot(this.ackNacks);
  }

  private runRareTrial(
    trial: number,
    points: readonly number[],
    recorder: Recorder,
    { draws, users }: NonNullable<PucchLink["rare"]>,
  ): void {
    draws.start(trial);
    const own = users[draws.user];
    const fadeWeight = own.deepenFades(draws.fadeChoice);
    this.transmit(trial, draws.user);
    own.aim(this.ackNacks[draws.user]);
    for (let noise = 0; noise < NOISES; noise++) {
      // The correlator keeps noise white, so it can be drawn on the bins.
      draws.fillNoise(this.noise.all, noise);
      const noiseWeight = own.pushNoise(this.noise, draws.noiseChoice(noise));
      this.weight = fadeWeight * noiseWeight;
      // Only an ideal receiver knows a silent user's fading.
      this.silentWeight = own.isIdeal ? this.weight : noiseWeight;
      this.average.moveTo(noise);
      this.receive(points, this.average, draws.user);
    }
    this.average.flush(recorder);
  }

  private receive(
    points: readonly number[],
    recorder: Recorder,
    silenced: number,
    isMeasured = false,
  ): void {
    const { receiver, noise, rare } = this;
    for (const point of points) {
      receiver.listen(this.everyone, noise, point);
      for (let user = 0; user < receiver.measuredUsers; user++)
        if (!rare || user === silenced) this.count(recorder, point, user, this.ackNacks[user]);
      if (this.ackNacks[silenced] !== DTX) {
        if (isMeasured) this.measurements?.record(recorder, point, silenced);
        receiver.listen(this.others, noise, point);
        this.count(recorder, point, silenced, DTX);
      }
      this.ackMissed.flush(recorder, point);
      this.nackToAck.flush(recorder, point);
      this.dtxToAck.flush(recorder, point);
    }
  }

  private transmit(trial: number, silenced: number): void {
    const { uplink, ackNacks, draws, everyone, others } = this;
    this.stream.fillUniform(draws, trial);
    for (let user = 0; user < ackNacks.length; user++) {
      const active = draws[2 * user] < this.activities[user];
      ackNacks[user] = active ? Math.floor(draws[2 * user + 1] * 2 ** this.ackNackBits) : DTX;
      if (active && user !== silenced) uplink.send(user, ackNacks[user]);
    }
    uplink.carry(others);
    if (ackNacks[silenced] !== DTX) uplink.send(silenced, ackNacks[silenced]);
    uplink.carry(everyone);
    this.workspace.kernels.addScaled(
      everyone.all.handle,
      everyone.all.handle,
      others.all.handle,
      1,
    );
    this.receiver.reveal();
  }

  /** Rates are by bit (TS 36.104 8.3.1, 8.3.2), and a decision of DTX holds no ACK. */
  private count(recorder: Recorder, point: number, user: number, sent: number): void {
    const { ackNackBits } = this;
    const weight = sent === DTX ? this.silentWeight : this.weight;
    const decision = this.receiver.decide(user);
    const acks = decision === DTX ? 0 : decision;
    if (sent === DTX) {
      // Plain sampling silences an active user only in its turn. A rare trial is always its turn.
      const share = this.rare && this.ackNacks[user] !== DTX ? 1 / this.receiver.measuredUsers : 1;
      const errors = share * weight * ones(acks);
      return this.dtxToAck.count(recorder, point, user, errors, share * ackNackBits);
    }
    this.ackMissed.count(recorder, point, user, weight * ones(sent & ~acks), ones(sent));
    this.nackToAck.count(
      recorder,
      point,
      user,
      weight * ones(acks & ~sent),
      ackNackBits - ones(sent),
    );
  }
}
