import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import type { Batch, BatchSums } from "../engine/batch.js";
import type { Simulation, Workers } from "../simulate.js";
import type { ClusterAddress } from "./address.js";
import { Connection, ignore, within } from "./connection.js";
import {
  BEAT_MS,
  decodeReply,
  keysOf,
  MOST_STALLS,
  OFFER_MS,
  PATIENCE_MS,
  RUNS_KEY,
} from "./protocol.js";
import { offerOf } from "./offer.js";
import { Roster } from "./roster.js";

/** How long Redis may be missing before the run fails. */
const OUTAGE_MS = 30_000;
/** Batches for each thread, so that a slow machine or a long way holds up none of the others. */
const BATCHES_PER_THREAD = 2;

interface Pending {
  readonly batch: Batch;
  readonly resolve: (sums: BatchSums) => void;
  readonly reject: (error: Error) => void;
  /** At the last beat it was neither in the queue nor answered. */
  missing?: boolean;
}

/** Runs batches on whichever workers a Redis has. A batch may be done twice, and is counted once. */
export class Coordinator implements Workers {
  remoteCpuSeconds = 0;
  private readonly id = randomUUID();
  private readonly keys = keysOf(this.id);
  private readonly queue: Queue;
  private readonly roster: Roster;
  /** By job id, the oldest first. */
  private readonly pending = new Map<string, Pending>();
  private readonly closing = new AbortController();
  private batches = 0;
  private failure: Error | undefined;

  private constructor(
    private readonly connection: Connection,
    private readonly address: ClusterAddress,
    private readonly simulation: Simulation,
    private readonly offer: string,
    private readonly say: (line: string) => void,
  ) {
    this.queue = connection.queueOf(this.id);
    this.roster = new Roster(say);
    for (const task of [this.collect(), this.keepUp()])
      task.catch((error: unknown) => this.fail(`${address.name}: ${(error as Error).message}`));
  }

  static async start(
    address: ClusterAddress,
    simulation: Simulation,
    say: (line: string) => void,
  ): Promise<Coordinator> {
    const offer = offerOf(simulation.scenario);
    return new Coordinator(await Connection.open(address), address, simulation, offer, say);
  }

  get capacity(): number {
    return BATCHES_PER_THREAD * Math.max(this.roster.threads, 1);
  }

  run(batch: Batch): Promise<BatchSums> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      const job = `batch-${this.batches++}`;
      this.pending.set(job, { batch, resolve, reject });
      this.enqueue(job, batch);
    });
  }

  async close(): Promise<void> {
    this.closing.abort();
    // What cannot be removed now is cleared away by the next run or worker.
    await within(PATIENCE_MS, this.connection.remove(this.id)).catch(ignore);
    void this.queue.close().catch(ignore);
    this.connection.close();
  }

  private get isOpen(): boolean {
    return !this.closing.signal.aborted;
  }

  private enqueue(jobId: string, batch: Batch): void {
    // If this fails, `redoLost` finds the batch missing.
    this.queue.add("batch", batch, { jobId, removeOnComplete: true }).catch(ignore);
  }

  private fail(message: string): void {
    this.failure ??= new Error(message);
    for (const { reject } of this.pending.values()) reject(this.failure);
  }

  private async collect(): Promise<void> {
    const listener = this.connection.another();
    while (this.isOpen) {
      const popped = await listener.blpopBuffer(this.keys.replies, 0);
      const reply = popped && decodeReply(popped[1]);
      const pending = reply && this.pending.get(reply.batch);
      if (!reply || !pending) continue;
      this.pending.delete(reply.batch);
      this.remoteCpuSeconds += reply.cpuSeconds;
      const isWhole =
        reply.sums.length === this.simulation.ledger.plan.layout.sumsIn(pending.batch);
      if (reply.failure === undefined && isWhole) pending.resolve(reply.sums);
      else
        pending.reject(new Error(reply.failure ?? "a worker's counts are not those of its batch"));
    }
  }

  private async keepUp(): Promise<void> {
    const { name } = this.address;
    await this.connection.offers();
    let aloneSince: number | undefined = performance.now();
    for (let alone = false; this.isOpen;) {
      const beat = this.beat();
      const isAnswered = await within(PATIENCE_MS, beat.catch(ignore)).then(
        () => true,
        () => false,
      );
      if (!isAnswered) this.say(`${name} does not answer. Trying for ${OUTAGE_MS / 1000} s.`);
      await within(OUTAGE_MS, beat);

      const now = performance.now();
      aloneSince = this.roster.threads > 0 ? undefined : (aloneSince ?? now);
      if (alone !== now - (aloneSince ?? now) > PATIENCE_MS) {
        alone = !alone;
        this.say(
          alone
            ? `No worker is serving this run on ${name}. Waiting for one: start linksim worker --cluster there.`
            : "A worker has joined.",
        );
      }
      await sleep(BEAT_MS, undefined, { signal: this.closing.signal }).catch(ignore);
    }
  }

  /** It puts back all that a restart of Redis would have lost. */
  private async beat(): Promise<void> {
    const { redis } = this.connection;
    if (!this.isOpen) return;
    const [, , presences] = await Promise.all([
      redis.set(this.keys.offer, this.offer, "PX", OFFER_MS),
      redis.sadd(RUNS_KEY, this.id),
      redis.hgetall(this.keys.workers),
    ]);
    const gone = this.roster.update(presences);
    if (gone.length > 0) await redis.hdel(this.keys.workers, ...gone);
    await this.redoLost();
  }

  /** BullMQ hands a dead worker's batch to another. This is for one that Redis or a connection has lost. */
  private async redoLost(): Promise<void> {
    const oldest = this.pending.entries().next().value;
    if (!oldest) return;
    const [job, pending] = oldest;
    const state = await this.queue.getJobState(job);
    if (state === "failed") this.fail(`${MOST_STALLS} workers ended while they had the same batch`);
    if (state === "unknown" && pending.missing && this.pending.has(job) && this.isOpen)
      for (const [id, { batch }] of this.pending) this.enqueue(id, batch);
    pending.missing = state === "unknown" && !pending.missing;
  }
}
