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
import { RandomStream, type Seed } from "../../../phy/random-stream.js";
import type { PortGrids } from "../../../phy/subframe.js";
import { NACK } from "../../../phy/uplink/detection.js";
import { Downlink } from "../downlink/downlink.js";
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

/** The cell's channels in one subframe. */
interface Signals {
  readonly transmitter: PhichTransmitter;
  readonly pcfich: PcfichSignal | undefined;
  readonly layouts: readonly SymbolLayout[];
}

/** Downlink answers, from the cell's bits to each user's decision. */
export class AnswerPath {
  readonly plan: PhichPlan;
  readonly downlink: Downlink;
  /** By user, in the subframe that was sent last. */
  readonly bits: Bits;
  readonly answered: boolean[];
  /** The control format that was sent last, and the one that was read. */
  sentFormat = 1;
  readFormat = 1;

  private readonly answers: RandomStream;
  private readonly grants: RandomStream;
  /** By subframe. */
  private readonly signals: readonly Signals[];
  private readonly despreader: PhichDespreader;
  private readonly formats: readonly number[];
  private readonly amplitudes: readonly number[];
  /** One for the control region's size, then one for each user. */
  private readonly draws: Floats;

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    seed: Seed,
    noiseVariances: readonly number[],
    subframeStartsSeconds: readonly number[],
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
      channels: [
        {
          layoutsIn: (subframe) => this.signals[subframe].layouts,
          trafficFor: (context) => new NeighbourAnswers(context, settings, controlSizes),
        },
      ],
      seed,
      subframeStartsSeconds,
      noiseVariances,
    });
    this.despreader = new PhichDespreader(
      workspace,
      this.plan.carrier,
      this.plan.mapping,
      settings.phich.equaliser,
    );
    this.formats = controlSizes.map((_, size) => 1 + size);
    this.amplitudes = users.map(({ powerDb }) => Math.sqrt(fromDb(powerDb)));
    this.bits = workspace.bits(users.length);
    this.answered = users.map(() => false);
    this.draws = workspace.floats(1 + users.length);
  }

  /** Whether users must read the control size. */
  get indicatesSize(): boolean {
    return this.signals[0].pcfich !== undefined;
  }

  /** Answers are random, unless the first user's is given. */
  send(trial: number, subframeIndex: number, firstBit?: number): void {
    const { downlink, bits, draws } = this;
    const { users, controlSizes } = this.plan;
    const subframe = ordinarySubframe(trial + subframeIndex);
    const { transmitter, pcfich } = this.signals[subframe];
    this.answers.fillBits(bits, trial, subframeIndex);
    bits[0] = firstBit ?? bits[0];
    this.grants.fillUniform(draws, trial, subframeIndex);
    const size = drawnSize(controlSizes, draws[0]);
    this.sentFormat = 1 + size;
    for (let index = 0; index < users.length; index++) {
      const user = users[index];
      this.answered[index] =
        draws[1 + index] < user.activity && fitsControlSize(user, controlSizes[size]);
      if (!this.answered[index]) continue;
      for (const channel of user.channels)
        transmitter.add(channel, bits[index], this.amplitudes[index]);
    }
    downlink.prepare(trial, subframeIndex, subframe);
    transmitter.send(subframe, downlink.grids);
    pcfich?.send(subframe, this.sentFormat, downlink.grids);
    downlink.carry(trial, subframeIndex, subframe);
  }

  /** Writes what one user would be sent if it were alone. */
  sendAlone(index: number, subframe: number, grids: PortGrids): void {
    const { transmitter } = this.signals[subframe];
    for (const channel of this.plan.users[index].channels)
      transmitter.add(channel, this.bits[index], 1);
    transmitter.send(subframe, grids);
  }

  /** Receives a subframe that was sent, at one SNR. */
  listen(trial: number, subframeIndex: number, point: number): void {
    const subframe = ordinarySubframe(trial + subframeIndex);
    const [bands, indicator] = this.downlink.receiver.receive(subframeIndex, point);
    this.readFormat =
      this.signals[subframe].pcfich?.decode(subframe, indicator, this.formats) ?? this.sentFormat;
    this.despreader.load(subframe, bands);
  }

  /** In a region that seems too small for its CCEs, a user has no channel to read. */
  decide(index: number): number {
    const user = this.plan.users[index];
    const found = fitsControlSize(user, this.plan.controlSizes[this.readFormat - 1]);
    return found ? this.despreader.decide(user.channels) : NACK;
  }
}
