// A worker thread: it builds the links once, and then runs batches.
import { workerData } from "piscina";
import type { Batch, BatchSums } from "./engine/batch.js";
import { type Job, prepareJob } from "./links/experiments.js";

let runBatch: ((batch: Batch) => BatchSums) | undefined;

export default function run(batch: Batch): BatchSums {
  // Built on first use, so that a failure comes back as that batch's error.
  runBatch ??= prepareJob(workerData as Job);
  return runBatch(batch);
}
