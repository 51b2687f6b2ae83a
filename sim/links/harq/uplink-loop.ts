import { ordinarySubframe } from "../../../phy/lte/downlink/common-signals.js";
import type { Allocation } from "../../../phy/lte/frame/carrier.js";
import { ACK, NACK } from "../../../phy/lte/uplink/detection.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { puschTransfer } from "../pusch/path.js";
import type { Observer } from "../shared/contract/observation.js";
import type { RadioLink, Snapshot } from "../shared/contract/snapshot.js";
import type { Transfer } from "../shared/data/transfer.js";
import { Downlink } from "../shared/downlink/downlink.js";
import { type Feedback, PhichFeedback, type ReturnConfig, returnConfig } from "./feedback.js";
import { BlockHistory } from "./history.js";
import { grantRuns, phichLeg, puschLeg } from "./legs.js";
import { LoopGrant, type ReadGrant } from "./loop-grant.js";
import type { HarqSettings } from "./schema.js";

/** The data follows 4 ms after its grant. */
const FIRST_DELAY_MS = 5;

/** The loop's downlink: one grant, and an ACK/NACK for each transmission. */
class Control {
  private readonly loopGrant: LoopGrant;
  private readonly downlink: Downlink;
  private readonly byCces: boolean;
  /** By the grant's subframe. */
  private readonly ackNacks: readonly Feedback[];

  constructor(
    workspace: Workspace,
    settings: HarqSettings,
    allocation: Allocation,
    back: ReturnConfig,
  ) {
    this.loopGrant = new LoopGrant(workspace, settings, allocation, back.seed);
    const { plan } = this.loopGrant;
    const runs = grantRuns(plan);
    this.downlink = new Downlink(workspace, {
      ...plan,
      ...back,
      settings,
      channels: [this.loopGrant],
      gridStartsSeconds: [0],
    });
    this.byCces = settings.phich?.association === "cce";
    this.ackNacks = mapDistinct(
      runs.map(({ first }) => (this.byCces ? first : 0)),
      (_, subframe) =>
        new PhichFeedback(workspace, phichLeg(settings, allocation, runs[subframe]), back),
    );
  }

  sendGrant(trial: number, version: number): void {
    const { downlink } = this;
    const subframe = ordinarySubframe(trial);
    downlink.radio.air.draw(trial);
    downlink.prepare(trial, 0, subframe);
    this.loopGrant.sendGrant(trial, 0, subframe, version, downlink.grids);
    downlink.carry(trial, 0, subframe);
  }

  readGrant(trial: number, point: number): ReadGrant | undefined {
    const [symbols, indicator] = this.downlink.radio.receive(0, point);
    return this.loopGrant.read(ordinarySubframe(trial), symbols, indicator);
  }

  /** A user that is wrong about its CCEs finds no ACK/NACK of its own. */
  pass(trial: number, attempt: number, ackNack: number, point: number, grant: ReadGrant): number {
    if (this.byCces && !grant.atOwnStart) return NACK;
    return this.ackNacks[ordinarySubframe(trial)].pass(trial, attempt, ackNack, point);
  }
}

/**
 * Grant → data → CRC → downlink ACK/NACK → retransmission without a new grant. A trial is one
 * transport block.
 */
export class UplinkLoop implements RadioLink {
  private readonly transfer: Transfer;
  private readonly history: BlockHistory;
  /** With ideal feedback there is none. */
  private readonly control: Control | undefined;

  constructor(
    workspace: Workspace,
    settings: HarqSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    this.transfer = puschTransfer(workspace, puschLeg(settings), seed, noiseVariances);
    const {
      allocation,
      redundancyVersions: { length: attempts },
    } = this.transfer.plan;
    this.history = new BlockHistory(attempts, FIRST_DELAY_MS);
    if (settings.harq.feedback === "real")
      this.control = new Control(
        workspace,
        settings,
        allocation,
        returnConfig(settings, seed, attempts, noiseVariances),
      );
  }

  runTrial(trial: number, points: readonly number[], recorder: Observer): void {
    this.transfer.draw(trial);
    this.control?.sendGrant(trial, this.transfer.plan.redundancyVersions[0]);
    for (const point of points)
      this.history.record(recorder, point, this.runBlock(trial, point, recorder));
  }

  snapshot(trial: number, point: number): Snapshot {
    return this.transfer.snapshot(trial, point);
  }

  /** Returns the subframes given to the block. The base station cannot tell silence, and waits out all of them. */
  private runBlock(trial: number, point: number, recorder: Observer): number {
    const { transfer, history, control } = this;
    const { redundancyVersions } = transfer.plan;
    const grant = control
      ? control.readGrant(trial, point)
      : { leadsToData: true, version: redundancyVersions[0], atOwnStart: true };
    transfer.modem.reset();
    history.start();
    history.grant(grant?.leadsToData ?? false);
    if (!grant?.leadsToData) return redundancyVersions.length;
    let passed = false;
    for (let attempt = 0; attempt < redundancyVersions.length; attempt++) {
      if (!passed) {
        const version = redundancyVersions[attempt];
        const received = transfer.sendAndReceive(
          attempt,
          attempt === 0 ? grant.version : version,
          point,
        );
        if (attempt === 0) recorder.observe?.(point, transfer);
        passed = transfer.decode(attempt, version, received);
        if (passed && transfer.modem.bitErrors() === 0) history.deliver(attempt);
      }
      const ackNack = passed ? ACK : NACK;
      const heard = control?.pass(trial, attempt, ackNack, point, grant) ?? ackNack;
      history.ackNack(attempt, ackNack, heard);
      if (heard === ACK) return passed ? attempt + 1 : redundancyVersions.length;
    }
    return redundancyVersions.length;
  }
}
