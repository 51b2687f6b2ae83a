// Redis and BullMQ, which are loaded only when a cluster is asked for.
import type * as BullMq from "bullmq";
import type { Redis } from "ioredis";
import type { ClusterAddress } from "./address.js";
import { keysOf, PREFIX, RUN_ID, RUNS_KEY } from "./protocol.js";

const CONNECT_MS = 3000;
const RETRY_MS = 500;

export const ignore = (): undefined => undefined;

/** Rejects if the work takes longer. Without Redis, a command would wait for ever. */
export function within<Value>(milliseconds: number, work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new Error(`no answer in ${milliseconds / 1000} s`)),
      milliseconds,
    );
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

export class Connection {
  private readonly clients: Redis[] = [];

  private constructor(
    readonly redis: Redis,
    readonly bullMq: typeof BullMq,
  ) {
    this.clients.push(redis);
  }

  /** Throws within seconds if Redis is not there. Once it has been, it is tried again for ever. */
  static async open(address: ClusterAddress): Promise<Connection> {
    const [{ Redis }, bullMq] = await Promise.all([import("ioredis"), import("bullmq")]);
    const redis = new Redis({
      ...address.options,
      maxRetriesPerRequest: null,
      retryStrategy: () => RETRY_MS,
      disconnectTimeout: 0,
    });
    const ready = new Promise((resolve, reject) => redis.on("ready", resolve).on("error", reject));
    try {
      await within(
        CONNECT_MS,
        ready.then(() => redis.scard(RUNS_KEY)),
      );
    } catch (error) {
      redis.disconnect();
      const { message, code } = error as NodeJS.ErrnoException;
      const why = message.startsWith("NOAUTH") ? "it needs a password" : message || code;
      // eslint-disable-next-line preserve-caught-error -- its `command` may hold the password
      throw new Error(`cannot use ${address.name} (${why})`);
    }
    return new Connection(redis, bullMq);
  }

  /** For a command that blocks. */
  another(): Redis {
    const client = this.redis.duplicate().on("error", ignore);
    this.clients.push(client);
    return client;
  }

  queueOf(run: string): BullMq.Queue {
    const options = {
      connection: this.redis,
      prefix: PREFIX,
      streams: { events: { maxLen: 100 } },
    };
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
