import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { type Batch, type BatchSums, pointsIn } from "../engine/batch.js";
import type { Simulation, Workers } from "../running/simulate.js";
import { rowLength, TRACE_MEASURES } from "../running/trial-rows.js";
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
import { explained } from "./trouble.js";

/** How long Redis may be missing, or answer with errors, before the run fails. */
const OUTAGE_MS = 30_000;
/** A wait for a reply ends after this long, which shows that Redis allows it. */
const LISTEN_SECONDS = 1;
/** Batches for each thread, so that a slow machine or a long way holds up none of the others. */
const BATCHES_PER_THREAD = 2;

interface Pending {
  readonly batch: Batch;
  readonly resolve: (sums: BatchSums) => void;
  readonly reject: (error: Error) => void;
  /** At the last beat it was neither in the queue nor answered. */
  missing?: boolean;
  /** Redis has refused to put it into the queue. */
  refused?: boolean;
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
  private listeningTrouble: Error | undefined;

  private constructor(
    private readonly connection: Connection,
    private readonly address: ClusterAddress,
    private readonly simulation: Simulation,
    private readonly offer: string,
    private readonly say: (line: string) => void,
    private readonly outageMilliseconds: number,
  ) {
    this.queue = connection.queueOf(this.id);
    this.roster = new Roster(say);
    for (const task of [this.collect(), this.keepUp()])
      task.catch((error: unknown) => this.fail((error as Error).message));
  }

  static async start(
    address: ClusterAddress,
    simulation: Simulation,
    say: (line: string) => void,
    outageMilliseconds = OUTAGE_MS,
  ): Promise<Coordinator> {
    const offer = offerOf(simulation.scenario);
    const connection = await Connection.open(address, say);
    return new Coordinator(connection, address, simulation, offer, say, outageMilliseconds);
  }

  get capacity(): number {
    return BATCHES_PER_THREAD * Math.max(this.roster.threads, 1);
  }

  run(batch: Batch): Promise<BatchSums> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      const job = `batch-${this.batches++}`;
      const pending = { batch, resolve, reject };
      this.pending.set(job, pending);
      this.enqueue(job, pending).catch(ignore);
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

  private pause(): Promise<void> {
    return sleep(BEAT_MS, undefined, { signal: this.closing.signal }).catch(ignore);
  }

  /** If this fails, the next beat tries again. */
  private async enqueue(jobId: string, pending: Pending): Promise<void> {
    try {
      // BullMQ would take it for a duplicate of what a failed attempt has left.
      if (pending.refused || pending.missing) await this.queue.remove(jobId);
      await this.queue.add("batch", pending.batch, { jobId, removeOnComplete: true });
      pending.refused = false;
    } catch (error) {
      pending.refused = true;
      throw error;
    }
  }

  private fail(message: string): void {
    this.failure ??= new Error(message);
    for (const { reject } of this.pending.values()) reject(this.failure);
  }

  private async collect(): Promise<void> {
    const listener = this.connection.another();
    while (this.isOpen) {
      let popped;
      try {
        popped = await listener.blpopBuffer(this.keys.replies, LISTEN_SECONDS);
        this.listeningTrouble = undefined;
      } catch (error) {
        this.listeningTrouble = error as Error;
        await this.pause();
      }
      const reply = popped && decodeReply(popped[1]);
      const pending = reply && this.pending.get(reply.batch);
      if (!reply || !pending) continue;
      this.pending.delete(reply.batch);
      this.remoteCpuSeconds += reply.cpuSeconds;
      const isWhole = reply.sums.length === this.numbersIn(pending.batch);
      if (reply.failure === undefined && isWhole) pending.resolve(reply.sums);
      else
        pending.reject(new Error(reply.failure ?? "a worker's counts are not those of its batch"));
    }
  }

  private numbersIn(batch: Batch): number {
    const { layout } = this.simulation.ledger.plan;
    const rows = batch.traced ? pointsIn(batch) * batch.trials : 0;
    return layout.sumsIn(batch) + rows * rowLength(layout, TRACE_MEASURES.count);
  }

  private async keepUp(): Promise<void> {
    const { name } = this.address;
    // What killed runs have left is no reason to fail this one.
    this.connection.offers().catch(ignore);
    let aloneSince: number | undefined = performance.now();
    for (let alone = false; this.isOpen;) {
      await this.beatThroughTrouble();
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
      await this.pause();
    }
  }

  /** Beats until one succeeds. Throws if Redis gives errors or no answer for the whole outage. */
  private async beatThroughTrouble(): Promise<void> {
    const { name } = this.address;
    const seconds = this.outageMilliseconds / 1000;
    let latest: { error: unknown; milliseconds: number } | undefined;
    const trouble = (): string =>
      latest && performance.now() - latest.milliseconds < PATIENCE_MS
        ? explained(latest.error)
        : "it does not answer; check that it runs, and the network";
    const beatUntilDone = async (): Promise<void> => {
      for (; this.isOpen && !this.failure; await this.pause()) {
        try {
          return await this.beat();
        } catch (error) {
          latest = { error, milliseconds: performance.now() };
        }
      }
    };
    const beaten = beatUntilDone();
    within(PATIENCE_MS, beaten).catch(() => {
      if (this.isOpen) this.say(`${name}: ${trouble()}. Trying for ${seconds} s.`);
    });
    await within(this.outageMilliseconds, beaten).catch(() => {
      throw new Error(`gave up on ${name} after ${seconds} s: ${trouble()}`);
    });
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
    if (this.listeningTrouble) throw this.listeningTrouble;
    await this.enqueueAgain(({ refused }) => refused === true);
    await this.redoLost();
  }

  private async enqueueAgain(isDue: (pending: Pending) => boolean): Promise<void> {
    const due = [...this.pending].filter(([, pending]) => this.isOpen && isDue(pending));
    await Promise.all(due.map(([job, pending]) => this.enqueue(job, pending)));
  }

  /** BullMQ hands a dead worker's batch to another. This is for one that Redis or a connection has lost. */
  private async redoLost(): Promise<void> {
    const oldest = this.pending.entries().next().value;
    if (!oldest) return;
    const [job, pending] = oldest;
    const state = await this.queue.getJobState(job);
    // A worker that took the run for ended, and was stopped while clearing it away, leaves it paused.
    if (state === "waiting" && (await this.queue.isPaused())) await this.queue.resume();
    if (state === "failed" && (await this.queue.getJob(job))?.failedReason.includes("stalled"))
      return this.fail(
        `${MOST_STALLS} workers ended while they had the same batch; see whether they ran out of memory`,
      );
    // Any other failure in the queue is an error reply to a worker. A batch's own comes as a reply.
    const isLost = state === "unknown" || state === "failed";
    if (isLost && pending.missing && this.pending.has(job)) await this.enqueueAgain(() => true);
    pending.missing = isLost && !pending.missing;
  }
}
