// A worker's part in one run.
import type { Job as QueuedJob, Worker } from "bullmq";
import type { LimitFunction } from "p-limit";
import type { Batch } from "../engine/batch.js";
import type { Job } from "../links/experiments.js";
import { jobOf } from "../planning.js";
import type { Scenario } from "../scenario/scenario.js";
import { WorkerPool } from "../worker-pool.js";
import { type Connection, ignore } from "./connection.js";
import {
  batchSchema,
  encodeReply,
  keysOf,
  MOST_STALLS,
  OFFER_MS,
  PREFIX,
  type Reply,
  WORKER_LAPSE_MS,
} from "./protocol.js";

/** What all of a worker's runs share. */
export interface Machine {
  readonly connection: Connection;
  readonly host: string;
  /** Lets as many batches run at once as there are threads. */
  readonly limit: LimitFunction;
  /** The processor time since it was last asked for. */
  takeCpuSeconds(): number;
}

export function checkedBatch(data: unknown, { settings, snrDb }: Job): Batch {
  const batch = batchSchema.safeParse(data).data;
  const fits = batch?.curves.every(
    ({ curve, snrIndices }) =>
      curve < settings.length &&
      new Set(snrIndices).size === snrIndices.length &&
      snrIndices.every((snrIndex) => snrIndex < snrDb.length),
  );
  if (!batch || !fits) throw new Error("it was given a batch that is not of the run's scenario");
  return batch;
}

export class Service {
  private readonly job: Job;
  private readonly pool: WorkerPool;
  private readonly worker: Worker;
  private isOpen = true;

  constructor(
    private readonly machine: Machine,
    private readonly run: string,
    scenario: Scenario,
  ) {
    const { connection, limit } = machine;
    this.job = jobOf(scenario);
    this.pool = new WorkerPool(this.job, limit.concurrency);
    this.worker = new connection.bullMq.Worker(run, (queued) => this.process(queued), {
      connection: connection.redis,
      prefix: PREFIX,
      // One more is fetched while the threads work.
      concurrency: limit.concurrency + 1,
      lockDuration: WORKER_LAPSE_MS,
      stalledInterval: WORKER_LAPSE_MS / 4,
      maxStalledCount: MOST_STALLS - 1,
      runRetryDelay: WORKER_LAPSE_MS / 4,
    }).on("error", ignore);
  }

  /** The batches that it holds go to other workers once their locks lapse. */
  async close(): Promise<void> {
    this.isOpen = false;
    await Promise.all([this.worker.close(true), this.pool.close()]);
  }

  private async process({ id = "", data }: QueuedJob<unknown>): Promise<void> {
    const { connection, host, limit } = this.machine;
    let outcome: Pick<Reply, "sums" | "failure">;
    try {
      const batch = checkedBatch(data, this.job);
      outcome = {
        sums: await limit(() => (this.isOpen ? this.pool.run(batch) : new Float64Array())),
      };
    } catch (error) {
      outcome = { sums: new Float64Array(), failure: `on ${host}: ${(error as Error).message}` };
    }
    // A batch that closing has cut short is neither done nor failed.
    if (!this.isOpen) return new Promise(ignore);
    const reply = encodeReply({ batch: id, cpuSeconds: this.machine.takeCpuSeconds(), ...outcome });
    const { replies } = keysOf(this.run);
    await connection.redis.multi().rpush(replies, reply).pexpire(replies, OFFER_MS).exec();
  }
}
