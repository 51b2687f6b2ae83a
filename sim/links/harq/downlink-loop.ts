import { ACK, DTX, NACK } from "../../../phy/lte/uplink/detection.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import type { CombinedSymbols } from "../../../phy/modulation/combined-symbols.js";
import { pdschTransfer } from "../pdsch/path.js";
import { planPdsch } from "../pdsch/plan.js";
import type { Observer } from "../shared/contract/observation.js";
import type { RadioLink, Snapshot } from "../shared/contract/snapshot.js";
import type { Transfer } from "../shared/data/transfer.js";
import { type Feedback, PucchFeedback, returnConfig } from "./feedback.js";
import { BlockHistory } from "./history.js";
import { grantRuns, pdschLeg, pucchLeg } from "./legs.js";
import { LoopGrant, type ReadGrant } from "./loop-grant.js";
import type { HarqSettings } from "./schema.js";

/** The assignment and the data share a subframe. */
const FIRST_DELAY_MS = 1;

/** Assignment → data → CRC → uplink ACK/NACK → retransmission. A trial is one transport block. */
export class DownlinkLoop implements RadioLink {
  private readonly transfer: Transfer;
  private readonly history: BlockHistory;
  /**
   * With ideal feedback there is none. `ackNacks` is by subframe, as the PUCCH resource follows the
   * grant's first CCE.
   */
  private readonly control:
    { readonly loopGrant: LoopGrant; readonly ackNacks: readonly Feedback[] } | undefined;

  constructor(
    workspace: Workspace,
    settings: HarqSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    const data = pdschLeg(settings);
    const attempts = data.pdsch.redundancyVersions.length;
    if (settings.harq.feedback === "real") {
      const loopGrant = new LoopGrant(workspace, settings, planPdsch(data).allocation, seed);
      const back = returnConfig(settings, seed, attempts, noiseVariances);
      const resources = grantRuns(loopGrant.plan).map(({ first }) => first);
      const ackNacks = mapDistinct(
        resources,
        (resource) => new PucchFeedback(workspace, pucchLeg(settings, resource), back),
      );
      this.control = { loopGrant, ackNacks };
    }
    this.transfer = pdschTransfer(workspace, data, seed, noiseVariances, this.control?.loopGrant);
    this.history = new BlockHistory(attempts, FIRST_DELAY_MS);
  }

  runTrial(trial: number, points: readonly number[], recorder: Observer): void {
    this.transfer.draw(trial);
    for (const point of points)
      this.history.record(recorder, point, this.runBlock(trial, point, recorder));
  }

  snapshot(trial: number, point: number): Snapshot {
    return this.transfer.snapshot(trial, point);
  }

  /** Returns the transmissions made. */
  private runBlock(trial: number, point: number, recorder: Observer): number {
    const { transfer, history, control } = this;
    const { redundancyVersions } = transfer.plan;
    transfer.modem.reset();
    history.start();
    let passed = false;
    for (let attempt = 0, nacks = 0; attempt < redundancyVersions.length; attempt++) {
      const subframe = transfer.path.subframeOf(trial, attempt);
      // After silence the base station takes the assignment for missed, and repeats the version.
      const version = redundancyVersions[nacks];
      const received = transfer.sendAndReceive(attempt, version, point);
      if (attempt === 0) recorder.observe?.(point, transfer);
      const grant = this.readGrant(subframe, version, received);
      if (!passed && grant?.leadsToData) {
        passed = transfer.decode(attempt, grant.version, received);
        if (passed && transfer.modem.bitErrors() === 0) history.deliver(attempt);
      }
      // An ACK/NACK on another resource is silence on the one that the base station listens to.
      const ackNack = !grant?.atOwnStart ? DTX : passed && grant.leadsToData ? ACK : NACK;
      const heard = control?.ackNacks[subframe].pass(trial, attempt, ackNack, point) ?? ackNack;
      history.grant(grant?.leadsToData ?? false);
      history.ackNack(attempt, ackNack, heard);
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
    return this.control.loopGrant.read(subframe, symbols, indicator);
  }
}
