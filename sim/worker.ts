// A worker thread: it builds the links once, and then runs batches.
import { workerData } from "piscina";
import { type Batch, type BatchSums, type Experiment, runBatch } from "./engine/batch.js";
import { createExperiments, type Job } from "./links/experiments.js";
import { LINK_METRICS } from "./links/metrics.js";

const job = workerData as Job;
let experiments: Experiment[] | undefined;

export default function run(batch: Batch): BatchSums {
  // Built on first use, so that a failure comes back as that batch's error.
  experiments ??= createExperiments(job);
  return runBatch(experiments, LINK_METRICS[job.variants[0].link].length, batch);
}
