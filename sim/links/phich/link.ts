import type { Workspace } from "../../../phy/memory/workspace.js";
import type { Recorder } from "../../engine/batch.js";
import type { RadioLink, Snapshot } from "../snapshot.js";
import { RateCounts } from "../rate-counts.js";
import { NoiseAverage, NOISES } from "../importance.js";
import { estimationErrorIndex, LINK_METRICS, metricIndex } from "../metrics.js";
import { AnswerPath } from "./answer-path.js";
import { RareDownlink } from "./rare.js";
import type { PhichSettings } from "./schema.js";
import { measuredAmong } from "../description.js";

const metric = (name: string): number => metricIndex(LINK_METRICS.phich, name);
const PCFICH_ERROR = metric("pcfichError");
const ESTIMATION_ERROR = estimationErrorIndex(LINK_METRICS.phich);

/** Downlink ACK/NACK. A trial is one subframe, with an answer for each user that had a grant. */
export class PhichLink implements RadioLink {
  private readonly path: AnswerPath;
  private readonly measuredUsers: number;
  private readonly rare: RareDownlink | undefined;
  private readonly average = new NoiseAverage();
  /** By the bit that was sent. */
  private readonly counts = [
    new RateCounts(metric("nackToAck"), metric("worstNackToAck")),
    new RateCounts(metric("ackToNack"), metric("worstAckToNack")),
  ];
  private readonly bothWays = new RateCounts(metric("ber"));

  constructor(
    workspace: Workspace,
    settings: PhichSettings,
    seed: number,
    noiseVariances: readonly number[],
  ) {
    this.path = new AnswerPath(workspace, settings, seed, noiseVariances, [0]);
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

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const { path, rare, average } = this;
    path.downlink.receiver.draw(trial);
    const fadeWeight = rare?.deepenFades(trial) ?? 1;
    path.send(trial, 0);
    if (!rare) return this.receive(trial, points, recorder, 1);
    rare.aim(trial);
    for (let noise = 0; noise < NOISES; noise++) {
      average.turnTo(noise);
      this.receive(trial, points, average, fadeWeight * rare.drawNoise(noise));
    }
    average.flush(recorder);
  }

  snapshot(trial: number, point: number): Snapshot {
    const { receiver } = this.path.downlink;
    receiver.draw(trial);
    this.path.send(trial, 0);
    return receiver.snapshot(0, receiver.receive(0, point)[0]);
  }

  private receive(
    trial: number,
    points: readonly number[],
    recorder: Recorder,
    weight: number,
  ): void {
    const { path, rare } = this;
    const { bits, answered, downlink } = path;
    for (const point of points) {
      path.listen(trial, 0, point);
      for (let user = 0; user < this.measuredUsers; user++) {
        if (!answered[user] || (rare && user !== rare.draws.user)) continue;
        const errors = weight * (path.decide(user) ^ bits[user]);
        this.counts[bits[user]].count(recorder, point, user, errors, 1);
        this.bothWays.count(recorder, point, user, errors, 1);
      }
      for (const counts of this.counts) counts.flush(recorder, point);
      this.bothWays.flush(recorder, point);
      if (path.indicatesSize)
        recorder.record(point, PCFICH_ERROR, Number(path.readFormat !== path.sentFormat), 1);
      if (!rare) downlink.receiver.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);
    }
  }
}
