import type { Workspace } from "../../../phy/memory/workspace.js";
import { measuredAmong } from "../shared/contract/description.js";
import { estimationErrorIndex, metricIndex } from "../shared/contract/metrics.js";
import type { Observer } from "../shared/contract/observation.js";
import { RateCounts } from "../shared/contract/rate-counts.js";
import type { RadioLink, Snapshot } from "../shared/contract/snapshot.js";
import { NoiseAverage, NOISES } from "../shared/radio/rare-sampling.js";
import { AckNackPath } from "./ack-nack-path.js";
import { PHICH_METRICS } from "./metrics.js";
import { RareDownlink } from "./rare.js";
import type { PhichSettings } from "./schema.js";

const metric = (name: string): number => metricIndex(PHICH_METRICS, name);
const PCFICH_ERROR = metric("pcfichError");
const ESTIMATION_ERROR = estimationErrorIndex(PHICH_METRICS);

/** Downlink ACK/NACK. A trial is one subframe, with an ACK/NACK for each user that had a grant. */
export class PhichLink implements RadioLink {
  private readonly path: AckNackPath;
  private readonly measuredUsers: number;
  private readonly rare: RareDownlink | undefined;
  private readonly average = new NoiseAverage();
  /** By the bit that was sent. */
  private readonly counts = [
    new RateCounts(metric("nackToAck"), metric("worstNackToAck")),
    new RateCounts(metric("ackToNack"), metric("worstAckToNack")),
  ];
  private readonly bitErrors = new RateCounts(metric("ber"));

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    this.path = new AckNackPath(workspace, settings, seed, noiseVariances, [0]);
    this.measuredUsers = measuredAmong(settings, this.path.plan.users).length;
    if (settings.sampling === "rare")
      this.rare = new RareDownlink(
        workspace,
        this.path,
        seed,
        this.measuredUsers,
        settings.phich.equaliser === "zf",
      );
  }

  runTrial(trial: number, points: readonly number[], recorder: Observer): void {
    const { path, rare, average } = this;
    path.downlink.radio.air.draw(trial);
    const fadeWeight = rare?.deepenFades(trial) ?? 1;
    path.send(trial, 0);
    if (!rare) return this.receive(trial, points, recorder, 1);
    rare.aim(trial);
    for (let noise = 0; noise < NOISES; noise++) {
      average.moveTo(noise);
      this.receive(trial, points, average, fadeWeight * rare.drawNoise(noise));
    }
    average.flush(recorder);
  }

  snapshot(trial: number, point: number): Snapshot {
    const { downlink } = this.path;
    downlink.radio.air.draw(trial);
    this.path.send(trial, 0);
    return downlink.snapshot(0, downlink.radio.receive(0, point)[0]);
  }

  private receive(
    trial: number,
    points: readonly number[],
    recorder: Observer,
    weight: number,
  ): void {
    const { path, rare } = this;
    const { bits, hasAckNack, downlink } = path;
    for (const point of points) {
      path.listen(trial, 0, point);
      for (let user = 0; user < this.measuredUsers; user++) {
        if (!hasAckNack[user] || (rare && user !== rare.draws.user)) continue;
        const errors = weight * (path.decide(user) ^ bits[user]);
        this.counts[bits[user]].count(recorder, point, user, errors, 1);
        this.bitErrors.count(recorder, point, user, errors, 1);
      }
      for (const counts of this.counts) counts.flush(recorder, point);
      this.bitErrors.flush(recorder, point);
      if (path.indicatesSize)
        recorder.record(point, PCFICH_ERROR, Number(path.readFormat !== path.sentFormat), 1);
      // A rare trial's fading is no sample of the channel.
      if (rare) continue;
      downlink.radio.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);
      recorder.observe?.(point, downlink.radio);
    }
  }
}
