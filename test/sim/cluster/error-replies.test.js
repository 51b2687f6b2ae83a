import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { describe, expect, test } from "vitest";
import { explained } from "../../../dist/sim/cluster/trouble.js";
import { LIGHT_STUDY, runOnCluster } from "../../support/cluster.js";
import { createScratch, until } from "../../support/command.js";
import { fullCases, fullOnly, quickOrFull } from "../../support/length.js";
import { unbrokenDigits } from "../../support/long-study.js";
import { HAS_REDIS, startRedis } from "../../support/redis.js";

/** Longer than a beat, so that both sides meet it. */
const TROUBLE_MS = 700;
const setting =
  (name, bad, good) =>
  async ({ client }) => {
    await client.config("SET", name, bad);
    return () => client.config("SET", name, good);
  };

/** By error reply, what makes a real server give it. Each returns what ends it. */
const TROUBLES = {
  OOM: setting("maxmemory", 1, 0),
  NOREPLICAS: setting("min-replicas-to-write", 1, 0),
  async READONLY({ client }) {
    const primary = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    await once(primary, "listening");
    await client.replicaof("127.0.0.1", primary.address().port);
    return () => client.replicaof("NO", "ONE").finally(() => primary.close());
  },
  async BUSY({ client }) {
    await client.config("SET", "lua-time-limit", 1);
    const other = client.duplicate();
    await other.ping();
    other.eval("while true do end", 0).catch(() => other.disconnect());
    await until(() => client.ping().then(() => false, Boolean));
    return () => client.script("KILL");
  },
  async LOADING({ client }) {
    await client.config("SET", "key-load-delay", 1000 * (TROUBLE_MS / 100));
    await client.config("SET", "loading-process-events-interval-bytes", 1024);
    await client.config("SET", "rdbcompression", "no");
    for (let key = 0; key < 100; key++) await client.set(`filler${key}`, "x".repeat(1024));
    const loaded = client.debug("RELOAD");
    return () => loaded;
  },
  async NOPERM({ client }) {
    await client.acl("SETUSER", "linksim", "-@write");
    return () => client.acl("SETUSER", "linksim", "+@write");
  },
};

describe.skipIf(!HAS_REDIS).concurrent("error replies", () => {
  async function start(onTestFinished) {
    const folder = createScratch(onTestFinished);
    const redis = await startRedis("--dir", folder, "--enable-debug-command", "local");
    onTestFinished(redis.stop);
    return { ...redis, url: await redis.urlWith("~* +@all") };
  }

  test.for(quickOrFull(["OOM"], Object.keys(TROUBLES)))(
    "%s for a moment changes no digit",
    async (reply, { expect, onTestFinished }) => {
      const redis = await start(onTestFinished);
      let ended;
      const { failure, digits } = await runOnCluster(redis.url, {
        async disturb() {
          const end = await TROUBLES[reply](redis);
          ended = sleep(TROUBLE_MS).then(end);
        },
      });
      await ended;
      expect(failure).toBeUndefined();
      expect(digits).toEqual(await unbrokenDigits(LIGHT_STUDY));
      expect(await redis.client.info("errorstats")).toContain(`errorstat_${reply}:`);
    },
  );

  fullOnly(test)(
    "a restart that loses every key changes no digit",
    async ({ expect, onTestFinished }) => {
      const redis = await startRedis();
      onTestFinished(redis.stop);
      const { failure, digits } = await runOnCluster(redis.url, { disturb: redis.restart });
      expect(failure).toBeUndefined();
      expect(digits).toEqual(await unbrokenDigits(LIGHT_STUDY));
    },
  );

  test.for([
    ["memory", TROUBLES.OOM, "it is out of memory; free some, or raise its maxmemory (OOM)"],
    ...fullCases(
      [
        "right to listen",
        ({ client }) => client.acl("SETUSER", "linksim", "-blpop"),
        "lacks a right",
      ],
      [
        "right to queue",
        ({ client }) => client.acl("SETUSER", "linksim", "-lpush"),
        "lacks a right",
      ],
    ),
  ])(
    "a lasting lack of %s ends the run with the reason, and keeps its counts",
    async ([, trouble, reason], { expect, onTestFinished }) => {
      const redis = await start(onTestFinished);
      const { failure, digits } = await runOnCluster(redis.url, {
        disturb: () => trouble(redis),
        outageMilliseconds: 1500,
      });
      expect(failure).toContain(`gave up on Redis at 127.0.0.1:${redis.port} after 1.5 s`);
      expect(failure).toContain(reason);
      expect(digits.complete).toBe(false);
      expect(digits.curves[0].points[0].trials).toBeGreaterThan(0);
    },
  );

  test.for([
    ["job stalled more than allowable limit", expect.stringContaining("10 workers ended"), false],
    ...fullCases(["OOM command not allowed", undefined, true]),
  ])("a batch that fails in the queue with: %s", async ([reason, ending, isComplete], context) => {
    const { client, url } = await start(context.onTestFinished);
    const { failure, digits } = await runOnCluster(url, {
      // BullMQ fails a job with this field when a worker takes it. The eighth has the number 7.
      async disturb() {
        const [run] = await client.smembers("linksim:runs");
        const queue = new Queue(run, { connection: client, prefix: "linksim" });
        await queue.pause();
        await queue.add("batch", {}, { jobId: "batch-7" });
        await client.hset(queue.toKey("batch-7"), "defa", reason);
        await queue.resume();
      },
    });
    context.expect([failure, digits.complete]).toEqual([ending, isComplete]);
  });

  test.for(["rpush", ...fullCases("bzpopmin", "evalsha")])(
    "a worker that alone is refused %s says so, and goes on when it may",
    async (command, { expect, onTestFinished }) => {
      const { client, url, port } = await start(onTestFinished);
      const { failure, digits } = await runOnCluster(url.replace("//linksim", "//"), {
        workerUrl: url,
        async disturb({ workerSaid }) {
          await client.acl("SETUSER", "linksim", `-${command}`);
          const complaint = `Redis at 127.0.0.1:${port}: the user lacks a right`;
          void until(() => workerSaid.join().includes(complaint)).then(() =>
            client.acl("SETUSER", "linksim", `+${command}`),
          );
          // A worker waits for a batch only when it has none.
          if (command === "bzpopmin") await until(() => workerSaid.join().includes(complaint));
        },
      });
      expect(failure).toBeUndefined();
      expect(digits).toEqual(await unbrokenDigits(LIGHT_STUDY));
    },
  );
});

test("an unknown reply gets a sentence, and loses the arguments that it repeats", () => {
  const reply = "ERR unknown command 'auth', with args beginning with: 'hunter2'";
  expect(explained(new Error(reply))).toBe(
    "it gave an error that linksim does not know; see the server's log (ERR unknown command 'auth')",
  );
});
