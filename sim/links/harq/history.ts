import { ACK, DTX, NACK } from "../../../phy/lte/uplink/detection.js";
import type { Recorder } from "../../engine/batch.js";
import { metricIndex } from "../shared/contract/metrics.js";
import { RateCounts } from "../shared/contract/rate-counts.js";
import { ROUND_TRIP_MS } from "../shared/data/transfer.js";
import { HARQ_METRICS } from "./metrics.js";

const metric = (name: string): number => metricIndex(HARQ_METRICS, name);
const [RESIDUAL_BLER, THROUGHPUT, DELAY, BLER] = [
  "residualBler",
  "throughput",
  "delayMs",
  "bler",
].map(metric);
const CAUSES = [
  "lostToMissedGrant",
  "lostToNackToAck",
  "lostToDtxToAck",
  "lostOutOfTransmissions",
].map(metric);
const [MISSED_GRANT, NACK_TO_ACK, DTX_TO_ACK, OUT_OF_TRANSMISSIONS] = CAUSES;

/** What happens to one block at one SNR, and how that counts. */
export class BlockHistory {
  private deliveredIn: number | undefined;
  private cause = OUT_OF_TRANSMISSIONS;
  private readonly grants = new RateCounts(metric("grantMissed"));
  /** By what was sent. */
  private readonly ackNacks = new Map([
    [ACK, new RateCounts(metric("ackMissed"))],
    [NACK, new RateCounts(metric("nackToAck"))],
    [DTX, new RateCounts(metric("dtxToAck"))],
  ]);

  /** `firstDelayMs` is from the start of the grant to the end of the first transmission. */
  constructor(
    private readonly attempts: number,
    private readonly firstDelayMs: number,
  ) {}

  start(): void {
    this.deliveredIn = undefined;
    this.cause = OUT_OF_TRANSMISSIONS;
  }

  grant(found: boolean): void {
    this.grants.add(found ? 0 : 1, 1);
    if (!found) this.cause = MISSED_GRANT;
  }

  deliver(attempt: number): void {
    this.deliveredIn = attempt;
  }

  /** After the last transmission, a wrong ACK is not why the block is lost. */
  ackNack(attempt: number, sent: number, heard: number): void {
    const wrong = (sent === ACK) !== (heard === ACK);
    this.ackNacks.get(sent)?.add(wrong ? 1 : 0, 1);
    if (wrong && heard === ACK && attempt < this.attempts - 1)
      this.cause = sent === NACK ? NACK_TO_ACK : DTX_TO_ACK;
  }

  /** `subframes` are those that the base station gave to the block. */
  record(recorder: Recorder, point: number, subframes: number): void {
    const { deliveredIn } = this;
    const lost = deliveredIn === undefined ? 1 : 0;
    recorder.record(point, RESIDUAL_BLER, lost, 1);
    recorder.record(point, THROUGHPUT, subframes - 1 + lost, subframes);
    recorder.record(point, BLER, deliveredIn === 0 ? 0 : 1, 1);
    if (deliveredIn !== undefined)
      recorder.record(point, DELAY, this.firstDelayMs + ROUND_TRIP_MS * deliveredIn, 1);
    for (const cause of CAUSES) recorder.record(point, cause, cause === this.cause ? lost : 0, 1);
    this.grants.flush(recorder, point);
    for (const counts of this.ackNacks.values()) counts.flush(recorder, point);
  }
}
