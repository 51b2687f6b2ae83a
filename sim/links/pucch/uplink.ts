import { type Channel, createChannel } from "../../../channels/channel.js";
import { WhiteNoise } from "../../../channels/noise.js";
import { meanDelayNs } from "../../../channels/profiles.js";
import { SUBFRAMES_PER_FRAME } from "../../../phy/carrier.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { tabulate } from "../../../phy/mathematics/sequences.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import type { Seed } from "../../../phy/random-stream.js";
import { Grid } from "../../../phy/subframe.js";
import { CodeSpace } from "../../../phy/uplink/code-space.js";
import { DTX } from "../../../phy/uplink/detection.js";
import { Cells, PucchCorrelator } from "../../../phy/uplink/pucch-correlator.js";
import { PucchTransmitter } from "../../../phy/uplink/pucch-signal.js";
import type { Snapshot } from "../snapshot.js";
import type { PucchPlan } from "./plan.js";
import type { PucchSettings } from "./schema.js";

const SILENCE: readonly Grid[] = [];

/** From the users' answers to the correlator's cells. All of it is linear. */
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
  private subframeIndex = 0;

  constructor(
    private readonly workspace: Workspace,
    settings: PucchSettings,
    private readonly plan: PucchPlan,
    seed: Seed,
    subframeStartsSeconds: readonly number[] = [0],
  ) {
    const { carrier, layout, users } = plan;
    const codes = users.map((user) => user.codes);
    const { domain } = settings.channel;
    this.space = new CodeSpace(
      carrier,
      layout,
      codes,
      meanDelayNs(users[0].propagation.taps) * 1e-9,
    );
    this.transmitter = new PucchTransmitter(
      workspace,
      carrier,
      layout,
      settings.pucch.format,
      codes,
    );
    this.channel = createChannel(workspace, {
      carrier,
      senders: users,
      domain,
      seed,
      subframeStartsSeconds,
    });
    this.whiteNoise = new WhiteNoise(workspace, seed);
    this.correlator = new PucchCorrelator(workspace, this.space);
    this.grids = users.map(() => [new Grid(workspace, carrier)]);
    this.sent = users.map(() => SILENCE);
    this.received = tabulate(settings.antennas.rx, () => new Grid(workspace, carrier));
  }

  createCells(): Cells {
    return new Cells(this.workspace, this.space, this.received.length);
  }

  /** Starts a trial with fresh channels. */
  draw(trial: number): void {
    this.trial = trial;
    this.channel.draw(trial);
  }

  /** Has all that follows happen in another of the trial's subframes than the first. */
  turnTo(subframeIndex: number): void {
    this.subframeIndex = subframeIndex;
  }

  /** Has a user send in the next `carry`. All others are silent. */
  send(user: number, answer: number): void {
    this.transmitter.send(user, answer, this.subframe, this.grids[user][0]);
    this.sent[user] = this.grids[user];
  }

  carry(cells: Cells): void {
    if (this.sent.every(isSilent)) return cells.all.clear();
    this.channel.carry(this.subframeIndex, this.sent, this.received);
    this.sent.fill(SILENCE);
    this.correlate(cells);
  }

  /** Of power 1. */
  drawNoise(cells: Cells): void {
    for (let antenna = 0; antenna < this.received.length; antenna++)
      this.whiteNoise.draw(
        this.trial,
        this.subframeIndex,
        antenna,
        this.received[antenna].elements,
      );
    this.correlate(cells);
  }

  /** A user's first answer through its true channel. Of the receivers, only `ideal` may use it. */
  reveal(user: number, cells: Cells): void {
    const [grid] = this.grids[user];
    this.transmitter.send(user, 0, this.subframe, grid);
    for (let antenna = 0; antenna < this.received.length; antenna++) {
      const { handle } = this.received[antenna].elements;
      this.channel.response(this.subframeIndex, user, 0, antenna, this.received[antenna]);
      this.workspace.kernels.multiplyElements(handle, handle, grid.elements.handle);
    }
    this.correlate(cells);
  }

  /** `answers` are by user. Their signals are added, each at its `powerDb`. */
  snapshot(answers: readonly number[]): Snapshot {
    const { channel, subframe, subframeIndex } = this;
    const { carrier, users } = this.plan;
    const [sum] = this.received;
    const { handle } = sum.elements;
    sum.elements.clear();
    users.forEach(({ powerDb }, user) => {
      if (answers[user] === DTX) return;
      const [grid] = this.grids[user];
      this.transmitter.send(user, answers[user], subframe, grid);
      this.workspace.kernels.addScaled(
        handle,
        handle,
        grid.elements.handle,
        Math.sqrt(fromDb(powerDb)),
      );
    });
    return { carrier, channel, subframe, subframeIndex, sent: [sum] };
  }

  private get subframe(): number {
    return (this.trial + this.subframeIndex) % SUBFRAMES_PER_FRAME;
  }

  private correlate(cells: Cells): void {
    for (let antenna = 0; antenna < this.received.length; antenna++)
      this.correlator.correlate(this.subframe, this.received[antenna], antenna, cells);
  }
}

function isSilent(grids: readonly Grid[]): boolean {
  return grids.length === 0;
}
