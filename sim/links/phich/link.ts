import { ordinarySubframe } from "../../../phy/downlink/common-signals.js";
import { PcfichSignal } from "../../../phy/downlink/pcfich-signal.js";
import {
  PhichDespreader,
  phichLayout,
  PhichTransmitter,
} from "../../../phy/downlink/phich-signal.js";
import type { SymbolLayout } from "../../../phy/downlink/transmit-diversity.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import type { Bits, Floats, Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import type { Experiment, Recorder } from "../../engine/batch.js";
import { AnswerCounts } from "../answer-counts.js";
import { Downlink } from "../downlink/downlink.js";
import { estimationErrorIndex, LINK_METRICS, metricIndex } from "../metrics.js";
import { drawnSize } from "./grants.js";
import { NeighbourAnswers } from "./neighbour-answers.js";
import {
  fitsControlSize,
  phichMapping,
  type PhichPlan,
  planPhich,
  sizeIndicatorElements,
} from "./plan.js";
import type { PhichSettings } from "./schema.js";

const metric = (name: string): number => metricIndex(LINK_METRICS.phich, name);
const PCFICH_ERROR = metric("pcfichError");
const ESTIMATION_ERROR = estimationErrorIndex(LINK_METRICS.phich);
const NACK = 0;

/** The cell's channels in one subframe. */
interface Signals {
  readonly transmitter: PhichTransmitter;
  readonly pcfich: PcfichSignal | undefined;
  readonly layouts: readonly SymbolLayout[];
}

/** Downlink ACK/NACK. A trial is one subframe, with an answer for each user that had a grant. */
export class PhichLink implements Experiment {
  private readonly plan: PhichPlan;
  private readonly answers: RandomStream;
  private readonly grants: RandomStream;
  /** By subframe. */
  private readonly signals: readonly Signals[];
  private readonly downlink: Downlink;
  private readonly despreader: PhichDespreader;

  private readonly formats: readonly number[];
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
    const { cell, propagation, users, controlSizes } = this.plan;
    this.answers = new RandomStream(workspace, seed, "payload");
    this.grants = new RandomStream(workspace, seed, "activity");
    this.signals = mapDistinct(cell, (carrier) => {
      const mapping = phichMapping(settings, carrier);
      const elements = sizeIndicatorElements(settings, carrier, mapping);
      return {
        transmitter: new PhichTransmitter(workspace, carrier, mapping),
        pcfich: elements.length > 0 ? new PcfichSignal(workspace, carrier, elements) : undefined,
        layouts: [phichLayout(mapping), { elements }],
      };
    });
    this.downlink = new Downlink(workspace, {
      settings,
      cell,
      propagation,
      layoutsIn: (subframe) => this.signals[subframe].layouts,
      trafficFor: (context) => new NeighbourAnswers(context, settings, controlSizes),
      seed,
      subframeStartsSeconds: [0],
      noiseVariances,
    });
    const { carrier, mapping } = this.plan;
    this.despreader = new PhichDespreader(workspace, carrier, mapping, settings.phich.equaliser);
    this.formats = controlSizes.map((_, size) => 1 + size);
    this.measuredUsers = settings.measure === "first" ? 1 : users.length;
    this.amplitudes = users.map(({ powerDb }) => Math.sqrt(fromDb(powerDb)));
    this.bits = workspace.bits(users.length);
    this.answered = users.map(() => false);
    this.draws = workspace.floats(1 + users.length);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const { downlink, despreader, bits } = this;
    const { users, controlSizes } = this.plan;
    const subframe = ordinarySubframe(trial);
    const { transmitter, pcfich } = this.signals[subframe];
    const format = this.drawAnswers(trial, transmitter);
    downlink.draw(trial);
    downlink.prepare(trial, 0, subframe);
    transmitter.send(subframe, downlink.grids);
    pcfich?.send(subframe, format, downlink.grids);
    downlink.carry(trial, 0, subframe);
    for (const point of points) {
      const combined = downlink.receive(0, point);
      const decodedFormat = pcfich?.decode(subframe, combined, this.formats) ?? format;
      despreader.load(subframe, combined);
      for (let user = 0; user < this.measuredUsers; user++) {
        if (!this.answered[user]) continue;
        // In a region that seems too small for its CCEs, a user has no channel to read.
        const found = fitsControlSize(users[user], controlSizes[decodedFormat - 1]);
        const errors = (found ? despreader.decide(users[user].channels) : NACK) ^ bits[user];
        this.counts[bits[user]].count(recorder, point, user, errors, 1);
        this.bothWays.count(recorder, point, user, errors, 1);
      }
      for (const counts of this.counts) counts.flush(recorder, point);
      this.bothWays.flush(recorder, point);
      if (pcfich) recorder.record(point, PCFICH_ERROR, decodedFormat === format ? 0 : 1, 1);
      downlink.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);
    }
  }

  /** Returns the format indicator of the control size that was drawn. */
  private drawAnswers(trial: number, transmitter: PhichTransmitter): number {
    const { users, controlSizes } = this.plan;
    this.answers.fillBits(this.bits, trial);
    this.grants.fillUniform(this.draws, trial);
    const size = drawnSize(controlSizes, this.draws[0]);
    for (let index = 0; index < users.length; index++) {
      const user = users[index];
      this.answered[index] =
        this.draws[1 + index] < user.activity && fitsControlSize(user, controlSizes[size]);
      if (!this.answered[index]) continue;
      for (const channel of user.channels)
        transmitter.add(channel, this.bits[index], this.amplitudes[index]);
    }
    return 1 + size;
  }
}
