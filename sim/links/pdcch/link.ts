import { ordinarySubframe } from "../../../phy/lte/downlink/common-signals.js";
import type { CceRun } from "../../../phy/lte/downlink/search-space.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { measuredAmong } from "../shared/contract/description.js";
import { estimationErrorIndex, metricIndex } from "../shared/contract/metrics.js";
import type { Observer } from "../shared/contract/observation.js";
import { RateCounts } from "../shared/contract/rate-counts.js";
import type { RadioLink, Snapshot } from "../shared/contract/snapshot.js";
import { Downlink } from "../shared/downlink/downlink.js";
import { GrantChannel } from "./grant-channel.js";
import { PDCCH_METRICS } from "./metrics.js";
import type { Placement } from "./placement.js";
import type { PdcchSettings, PdcchUser } from "./schema.js";

const metric = (name: string): number => metricIndex(PDCCH_METRICS, name);
const PCFICH_ERROR = metric("pcfichError");
const ESTIMATION_ERROR = estimationErrorIndex(PDCCH_METRICS);

/** Decoding does not depend on who does it, so users share a candidate's. Only the CRC mask is theirs. */
interface Candidate extends CceRun {
  /** The users who try it, by their identities. */
  readonly users: Map<number, number>;
}

function sharedCandidates({ candidates }: Placement, users: readonly PdcchUser[]): Candidate[] {
  const byRun = new Map<string, Candidate>();
  users.forEach(({ rnti }, user) => {
    for (const run of candidates[user]) {
      const key = `${run.first} ${run.cces}`;
      const candidate = byRun.get(key) ?? { ...run, users: new Map<number, number>() };
      byRun.set(key, candidate);
      candidate.users.set(rnti, user);
    }
  });
  return [...byRun.values()];
}

/** Downlink grants. A trial is one subframe, with a grant for each user that has room. */
export class PdcchLink implements RadioLink {
  private readonly channel: GrantChannel;
  private readonly downlink: Downlink;
  /** By subframe. */
  private readonly candidates: readonly (readonly Candidate[])[];

  /** By measured user: whether it accepted its own grant, and whether it accepted another. */
  private readonly found: Uint8Array;
  private readonly misled: Uint8Array;
  private readonly missed = new RateCounts(metric("grantMissed"), metric("worstGrantMissed"));
  private readonly falseGrants = new RateCounts(metric("falseGrant"), metric("worstFalseGrant"));

  constructor(
    private readonly workspace: Workspace,
    settings: PdcchSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    this.channel = new GrantChannel(workspace, settings, seed);
    const { carriers, propagation, placements } = this.channel.plan;
    const measured = measuredAmong(settings, settings.pdcch.users);
    this.downlink = new Downlink(workspace, {
      settings,
      carriers,
      propagation,
      channels: [this.channel],
      seed,
      gridStartsSeconds: [0],
      noiseVariances,
    });
    this.candidates = placements.map((placement) => sharedCandidates(placement, measured));
    this.found = new Uint8Array(measured.length);
    this.misled = new Uint8Array(measured.length);
  }

  runTrial(trial: number, points: readonly number[], recorder: Observer): void {
    const { channel, downlink, found, misled } = this;
    const subframe = this.transmit(trial);
    const { grants } = channel.plan.placements[subframe];
    for (const point of points) {
      const [symbols, indicator] = downlink.radio.receive(0, point);
      const formatRead = channel.listen(subframe, symbols, indicator);
      this.search(subframe);
      for (let user = 0; user < found.length; user++) {
        if (grants[user])
          this.missed.count(recorder, point, user, formatRead ? 1 - found[user] : 1, 1);
        this.falseGrants.count(recorder, point, user, misled[user], 1);
      }
      this.missed.flush(recorder, point);
      this.falseGrants.flush(recorder, point);
      recorder.record(point, PCFICH_ERROR, formatRead ? 0 : 1, 1);
      downlink.radio.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);
      recorder.observe?.(point, downlink.radio);
    }
  }

  snapshot(trial: number, point: number): Snapshot {
    const { downlink } = this;
    this.transmit(trial);
    return downlink.snapshot(0, downlink.radio.receive(0, point)[0]);
  }

  /** Returns the subframe. */
  private transmit(trial: number): number {
    const { channel, downlink } = this;
    const subframe = ordinarySubframe(trial);
    downlink.radio.air.draw(trial);
    downlink.prepare(trial, 0, subframe);
    channel.send(trial, 0, subframe, downlink.grids);
    downlink.carry(trial, 0, subframe);
    return subframe;
  }

  private search(subframe: number): void {
    const { kernels } = this.workspace;
    const receiver = this.channel.receivers[subframe];
    const { payloads } = this.channel.senders[subframe];
    const { payload } = receiver;
    this.found.fill(0);
    this.misled.fill(0);
    for (const candidate of this.candidates[subframe]) {
      const user = candidate.users.get(receiver.decode(candidate));
      if (user === undefined) continue;
      const errors = kernels.countBitErrors(
        payload.byteOffset,
        payloads[user].byteOffset,
        payload.length,
      );
      (errors === 0 ? this.found : this.misled)[user] = 1;
    }
  }
}
