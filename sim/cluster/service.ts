// A worker's part in one run.
import { setTimeout as sleep } from "node:timers/promises";
import type { Job as QueuedJob, Worker } from "bullmq";
import type { LimitFunction } from "p-limit";
import type { Batch } from "../engine/batch.js";
import type { Scenario } from "../loading/scenario.js";
import type { Job } from "../running/job.js";
import { jobOf } from "../running/planning.js";
import { WorkerPool } from "../running/worker-pool.js";
import { commit, type Connection, ignore } from "./connection.js";
import {
  batchSchema,
  BEAT_MS,
  encodeReply,
  keysOf,
  MOST_STALLS,
  OFFER_MS,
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
  private worker: Worker | undefined;
  private trouble: Error | undefined;
  private isOpen = true;

  constructor(
    private readonly machine: Machine,
    private readonly run: string,
    scenario: Scenario,
  ) {
    this.job = jobOf(scenario);
    this.pool = new WorkerPool(this.job, machine.limit.concurrency);
  }

  /** Takes batches, if it does not yet or has stopped. Returns Redis's last error since the call before. */
  keepServing(): Error | undefined {
    const { trouble } = this;
    this.trouble = undefined;
    if (this.isOpen) this.worker ??= this.startWorker();
    return trouble;
  }

  private startWorker(): Worker {
    const { connection, limit } = this.machine;
    const worker = new connection.bullMq.Worker(this.run, (queued) => this.process(queued), {
      ...connection.bullMqOptions,
      // One more is fetched while the threads work.
      concurrency: limit.concurrency + 1,
      lockDuration: WORKER_LAPSE_MS,
      stalledInterval: WORKER_LAPSE_MS / 4,
      maxStalledCount: MOST_STALLS - 1,
      runRetryDelay: WORKER_LAPSE_MS / 4,
    });
    // BullMQ would ask again without a pause, or never mend a failed start. Its batches go on.
    const stop = (error: unknown): void => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.trouble = error as Error;
      worker.close(true).catch(ignore);
    };
    worker.waitUntilReady().catch(stop);
    return worker.on("error", (error) => error.name === "ReplyError" && stop(error));
  }

  /** The batches that it holds go to other workers once their locks lapse. */
  async close(): Promise<void> {
    this.isOpen = false;
    await Promise.all([this.worker?.close(true), this.pool.close()]);
  }

  private async process({ id = "", data }: QueuedJob<unknown>): Promise<void> {
    const { host, limit } = this.machine;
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
    await this.send(
      encodeReply({ batch: id, cpuSeconds: this.machine.takeCpuSeconds(), ...outcome }),
    );
  }

  /** The counts are kept until Redis takes them, or the run has ended. */
  private async send(reply: Buffer): Promise<void> {
    const { connection } = this.machine;
    const { replies } = keysOf(this.run);
    while (this.isOpen) {
      try {
        return await commit(
          connection.redis.multi().rpush(replies, reply).pexpire(replies, OFFER_MS),
        );
      } catch (error) {
        this.trouble = error as Error;
        await sleep(BEAT_MS);
      }
    }
  }
}
