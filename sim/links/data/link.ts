import type { Recorder } from "../../engine/batch.js";
import type { RadioLink, Snapshot } from "../snapshot.js";
import { RateCounts } from "../rate-counts.js";
import { DATA_METRICS, estimationErrorIndex, metricIndex } from "../metrics.js";
import { BACK_TO_BACK_SLOTS } from "./plan.js";
import type { Transfer } from "./transfer.js";

const ESTIMATION_ERROR = estimationErrorIndex(DATA_METRICS);

const countsOf = (name: string): RateCounts => new RateCounts(metricIndex(DATA_METRICS, name));

/**
 * Data in either direction. A block is sent until its CRC passes or no version is left. A trial is
 * one block, or all that one HARQ process sends back to back. Those then have the same payload.
 */
export class DataLink implements RadioLink {
  private readonly bler = countsOf("bler");
  private readonly ber = countsOf("ber");
  private readonly rawBer = countsOf("rawBer");
  private readonly throughput = countsOf("throughput");
  private readonly residualBler = countsOf("residualBler");
  private readonly all = [this.bler, this.ber, this.rawBer, this.throughput, this.residualBler];

  constructor(private readonly transfer: Transfer) {}

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const { transfer } = this;
    const { redundancyVersions, backToBack, slots } = transfer.plan;
    const firstCounted = backToBack ? BACK_TO_BACK_SLOTS.warmUp : 0;
    transfer.draw(trial);
    for (const point of points) {
      for (let slot = 0, attempt = 0; slot < slots; slot++) {
        const version = redundancyVersions[attempt];
        if (attempt === 0) transfer.modem.reset();
        const passed = transfer.decode(slot, version, transfer.receive(slot, version, point));
        const isLast = passed || attempt === redundancyVersions.length - 1;
        if (slot === 0)
          transfer.path.receiver.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);
        if (slot >= firstCounted) this.count(slot, attempt === 0, isLast, passed);
        if (isLast && !backToBack) break;
        attempt = isLast ? 0 : attempt + 1;
      }
      for (const counts of this.all) counts.flush(recorder, point);
    }
  }

  snapshot(trial: number, point: number): Snapshot {
    return this.transfer.snapshot(trial, point);
  }

  private count(slot: number, isFirst: boolean, isLast: boolean, passed: boolean): void {
    const { modem, plan } = this.transfer;
    const bitErrors = isFirst || passed ? modem.bitErrors() : 0;
    const failed = passed && bitErrors === 0 ? 0 : 1;
    this.throughput.add(failed, 1);
    if (isLast) this.residualBler.add(failed, 1);
    if (!isFirst) return;
    this.bler.add(failed, 1);
    this.ber.add(bitErrors, plan.coding.payloadBits);
    this.rawBer.add(modem.rawErrors(slot), plan.coding.codedBits);
  }
}
