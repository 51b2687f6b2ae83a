import { type Channel, createChannel } from "../../../channels/channel.js";
import { WhiteNoise } from "../../../channels/noise.js";
import { meanDelayNs } from "../../../channels/profiles.js";
import { lteNumerology, SUBFRAMES_PER_FRAME } from "../../../phy/lte/frame/numerology.js";
import { CodeSpace } from "../../../phy/lte/uplink/code-space.js";
import { DTX } from "../../../phy/lte/uplink/detection.js";
import { ASSUMED_DELAY_US } from "../../../phy/lte/uplink/practical-detector.js";
import { Correlations, PucchCorrelator } from "../../../phy/lte/uplink/pucch-correlator.js";
import type { PucchTransmitter } from "../../../phy/lte/uplink/pucch-signal.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { Grid } from "../../../phy/ofdm/grid.js";
import type { Seed } from "../../../phy/random/random-stream.js";
import type { Snapshot } from "../shared/contract/snapshot.js";
import type { PucchPlan } from "./plan.js";
import type { PucchSettings } from "./schema.js";
import { pucchTransmitter } from "./transmitter.js";

const SILENCE: readonly Grid[] = [];

/** From the users' ACK/NACKs to the correlator's bins. All of it is linear. */
export class Uplink {
  readonly space: CodeSpace;
  readonly channel: Channel;
  private readonly transmitter: PucchTransmitter;
  private readonly whiteNoise: WhiteNoise;
  private readonly correlator: PucchCorrelator;

  /** By user: its one grid, and that or nothing. */
  private readonly grids: readonly (readonly Grid[])[];
  private readonly sent: (readonly Grid[])[];
  private readonly received: readonly Grid[];
  private trial = 0;
  private gridIndex = 0;

  constructor(
    private readonly workspace: Workspace,
    settings: PucchSettings,
    private readonly plan: PucchPlan,
    seed: Seed,
    gridStartsSeconds: readonly number[] = [0],
  ) {
    const { carrier, layout, users } = plan;
    const codes = users.map((user) => user.codes);
    const { domain } = settings.channel;
    // A practical receiver has to find the profile's centre itself.
    const centreNs =
      settings.receiver.estimator === "practical"
        ? 1000 * ASSUMED_DELAY_US
        : meanDelayNs(users[0].propagation.taps);
    this.space = new CodeSpace(carrier, layout, codes, centreNs * 1e-9);
    this.transmitter = pucchTransmitter(workspace, settings, plan);
    this.channel = createChannel(workspace, {
      numerology: carrier.numerology,
      senders: users,
      domain,
      seed,
      gridStartsSeconds,
    });
    this.whiteNoise = new WhiteNoise(workspace, seed);
    this.correlator = new PucchCorrelator(workspace, this.space);
    this.grids = users.map(() => [new Grid(workspace, carrier.numerology)]);
    this.sent = users.map(() => SILENCE);
    this.received = tabulate(settings.antennas.rx, () => new Grid(workspace, carrier.numerology));
  }

  createCorrelations(): Correlations {
    return new Correlations(this.workspace, this.space, this.received.length);
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    this.trial = trial;
    this.channel.draw(trial);
  }

  /** Has all that follows happen in another of the trial's subframes than the first. */
  moveTo(gridIndex: number): void {
    this.gridIndex = gridIndex;
  }

  /** Has a user send in the next `carry`. All others are silent. */
  send(user: number, ackNack: number): void {
    this.transmitter.send(user, ackNack, this.subframe, this.grids[user][0]);
    this.sent[user] = this.grids[user];
  }

  carry(bins: Correlations): void {
    if (this.sent.every(isSilent)) return bins.all.clear();
    this.channel.carry(this.gridIndex, this.sent, this.received);
    this.sent.fill(SILENCE);
    this.correlate(bins);
  }

  /** Of power 1. */
  drawNoise(bins: Correlations): void {
    for (let antenna = 0; antenna < this.received.length; antenna++)
      this.whiteNoise.draw(this.trial, this.gridIndex, antenna, this.received[antenna].elements);
    this.correlate(bins);
  }

  /** A user's ACK/NACK symbol 0 through its true channel. Of the receivers, only `ideal` may use it. */
  reveal(user: number, bins: Correlations): void {
    const [grid] = this.grids[user];
    this.transmitter.send(user, 0, this.subframe, grid);
    for (let antenna = 0; antenna < this.received.length; antenna++) {
      const { handle } = this.received[antenna].elements;
      this.channel.response(this.gridIndex, user, 0, antenna, this.received[antenna]);
      this.workspace.kernels.multiplyElements(handle, handle, grid.elements.handle);
    }
    this.correlate(bins);
  }

  /** `ackNacks` are by user. Their signals are added, each at its `powerDb`. */
  snapshot(ackNacks: readonly number[]): Snapshot {
    const { channel, subframe, gridIndex } = this;
    const { carrier, users } = this.plan;
    const [sum] = this.received;
    const { handle } = sum.elements;
    sum.elements.clear();
    users.forEach(({ powerDb }, user) => {
      if (ackNacks[user] === DTX) return;
      const [grid] = this.grids[user];
      this.transmitter.send(user, ackNacks[user], subframe, grid);
      this.workspace.kernels.addScaled(
        handle,
        handle,
        grid.elements.handle,
        Math.sqrt(fromDb(powerDb)),
      );
    });
    const [numerology, wholeBand] = [carrier.numerology, lteNumerology(carrier)];
    return { numerology, wholeBand, channel, subframe, gridIndex, sent: [sum] };
  }

  private get subframe(): number {
    return (this.trial + this.gridIndex) % SUBFRAMES_PER_FRAME;
  }

  private correlate(bins: Correlations): void {
    for (let antenna = 0; antenna < this.received.length; antenna++)
      this.correlator.correlate(this.subframe, this.received[antenna], antenna, bins);
  }
}

function isSilent(grids: readonly Grid[]): boolean {
  return grids.length === 0;
}
