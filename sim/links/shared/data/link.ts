import { estimationErrorIndex, metricIndex } from "../contract/metrics.js";
import type { Observer } from "../contract/observation.js";
import { RateCounts } from "../contract/rate-counts.js";
import type { RadioLink, Snapshot } from "../contract/snapshot.js";
import { DATA_METRICS } from "./metrics.js";
import { BACK_TO_BACK_TRANSMISSIONS } from "./plan.js";
import type { Transfer } from "./transfer.js";

const ESTIMATION_ERROR = estimationErrorIndex(DATA_METRICS);

const countsOf = (name: string): RateCounts => new RateCounts(metricIndex(DATA_METRICS, name));

/**
 * Data in either direction. A block is sent until its CRC passes or no redundancy version is left. A trial is
 * one block, or all that one HARQ process sends back to back. Those blocks all have the same payload.
 */
export class DataLink implements RadioLink {
  private readonly bler = countsOf("bler");
  private readonly ber = countsOf("ber");
  private readonly rawBer = countsOf("rawBer");
  private readonly throughput = countsOf("throughput");
  private readonly residualBler = countsOf("residualBler");
  private readonly all = [this.bler, this.ber, this.rawBer, this.throughput, this.residualBler];

  constructor(private readonly transfer: Transfer) {}

  runTrial(trial: number, points: readonly number[], recorder: Observer): void {
    const { transfer } = this;
    const { redundancyVersions, backToBack, transmissions } = transfer.plan;
    const firstCounted = backToBack ? BACK_TO_BACK_TRANSMISSIONS.warmUp : 0;
    transfer.draw(trial);
    for (const point of points) {
      // `transmission` counts through the trial, and `attempt` through one block's redundancy versions.
      for (let transmission = 0, attempt = 0; transmission < transmissions; transmission++) {
        const version = redundancyVersions[attempt];
        if (attempt === 0) transfer.modem.reset();
        const received = transfer.sendAndReceive(transmission, version, point);
        const passed = transfer.decode(transmission, version, received);
        const isLast = passed || attempt === redundancyVersions.length - 1;
        if (transmission === 0) {
          transfer.path.radio.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);
          recorder.observe?.(point, transfer);
        }
        if (transmission >= firstCounted) this.count(transmission, attempt === 0, isLast, passed);
        if (isLast && !backToBack) break;
        attempt = isLast ? 0 : attempt + 1;
      }
      for (const counts of this.all) counts.flush(recorder, point);
    }
  }

  snapshot(trial: number, point: number): Snapshot {
    return this.transfer.snapshot(trial, point);
  }

  /** BLER and both BERs are those of first transmissions. A wrong block that passes its CRC has failed. */
  private count(transmission: number, isFirst: boolean, isLast: boolean, passed: boolean): void {
    const { modem, plan } = this.transfer;
    const bitErrors = isFirst || passed ? modem.bitErrors() : 0;
    const failed = passed && bitErrors === 0 ? 0 : 1;
    // A success rate is recorded by its failures, like any other.
    this.throughput.add(failed, 1);
    if (isLast) this.residualBler.add(failed, 1);
    if (!isFirst) return;
    this.bler.add(failed, 1);
    this.ber.add(bitErrors, plan.coding.payloadBits);
    this.rawBer.add(modem.rawErrors(transmission), modem.codec.codedBits);
  }
}
