import type { Floats, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import { planWindows } from "../../../phy/uplink/delay-windows.js";
import { DTX } from "../../../phy/uplink/detection.js";
import type { Cells } from "../../../phy/uplink/pucch-correlator.js";
import { ACK_BITS } from "../../../phy/uplink/pucch-signal.js";
import type { Recorder } from "../../engine/batch.js";
import type { RadioLink, Snapshot } from "../snapshot.js";
import { RateCounts } from "../rate-counts.js";
import { NoiseAverage, NOISES, RareDraws } from "../importance.js";
import { LINK_METRICS, metricIndex } from "../metrics.js";
import { planPucch } from "./plan.js";
import { RareUplink } from "./rare.js";
import { PucchReceiver } from "./receiver.js";
import type { PucchSettings } from "./schema.js";
import { Uplink } from "./uplink.js";

const metric = (name: string): number => metricIndex(LINK_METRICS.pucch, name);

/** The ACKs among an answer's one or two bits. */
function ones(bits: number): number {
  return (bits & 1) + (bits >> 1);
}

/**
 * Uplink ACK/NACK. A trial is one subframe. So that silence is tried at any activity, the measured
 * users take turns: the subframe is also received as it is without that user.
 */
export class PucchLink implements RadioLink {
  private readonly activities: readonly number[];
  private readonly answerBits: number;
  private readonly stream: RandomStream;
  private readonly uplink: Uplink;
  private readonly receiver: PucchReceiver;
  /** With `sampling: rare`. Its users are the measured ones. */
  private readonly rare: { draws: RareDraws; users: readonly RareUplink[] } | undefined;
  /** The trial's, and that of the reception in which its user is silent. */
  private weight = 1;
  private silentWeight = 1;
  private readonly average = new NoiseAverage();

  /** For each user, one for its activity and one for its answer. */
  private readonly draws: Floats;
  /** By user: what it sends, or DTX. */
  private readonly answers: number[];
  /** All users but the one whose turn it is, and all. */
  private readonly others: Cells;
  private readonly everyone: Cells;
  private readonly noise: Cells;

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
    this.answerBits = ACK_BITS[settings.pucch.format];
    this.stream = new RandomStream(workspace, seed, "payload");
    this.uplink = uplink;
    this.draws = workspace.floats(2 * plan.users.length);
    this.answers = plan.users.map(() => DTX);
    this.others = uplink.createCells();
    this.everyone = uplink.createCells();
    this.noise = uplink.createCells();
    this.receiver = new PucchReceiver(workspace, settings, plan, uplink, noiseVariances);
    if (settings.sampling !== "rare") return;
    const { config, measuredUsers } = this.receiver;
    const truth = uplink.createCells();
    const users = planWindows(uplink.space, config)
      .slice(0, measuredUsers)
      .map((window, user) => new RareUplink(uplink, user, config, window, truth));
    this.rare = { draws: new RareDraws(workspace, seed, measuredUsers), users };
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    this.uplink.draw(trial);
    if (this.rare) return this.runRareTrial(trial, points, recorder, this.rare);
    const turn = trial % this.receiver.measuredUsers;
    this.transmit(trial, turn);
    this.uplink.drawNoise(this.noise);
    this.receive(points, recorder, turn);
  }

  snapshot(trial: number): Snapshot {
    this.uplink.draw(trial);
    this.transmit(trial, 0);
    return this.uplink.snapshot(this.answers);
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
    own.aim(this.answers[draws.user]);
    for (let noise = 0; noise < NOISES; noise++) {
      // The correlator keeps noise white, so it can be drawn on the cells.
      draws.fillNoise(this.noise.all, noise);
      const noiseWeight = own.pushNoise(this.noise, draws.noiseChoice(noise));
      this.weight = fadeWeight * noiseWeight;
      // Only an ideal receiver knows a silent user's fading.
      this.silentWeight = own.isIdeal ? this.weight : noiseWeight;
      this.average.turnTo(noise);
      this.receive(points, this.average, draws.user);
    }
    this.average.flush(recorder);
  }

  private receive(points: readonly number[], recorder: Recorder, turn: number): void {
    const { receiver, noise, rare } = this;
    for (const point of points) {
      receiver.listen(this.everyone, noise, point);
      for (let user = 0; user < receiver.measuredUsers; user++)
        if (!rare || user === turn) this.count(recorder, point, user, this.answers[user]);
      if (this.answers[turn] !== DTX) {
        receiver.listen(this.others, noise, point);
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
    this.receiver.reveal();
  }

  /** Rates are by bit (TS 36.104 8.3.1, 8.3.2), and a decision of DTX holds no ACK. */
  private count(recorder: Recorder, point: number, user: number, sent: number): void {
    const { answerBits } = this;
    const weight = sent === DTX ? this.silentWeight : this.weight;
    const decision = this.receiver.decide(user);
    const acks = decision === DTX ? 0 : decision;
    if (sent === DTX) {
      // Plain sampling silences an active user only in its turn. A rare trial is always its turn.
      const share = this.rare && this.answers[user] !== DTX ? 1 / this.receiver.measuredUsers : 1;
      const errors = share * weight * ones(acks);
      return this.dtxToAck.count(recorder, point, user, errors, share * answerBits);
    }
    this.ackMissed.count(recorder, point, user, weight * ones(sent & ~acks), ones(sent));
    this.nackToAck.count(
      recorder,
      point,
      user,
      weight * ones(acks & ~sent),
      answerBits - ones(sent),
    );
  }
}
