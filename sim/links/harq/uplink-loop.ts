import { ordinarySubframe } from "../../../phy/downlink/common-signals.js";
import type { Allocation } from "../../../phy/downlink/pdsch-layout.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import type { Recorder } from "../../engine/batch.js";
import type { RadioLink, Snapshot } from "../snapshot.js";
import type { Transfer } from "../data/transfer.js";
import { Downlink } from "../downlink/downlink.js";
import { puschTransfer } from "../pusch/path.js";
import { type Answers, DownlinkAnswers, type ReturnConfig, returnConfig } from "./answers.js";
import { Assignment, type ReadGrant } from "./assignment.js";
import { BlockHistory } from "./history.js";
import { grantRuns, phichLeg, puschLeg } from "./legs.js";
import type { HarqSettings } from "./schema.js";
import { ACK, NACK } from "../../../phy/uplink/detection.js";

/** The data follows 4 ms after its grant. */
const FIRST_DELAY_MS = 5;

/** The loop's downlink: one grant, and an answer to each transmission. */
class Control {
  private readonly assignment: Assignment;
  private readonly downlink: Downlink;
  private readonly byElements: boolean;
  /** By the grant's subframe. */
  private readonly answers: readonly Answers[];

  constructor(
    workspace: Workspace,
    settings: HarqSettings,
    allocation: Allocation,
    back: ReturnConfig,
  ) {
    this.assignment = new Assignment(workspace, settings, allocation, back.seed);
    const { plan } = this.assignment;
    const runs = grantRuns(plan);
    this.downlink = new Downlink(workspace, {
      ...plan,
      ...back,
      settings,
      channels: [this.assignment],
      subframeStartsSeconds: [0],
    });
    this.byElements = settings.phich?.association === "cce";
    this.answers = mapDistinct(
      runs.map(({ first }) => (this.byElements ? first : 0)),
      (_, subframe) =>
        new DownlinkAnswers(workspace, phichLeg(settings, allocation, runs[subframe]), back),
    );
  }

  sendGrant(trial: number, version: number): void {
    const { downlink } = this;
    const subframe = ordinarySubframe(trial);
    downlink.receiver.draw(trial);
    downlink.prepare(trial, 0, subframe);
    this.assignment.announce(trial, 0, subframe, version, downlink.grids);
    downlink.carry(trial, 0, subframe);
  }

  readGrant(trial: number, point: number): ReadGrant | undefined {
    const [symbols, indicator] = this.downlink.receiver.receive(0, point);
    return this.assignment.read(ordinarySubframe(trial), symbols, indicator);
  }

  /** A user that is wrong about its control elements finds no answer of its own. */
  pass(trial: number, attempt: number, answer: number, point: number, grant: ReadGrant): number {
    if (this.byElements && !grant.atOwnStart) return NACK;
    return this.answers[ordinarySubframe(trial)].pass(trial, attempt, answer, point);
  }
}

/** Grant → data → CRC → downlink answer → retransmission without a new grant. A trial is one transport block. */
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

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    this.transfer.draw(trial);
    this.control?.sendGrant(trial, this.transfer.plan.redundancyVersions[0]);
    for (const point of points) this.history.record(recorder, point, this.runBlock(trial, point));
  }

  snapshot(trial: number, point: number): Snapshot {
    return this.transfer.snapshot(trial, point);
  }

  /** Returns the subframes given to the block. The base station cannot tell silence, and waits out all of them. */
  private runBlock(trial: number, point: number): number {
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
        const received = transfer.receive(attempt, attempt === 0 ? grant.version : version, point);
        passed = transfer.decode(attempt, version, received);
        if (passed && transfer.modem.bitErrors() === 0) history.deliver(attempt);
      }
      const answer = passed ? ACK : NACK;
      const heard = control?.pass(trial, attempt, answer, point, grant) ?? answer;
      history.answer(attempt, answer, heard);
      if (heard === ACK) return passed ? attempt + 1 : redundancyVersions.length;
    }
    return redundancyVersions.length;
  }
}
