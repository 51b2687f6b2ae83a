// Redis and BullMQ, which are loaded only when a cluster is asked for.
import { setTimeout as sleep } from "node:timers/promises";
import type * as BullMq from "bullmq";
import type { ChainableCommander, Redis } from "ioredis";
import type { ClusterAddress } from "./address.js";
import { keysOf, PREFIX, RUN_ID, RUNS_KEY } from "./protocol.js";
import { checkServer } from "./server-check.js";
import { explained, mayPass } from "./trouble.js";

const CONNECT_MS = 3000;
const RETRY_MS = 500;

export const ignore = (): undefined => undefined;

/** Rejects if the work takes longer. Without Redis, a command would wait for ever. */
export function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error(`no answer in ${milliseconds / 1000} s`)),
      milliseconds,
    ).unref();
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Rejects with the error of the command that failed, which Redis gives in one of two ways. */
export async function commit(transaction: ChainableCommander): Promise<void> {
  const replies = await transaction.exec().catch((error: unknown) => {
    throw (error as { previousErrors?: Error[] }).previousErrors?.at(0) ?? error;
  });
  for (const [error] of replies ?? []) if (error) throw error;
}

function readiness(client: Redis): Promise<unknown> {
  return new Promise((resolve, reject) =>
    client
      .on("ready", resolve)
      .on("error", reject)
      .on("end", () => reject(new Error("Connection is closed"))),
  );
}

/** Tries the server on a connection of its own, and again for a while if its trouble may pass. */
async function warningsOf(Client: typeof Redis, address: ClusterAddress): Promise<string[]> {
  for (const endMilliseconds = performance.now() + CONNECT_MS; ; await sleep(RETRY_MS)) {
    const client = new Client({
      ...address.options,
      enableReadyCheck: false,
      retryStrategy: null,
      disconnectTimeout: 0,
    });
    try {
      return await within(
        CONNECT_MS,
        readiness(client).then(() => checkServer(client)),
      );
    } catch (error) {
      if (!mayPass(error) || performance.now() + RETRY_MS > endMilliseconds) throw error;
    } finally {
      client.disconnect();
    }
  }
}

export class Connection {
  private readonly clients: Redis[] = [];

  private constructor(
    readonly redis: Redis,
    readonly bullMq: typeof BullMq,
  ) {
    this.clients.push(redis);
  }

  /** Throws within seconds if Redis is not there or will not do. Once it has been, it is tried again for ever. */
  static async open(address: ClusterAddress, say: (line: string) => void): Promise<Connection> {
    const [{ Redis }, bullMq] = await Promise.all([import("ioredis"), import("bullmq")]);
    const warnings = await warningsOf(Redis, address).catch((error: unknown) => {
      // It has no cause, whose `command` may hold the password.
      throw new Error(`cannot use ${address.name}: ${explained(error)}`);
    });
    for (const warning of warnings) say(`warning: ${address.name} ${warning}`);
    const redis = new Redis({
      ...address.options,
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      maxLoadingRetryTime: RETRY_MS,
      // After a failover, the name leads to the new primary.
      reconnectOnError: ({ message }) => message.includes("READONLY"),
      disconnectTimeout: 0,
    }).on("error", ignore);
    return new Connection(redis, bullMq);
  }

  /** BullMQ's own checks are made once, and one error reply to them would leave it broken for good. */
  get bullMqOptions() {
    return {
      connection: this.redis,
      prefix: PREFIX,
      skipVersionCheck: true,
      skipWaitingForReady: true,
    };
  }

  /** For a command that blocks. */
  another(): Redis {
    const client = this.redis.duplicate().on("error", ignore);
    this.clients.push(client);
    return client;
  }

  queueOf(run: string): BullMq.Queue {
    const options = { ...this.bullMqOptions, streams: { events: { maxLen: 100 } } };
    return new this.bullMq.Queue(run, options).on("error", ignore);
  }

  /** The offers of the runs that are going on, by id. It clears away those that were killed. */
  async offers(): Promise<Map<string, string>> {
    const runs = (await this.redis.smembers(RUNS_KEY)).filter((run) => RUN_ID.test(run));
    const offers = new Map<string, string>();
    for (const run of runs) {
      const offer = await this.redis.get(keysOf(run).offer);
      if (offer === null) await this.remove(run);
      else offers.set(run, offer);
    }
    return offers;
  }

  async remove(run: string): Promise<void> {
    await this.redis.del(...Object.values(keysOf(run)));
    const queue = this.queueOf(run);
    await queue.obliterate({ force: true }).finally(() => queue.close());
    await this.redis.srem(RUNS_KEY, run);
  }

  close(): void {
    for (const client of this.clients) client.disconnect();
  }
}
