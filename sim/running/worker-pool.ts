import { createRequire } from "node:module";
import { Piscina } from "piscina";
import type { Batch, BatchRunner, BatchSums } from "../engine/batch.js";
import type { Job } from "./job.js";

/** Runs batches on this machine's threads. */
export class WorkerPool implements BatchRunner {
  private readonly pool: Piscina<Batch, BatchSums>;
  /** Fails each waiting batch if a thread dies outside any of them. */
  private readonly waiting = new Set<(error: Error) => void>();

  constructor(
    job: Job,
    readonly capacity: number,
  ) {
    this.pool = new Piscina({
      filename: createRequire(import.meta.url).resolve("#worker"),
      workerData: job,
      minThreads: capacity,
      maxThreads: capacity,
      recordTiming: false,
    });
    this.pool.on("error", (error: Error) => this.waiting.forEach((fail) => fail(error)));
  }

  run(batch: Batch): Promise<BatchSums> {
    return new Promise((resolve, reject) => {
      const fail = (cause: Error): void =>
        reject(new Error(`a worker thread failed: ${cause.message}`, { cause }));
      this.waiting.add(fail);
      void this.pool
        .run(batch)
        .then(resolve, fail)
        .finally(() => this.waiting.delete(fail));
    });
  }

  /** Stops the threads at once, also in the middle of a batch. */
  close(): Promise<void> {
    return this.pool.destroy();
  }
}
