// Whether a Redis will do, found out before any work depends on it.
import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { PREFIX, RUNS_KEY } from "./protocol.js";
import { Unfit } from "./trouble.js";

/** BullMQ's limit. */
const OLDEST_MAJOR_VERSION = 5;

/** What we and BullMQ's scripts call on keys, each with arguments of its shape. K is a run's key. */
const CALLS = [
  ...["DEL K", "EXISTS K", "GET K", "INCR K", "PEXPIRE K 1", "SET K 1"],
  ...["HDEL K f", "HEXISTS K f", "HGET K f", "HGETALL K", "HINCRBY K f 1", "HMGET K f"],
  ...["HMSET K f 1", "HSET K f 1"],
  ...["BLPOP K 1", "LLEN K", "LPUSH K 1", "LRANGE K 0 0", "LREM K 0 1", "LTRIM K 0 0"],
  ...["RPOPLPUSH K K", "RPUSH K 1"],
  ...[`SADD ${RUNS_KEY} 1`, "SCARD K", "SMEMBERS K", "SREM K 1"],
  ...["BZPOPMIN K 1", "ZADD K 1 1", "ZCARD K", "ZPOPMIN K", "ZRANGE K 0 0"],
  ...["ZRANGEBYSCORE K 0 0", "ZREM K 1", "ZSCORE K 1"],
  ...["XADD K * f 1", "XTRIM K MAXLEN 1", "EVAL return 1 K", "EVALSHA 0 1 K"],
].map((call) => call.split(" "));

export const NEEDED_COMMANDS = ["INFO", "MULTI", "EXEC", ...CALLS.map(([command]) => command)];

/** Throws if the server will not do, and returns warnings. The client is of no use afterwards. */
export async function checkServer(client: Redis): Promise<string[]> {
  const lacking = new Set<string>();
  const ask = async (command: string, ...words: string[]): Promise<unknown> => {
    try {
      return await client.call(command, ...words);
    } catch (error) {
      const { message } = error as Error;
      if (!/NOPERM|unknown command/.test(message)) throw error;
      lacking.add(/to access/.test(message) ? `the keys ${PREFIX}:*` : command);
      return undefined;
    }
  };
  const info = await ask("INFO");
  const warnings = typeof info === "string" ? checkInfo(info) : [];
  // In a transaction Redis checks each command as it comes. This one is never carried out.
  if ((await ask("MULTI")) && (await ask("EXEC")) && (await ask("MULTI"))) {
    const key = `${PREFIX}:${randomUUID()}:check`;
    await Promise.all(
      CALLS.map(([command, ...words]) =>
        ask(command, ...words.map((word) => (word === "K" ? key : word))),
      ),
    );
  }
  if (lacking.size === 0) return warnings;
  throw new Unfit(
    `it does not let this user use ${[...lacking].join(", ")}; give it the rights in docs/cluster.md`,
  );
}

/** Takes the reply to INFO. */
export function checkInfo(info: string): string[] {
  const field = (name: string): string | undefined =>
    new RegExp(`^${name}:(.*)$`, "m").exec(info)?.[1];
  const version = field("redis_version") ?? "";
  if (parseInt(version) < OLDEST_MAJOR_VERSION)
    throw new Unfit(`it is of version ${version}; use ${OLDEST_MAJOR_VERSION}.0 or later`);
  if (field("cluster_enabled") === "1")
    throw new Unfit("it is part of a Redis Cluster; name a single server");
  const policy = field("maxmemory_policy") ?? "noeviction";
  if (policy === "noeviction" || field("maxmemory") === "0") return [];
  return [
    `has maxmemory-policy ${policy}, so it may drop a run's keys when it is full. That changes no count, but can stall or fail the run. Set it to noeviction.`,
  ];
}
