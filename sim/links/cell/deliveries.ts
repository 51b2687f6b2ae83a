import type { Recorder } from "../../engine/batch.js";
import { metricIndex } from "../shared/contract/metrics.js";
import { CELL_METRICS } from "./metrics.js";
import type { CellPlan } from "./plan.js";

const metric = (name: string): number => metricIndex(CELL_METRICS, name);
const [CELL, USER, WORST_USER, BLOCK_USE] = [
  "cellThroughput",
  "userThroughput",
  "worstUserThroughput",
  "resourceBlockUse",
].map(metric);
const BLER = metric("bler");
const KINDS = ["localized", "distributed"].map((kind) => ({
  throughput: metric(`${kind}Throughput`),
  bler: metric(`${kind}Bler`),
}));
/** Bits a microsecond are Mb/s. */
const SUBFRAME_MICROSECONDS = 1000;

/** What a run of subframes brings each user. */
export class Deliveries {
  private readonly users: readonly { bits: number; blocks: number; failures: number }[];
  private resourceBlocks = 0;

  constructor(private readonly plan: CellPlan) {
    this.users = plan.users.map(() => ({ bits: 0, blocks: 0, failures: 0 }));
  }

  add(user: number, resourceBlocks: number, payloadBits: number, delivered: boolean): void {
    const own = this.users[user];
    own.blocks++;
    if (delivered) own.bits += payloadBits;
    else own.failures++;
    this.resourceBlocks += resourceBlocks;
  }

  /** Records the run, and starts the next. */
  flush(recorder: Recorder, point: number, subframes: number): void {
    const { users, plan } = this;
    const microseconds = subframes * SUBFRAME_MICROSECONDS;
    const record = (from: number, to: number, throughput: number, bler: number): number => {
      const own = users.slice(from, to);
      const total = (key: "bits" | "blocks" | "failures"): number =>
        own.reduce((sum, user) => sum + user[key], 0);
      if (own.length > 0) recorder.record(point, throughput, total("bits"), microseconds);
      recorder.record(point, bler, total("failures"), total("blocks"));
      return total("bits");
    };
    recorder.record(point, USER, record(0, users.length, CELL, BLER), users.length * microseconds);
    record(0, plan.localizedUsers, KINDS[0].throughput, KINDS[0].bler);
    record(plan.localizedUsers, users.length, KINDS[1].throughput, KINDS[1].bler);
    recorder.record(
      point,
      BLOCK_USE,
      this.resourceBlocks,
      subframes * plan.carriers[0].resourceBlocks,
    );
    this.resourceBlocks = 0;
    users.forEach((user, index) => {
      recorder.record(point, WORST_USER, user.bits, microseconds, index);
      user.bits = user.blocks = user.failures = 0;
    });
  }
}
