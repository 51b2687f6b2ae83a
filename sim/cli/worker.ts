import { availableParallelism } from "node:os";
import { ClusterAddress } from "../cluster/address.js";
import { serve } from "../cluster/worker.js";
import { interruptionSignal, tell } from "./console.js";

interface WorkerOptions {
  readonly cluster?: string | true;
  readonly workers?: number;
}

/** Takes batches until it is told to stop, which is how it is meant to end. */
export function worker({ cluster = true, workers }: WorkerOptions): Promise<void> {
  const address = new ClusterAddress(cluster);
  return serve(address, workers ?? availableParallelism(), interruptionSignal(), tell);
}
