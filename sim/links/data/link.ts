import type { Experiment, Recorder } from "../../engine/batch.js";
import { DATA_METRICS, estimationErrorIndex, metricIndex } from "../metrics.js";
import type { Transfer } from "./transfer.js";

const BLER = metricIndex(DATA_METRICS, "bler");
const BER = metricIndex(DATA_METRICS, "ber");
const RAW_BER = metricIndex(DATA_METRICS, "rawBer");
const THROUGHPUT = metricIndex(DATA_METRICS, "throughput");
const RESIDUAL_BLER = metricIndex(DATA_METRICS, "residualBler");
const ESTIMATION_ERROR = estimationErrorIndex(DATA_METRICS);

/** Data in either direction. A trial is one transport block, sent until its CRC passes or no version is left. */
export class DataLink implements Experiment {
  constructor(private readonly transfer: Transfer) {}

  runTrial(trial: number, points: readonly number[], recorder: Recorder): void {
    const { modem, plan, path } = this.transfer;
    this.transfer.draw(trial);
    for (const point of points) {
      modem.reset();
      let passed = this.attempt(0, point);
      const bitErrors = modem.bitErrors();
      recorder.record(point, BLER, passed && bitErrors === 0 ? 0 : 1, 1);
      recorder.record(point, BER, bitErrors, plan.coding.payloadBits);
      recorder.record(point, RAW_BER, modem.rawErrors(0), plan.coding.codedBits);
      path.receiver.recordEstimationError(trial, point, recorder, ESTIMATION_ERROR);

      let attempts = 1;
      while (!passed && attempts < plan.redundancyVersions.length)
        passed = this.attempt(attempts++, point);
      const delivered = passed && modem.bitErrors() === 0 ? 1 : 0;
      recorder.record(point, THROUGHPUT, attempts - delivered, attempts);
      recorder.record(point, RESIDUAL_BLER, 1 - delivered, 1);
    }
  }

  private attempt(attempt: number, point: number): boolean {
    const { transfer } = this;
    const version = transfer.plan.redundancyVersions[attempt];
    return transfer.decode(attempt, version, transfer.receive(attempt, version, point));
  }
}
