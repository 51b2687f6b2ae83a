import type { CombinedSymbols } from "../../../phy/combiner.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { ACK, DTX, NACK } from "../../../phy/uplink/detection.js";
import type { Recorder } from "../../engine/batch.js";
import type { RadioLink, Snapshot } from "../snapshot.js";
import type { Transfer } from "../data/transfer.js";
import { pdschTransfer } from "../pdsch/path.js";
import { planPdsch } from "../pdsch/plan.js";
import { type Answers, returnConfig, UplinkAnswers } from "./answers.js";
import { Assignment, type ReadGrant } from "./assignment.js";
import { BlockHistory } from "./history.js";
import { grantRuns, pdschLeg, pucchLeg } from "./legs.js";
import type { HarqSettings } from "./schema.js";

/** The assignment and the data share a subframe. */
const FIRST_DELAY_MS = 1;

/** Assignment → data → CRC → uplink answer → retransmission. A trial is one transport block. */
export class DownlinkLoop implements RadioLink {
  private readonly transfer: Transfer;
  private readonly history: BlockHistory;
  /** With ideal feedback there is none. The answers' way is by subframe, as it follows the grant. */
  private readonly control:
    { readonly assignment: Assignment; readonly answers: readonly Answers[] } | undefined;

  constructor(
    workspace: Workspace,
    settings: HarqSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    const data = pdschLeg(settings);
    const attempts = data.pdsch.redundancyVersions.length;
    if (settings.harq.feedback === "real") {
      const assignment = new Assignment(workspace, settings, planPdsch(data).allocation, seed);
      const back = returnConfig(settings, seed, attempts, noiseVariances);
      const resources = grantRuns(assignment.plan).map(({ first }) => first);
      const answers = mapDistinct(
        resources,
        (resource) => new UplinkAnswers(workspace, pucchLeg(settings, resource), back),
      );
      this.control = { assignment, answers };
    }
    this.transfer = pdschTransfer(workspace, data, seed, noiseVariances, this.control?.assignment);
    this.history = new BlockHistory(attempts, FIRST_DELAY_MS);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    this.transfer.draw(trial);
    for (const point of points) this.history.record(recorder, point, this.runBlock(trial, point));
  }

  snapshot(trial: number, point: number): Snapshot {
    return this.transfer.snapshot(trial, point);
  }

  /** Returns the transmissions made. */
  private runBlock(trial: number, point: number): number {
    const { transfer, history, control } = this;
    const { redundancyVersions } = transfer.plan;
    transfer.modem.reset();
    history.start();
    let passed = false;
    for (let attempt = 0, nacks = 0; attempt < redundancyVersions.length; attempt++) {
      const subframe = transfer.path.subframeOf(trial, attempt);
      // After silence the base station takes the assignment for missed, and repeats the version.
      const version = redundancyVersions[nacks];
      const received = transfer.receive(attempt, version, point);
      const grant = this.readGrant(subframe, version, received);
      if (!passed && grant?.leadsToData) {
        passed = transfer.decode(attempt, grant.version, received);
        if (passed && transfer.modem.bitErrors() === 0) history.deliver(attempt);
      }
      // An answer on another resource is silence on the one that the base station listens to.
      const answer = !grant?.atOwnStart ? DTX : passed && grant.leadsToData ? ACK : NACK;
      const heard = control?.answers[subframe].pass(trial, attempt, answer, point) ?? answer;
      history.grant(grant?.leadsToData ?? false);
      history.answer(attempt, answer, heard);
      if (heard === ACK) return attempt + 1;
      if (heard === NACK) nacks++;
    }
    return redundancyVersions.length;
  }

  private readGrant(
    subframe: number,
    version: number,
    [, symbols, indicator]: readonly CombinedSymbols[],
  ): ReadGrant | undefined {
    if (!this.control) return { leadsToData: true, version, atOwnStart: true };
    return this.control.assignment.read(subframe, symbols, indicator);
  }
}
