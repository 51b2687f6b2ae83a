import { ordinarySubframe } from "../../../phy/lte/downlink/common-signals.js";
import { PhichDespreader } from "../../../phy/lte/downlink/phich-signal.js";
import { NACK } from "../../../phy/lte/uplink/detection.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import type { Bits, Floats, Workspace } from "../../../phy/memory/workspace.js";
import type { PortGrids } from "../../../phy/ofdm/grid.js";
import { RandomStream, type Seed } from "../../../phy/random/random-stream.js";
import { Downlink } from "../shared/downlink/downlink.js";
import { drawnSize } from "./grants.js";
import { NeighbourAckNacks } from "./neighbour-ack-nacks.js";
import { fitsControlSize, type PhichPlan, planPhich } from "./plan.js";
import type { PhichSettings } from "./schema.js";
import { AckNackTransmitter } from "./transmitter.js";

/** Downlink ACK/NACKs, from the cell's bits to each user's decision. */
export class AckNackPath {
  readonly plan: PhichPlan;
  readonly downlink: Downlink;
  /** By user, in the subframe that was sent last. */
  readonly bits: Bits;
  readonly hasAckNack: boolean[];
  /** The control format that was sent last, and the one that was read. */
  sentFormat = 1;
  readFormat = 1;

  private readonly ackNacks: RandomStream;
  private readonly grants: RandomStream;
  /** By subframe. */
  private readonly transmitters: readonly AckNackTransmitter[];
  private readonly despreader: PhichDespreader;
  private readonly formats: readonly number[];
  /** One for the control region's size, then one for each user. */
  private readonly draws: Floats;

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    seed: Seed,
    noiseVariances: readonly number[],
    gridStartsSeconds: readonly number[],
  ) {
    this.plan = planPhich(settings);
    const { carriers, propagation, users, controlSizes } = this.plan;
    this.ackNacks = new RandomStream(workspace, seed, "payload");
    this.grants = new RandomStream(workspace, seed, "activity");
    this.transmitters = mapDistinct(
      carriers,
      (carrier) => new AckNackTransmitter(workspace, settings, carrier, users),
    );
    this.downlink = new Downlink(workspace, {
      settings,
      carriers,
      propagation,
      channels: [
        {
          layoutsIn: (subframe) => this.transmitters[subframe].layouts,
          trafficFor: (context) => new NeighbourAckNacks(context, settings, controlSizes),
        },
      ],
      seed,
      gridStartsSeconds,
      noiseVariances,
    });
    this.despreader = new PhichDespreader(
      workspace,
      this.plan.carrier,
      this.plan.mapping,
      settings.phich.equaliser,
    );
    this.formats = controlSizes.map((_, size) => 1 + size);
    this.bits = workspace.bits(users.length);
    this.hasAckNack = users.map(() => false);
    this.draws = workspace.floats(1 + users.length);
  }

  /** Whether users must read the control size. */
  get indicatesSize(): boolean {
    return this.transmitters[0].pcfich !== undefined;
  }

  /** The bits are random, unless the first user's is given. */
  send(trial: number, gridIndex: number, firstBit?: number): void {
    const { downlink, bits, draws } = this;
    const { users, controlSizes } = this.plan;
    const subframe = ordinarySubframe(trial + gridIndex);
    const transmitter = this.transmitters[subframe];
    this.ackNacks.fillBits(bits, trial, gridIndex);
    bits[0] = firstBit ?? bits[0];
    this.grants.fillUniform(draws, trial, gridIndex);
    const size = drawnSize(controlSizes, draws[0]);
    this.sentFormat = 1 + size;
    for (let index = 0; index < users.length; index++) {
      const user = users[index];
      this.hasAckNack[index] =
        draws[1 + index] < user.activity && fitsControlSize(user, controlSizes[size]);
      if (this.hasAckNack[index]) transmitter.add(index, bits[index]);
    }
    downlink.prepare(trial, gridIndex, subframe);
    transmitter.send(subframe, downlink.grids);
    transmitter.pcfich?.send(subframe, this.sentFormat, downlink.grids);
    downlink.carry(trial, gridIndex, subframe);
  }

  /** Writes what one user would be sent if it were alone. */
  sendAlone(index: number, subframe: number, grids: PortGrids): void {
    const transmitter = this.transmitters[subframe];
    transmitter.add(index, this.bits[index], 1);
    transmitter.send(subframe, grids);
  }

  /** Receives a subframe that was sent, at one SNR. */
  listen(trial: number, gridIndex: number, point: number): void {
    const subframe = ordinarySubframe(trial + gridIndex);
    const [bands, indicator] = this.downlink.radio.receive(gridIndex, point);
    this.readFormat =
      this.transmitters[subframe].pcfich?.decode(subframe, indicator, this.formats) ??
      this.sentFormat;
    this.despreader.load(subframe, bands);
  }

  /** In a region that seems too small for its CCEs, a user has no channel to read. */
  decide(index: number): number {
    const user = this.plan.users[index];
    const found = fitsControlSize(user, this.plan.controlSizes[this.readFormat - 1]);
    return found ? this.despreader.decide(user.channels) : NACK;
  }
}
