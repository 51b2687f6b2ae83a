import { ordinarySubframe } from "../../../phy/downlink/common-signals.js";
import { possibleFormats } from "../../../phy/downlink/pcfich-signal.js";
import { PdcchReceiver } from "../../../phy/downlink/pdcch-signal.js";
import type { ElementRun } from "../../../phy/downlink/search-space.js";
import { fromDb } from "../../../phy/mathematics/decibels.js";
import { mapDistinct } from "../../../phy/mathematics/sequences.js";
import type { Workspace } from "../../../phy/memory/workspace.js";
import { RandomStream } from "../../../phy/random-stream.js";
import type { Experiment, Recorder } from "../../engine/batch.js";
import { AnswerCounts } from "../answer-counts.js";
import { Downlink } from "../downlink/downlink.js";
import { estimationErrorIndex, LINK_METRICS, metricIndex } from "../metrics.js";
import { ControlSender } from "./control-sender.js";
import { NeighbourGrants } from "./neighbour-grants.js";
import type { Placement } from "./placement.js";
import { type PdcchPlan, planPdcch } from "./plan.js";
import type { PdcchSettings, PdcchUser } from "./schema.js";

const metric = (name: string): number => metricIndex(LINK_METRICS.pdcch, name);
const PCFICH_ERROR = metric("pcfichError");
const ESTIMATION_ERROR = estimationErrorIndex(LINK_METRICS.pdcch);

/** Decoding does not depend on who does it, so users share a candidate's. Only the CRC mask is theirs. */
interface Candidate extends ElementRun {
  /** The users who try it, by their identities. */
  readonly users: Map<number, number>;
}

function sharedCandidates({ candidates }: Placement, users: readonly PdcchUser[]): Candidate[] {
  const byRun = new Map<string, Candidate>();
  users.forEach(({ rnti }, user) => {
    for (const run of candidates[user]) {
      const key = `${run.first} ${run.elements}`;
      const candidate = byRun.get(key) ?? { ...run, users: new Map<number, number>() };
      byRun.set(key, candidate);
      candidate.users.set(rnti, user);
    }
  });
  return [...byRun.values()];
}

/** Downlink grants. A trial is one subframe, with a grant for each user that has room. */
export class PdcchLink implements Experiment {
  private readonly plan: PdcchPlan;
  private readonly users: readonly PdcchUser[];
  private readonly amplitudes: readonly number[];
  private readonly formats: readonly number[];
  private readonly payloads: RandomStream;
  private readonly filling: RandomStream | undefined;
  private readonly downlink: Downlink;
  /** These three are by subframe. */
  private readonly senders: readonly ControlSender[];
  private readonly receivers: readonly PdcchReceiver[];
  private readonly candidates: readonly (readonly Candidate[])[];

  /** By measured user: whether it accepted its own grant, and whether it accepted another. */
  private readonly found: Uint8Array;
  private readonly misled: Uint8Array;
  private readonly missed = new AnswerCounts(metric("grantMissed"), metric("worstGrantMissed"));
  private readonly falseGrants = new AnswerCounts(metric("falseGrant"), metric("worstFalseGrant"));

  constructor(
    private readonly workspace: Workspace,
    settings: PdcchSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    this.plan = planPdcch(settings);
    const { cell, propagation, mappings, placements } = this.plan;
    const { users, payloadBits } = settings.pdcch;
    const measured = settings.measure === "first" ? users.slice(0, 1) : users;
    const filled = settings.carrier.unusedElements === "filled";
    this.users = users;
    this.amplitudes = users.map(({ powerDb }) => Math.sqrt(fromDb(powerDb)));
    this.formats = possibleFormats(
      cell[0],
      settings.pdcch.mapping.method === "lte" && settings.carrier.phichDuration === "extended",
    );
    this.payloads = new RandomStream(workspace, seed, "payload");
    this.filling = filled ? new RandomStream(workspace, seed, "other grants") : undefined;
    this.downlink = new Downlink(workspace, {
      settings,
      cell,
      propagation,
      layoutsIn: (subframe) => [mappings[subframe].layout, { elements: mappings[subframe].pcfich }],
      trafficFor: (context) => new NeighbourGrants(context, settings),
      seed,
      subframeStartsSeconds: [0],
      noiseVariances,
    });
    this.senders = mapDistinct(
      mappings,
      (mapping, subframe) =>
        new ControlSender(workspace, settings.pdcch, cell[subframe], mapping, users.length),
    );
    this.receivers = mapDistinct(
      mappings,
      (mapping, subframe) =>
        new PdcchReceiver(workspace, { carrier: cell[subframe], mapping, payloadBits }),
    );
    this.candidates = placements.map((placement) => sharedCandidates(placement, measured));
    this.found = new Uint8Array(measured.length);
    this.misled = new Uint8Array(measured.length);
  }

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const { downlink, found, misled } = this;
    const subframe = ordinarySubframe(trial);
    const { pcfich, format } = this.senders[subframe];
    const receiver = this.receivers[subframe];
    const { grants, inUse } = this.plan.placements[subframe];
    downlink.draw(trial);
    downlink.prepare(trial, 0, subframe);
    this.send(trial, subframe);
    downlink.carry(trial, 0, subframe);
    receiver.start(subframe, inUse);
    for (const point of points) {
      const combined = downlink.receive(0, point);
      const formatRead = pcfich.decode(subframe, combined, this.formats) === format;
      receiver.load(combined);
      this.search(subframe);
      for (let user = 0; user < found.length; user++) {
        if (grants[user])
          this.missed.count(recorder, point, user, formatRead ? 1 - found[user] : 1, 1);
        this.falseGrants.count(recorder, point, user, misled[user], 1);
      }
      this.missed.flush(recorder, point);
      this.falseGrants.flush(recorder, point);
      recorder.record(point, PCFICH_ERROR, formatRead ? 0 : 1, 1);
      downlink.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);
    }
  }

  private send(trial: number, subframe: number): void {
    const { users, amplitudes } = this;
    const sender = this.senders[subframe];
    const { grants, inUse } = this.plan.placements[subframe];
    sender.drawPayloads(this.payloads, trial, 0);
    this.filling?.fillQpsk(sender.pdcch.background, trial);
    for (let user = 0; user < users.length; user++) {
      const grant = grants[user];
      if (!grant) continue;
      const { first, elements } = grant;
      sender.pdcch.add(sender.payloads[user], users[user].rnti, first, elements, amplitudes[user]);
    }
    sender.send(subframe, inUse, this.downlink.grids);
  }

  private search(subframe: number): void {
    const { kernels } = this.workspace;
    const receiver = this.receivers[subframe];
    const { payloads } = this.senders[subframe];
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
