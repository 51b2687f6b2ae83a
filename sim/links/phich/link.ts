import { ordinarySubframe } from "../../../phy/downlink/common-signals.js";
import {
  PhichDespreader,
  phichLayout,
  PhichTransmitter,
} from "../../../phy/downlink/phich-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import type { Bits, Floats, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import type { Experiment, Recorder } from "../../engine/batch.js";
import { AnswerCounts } from "../answer-counts.js";
import { Downlink } from "../downlink/downlink.js";
import { LINK_METRICS, metricIndex } from "../metrics.js";
import type { ControlSize } from "./grants.js";
import { NeighbourAnswers } from "./neighbour-answers.js";
import { fitsControlSize, type PhichPlan, planPhich } from "./plan.js";
import type { PhichSettings } from "./schema.js";

const metric = (name: string): number => metricIndex(LINK_METRICS.phich, name);

/** Downlink ACK/NACK. A trial is one subframe, with an answer for each user that had a grant. */
export class PhichLink implements Experiment {
  private readonly plan: PhichPlan;
  private readonly answers: RandomStream;
  private readonly grants: RandomStream;
  private readonly transmitter: PhichTransmitter;
  private readonly downlink: Downlink;
  private readonly despreader: PhichDespreader;

  private readonly measuredUsers: number;
  private readonly amplitudes: readonly number[];
  /** By user. */
  private readonly bits: Bits;
  private readonly answered: boolean[];
  /** One for the control region's size, then one for each user. */
  private readonly draws: Floats;
  /** By the bit that was sent. */
  private readonly counts = [
    new AnswerCounts(metric("nackToAck"), metric("worstNackToAck")),
    new AnswerCounts(metric("ackToNack"), metric("worstAckToNack")),
  ];
  private readonly bothWays = new AnswerCounts(metric("ber"));

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    this.plan = planPhich(settings);
    const { carrier, propagation, mapping, users } = this.plan;
    this.answers = new RandomStream(workspace, seed, "payload");
    this.grants = new RandomStream(workspace, seed, "activity");
    this.transmitter = new PhichTransmitter(workspace, carrier, mapping);
    this.downlink = new Downlink(workspace, {
      settings,
      carrier,
      propagation,
      layout: phichLayout(mapping),
      trafficFor: (context) => new NeighbourAnswers(context, settings),
      seed,
      subframeStartsSeconds: [0],
      noiseVariances,
    });
    this.despreader = new PhichDespreader(workspace, carrier, mapping, settings.phich.equaliser);
    this.measuredUsers = settings.measure === "first" ? 1 : users.length;
    this.amplitudes = users.map(({ powerDb }) => Math.sqrt(fromDb(powerDb)));
    this.bits = workspace.bits(users.length);
    this.answered = users.map(() => false);
    this.draws = workspace.floats(1 + users.length);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const { downlink, despreader, bits } = this;
    const subframe = ordinarySubframe(trial);
    this.drawAnswers(trial);
    downlink.draw(trial);
    downlink.prepare(trial, 0, subframe);
    this.transmitter.send(subframe, downlink.grids);
    downlink.carry(trial, 0, subframe);
    for (const point of points) {
      despreader.load(subframe, downlink.receive(0, point));
      for (let user = 0; user < this.measuredUsers; user++) {
        if (!this.answered[user]) continue;
        const errors = despreader.decide(this.plan.users[user].channels) ^ bits[user];
        this.counts[bits[user]].count(recorder, point, user, errors, 1);
        this.bothWays.count(recorder, point, user, errors, 1);
      }
      for (const counts of this.counts) counts.flush(recorder, point);
      this.bothWays.flush(recorder, point);
    }
  }

  private drawAnswers(trial: number): void {
    const { users } = this.plan;
    this.answers.fillBits(this.bits, trial);
    this.grants.fillUniform(this.draws, trial);
    const size = this.controlSizeAt(this.draws[0]);
    for (let index = 0; index < users.length; index++) {
      const user = users[index];
      this.answered[index] = this.draws[1 + index] < user.activity && fitsControlSize(user, size);
      if (!this.answered[index]) continue;
      for (const channel of user.channels)
        this.transmitter.add(channel, this.bits[index], this.amplitudes[index]);
    }
  }

  private controlSizeAt(draw: number): ControlSize {
    const { controlSizes } = this.plan;
    let size = 0;
    for (
      let left = draw;
      size < controlSizes.length - 1 && left >= controlSizes[size].probability;
      size++
    )
      left -= controlSizes[size].probability;
    return controlSizes[size];
  }
}
