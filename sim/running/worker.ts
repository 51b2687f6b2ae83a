// A worker thread: it runs batches, and builds the links that they need.
import { workerData } from "piscina";
import type { Batch, BatchSums } from "../engine/batch.js";
import { type Job, prepareJob } from "./job.js";

let runBatch: ((batch: Batch) => BatchSums) | undefined;

export default function run(batch: Batch): BatchSums {
  // Built on first use, so that a failure comes back as that batch's error.
  runBatch ??= prepareJob(workerData as Job);
  return runBatch(batch);
}
