import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { NEEDED_COMMANDS } from "../../../dist/sim/cluster/server-check.js";
import { createFolder, digitsOf, until } from "../../support/command.js";
import { fullOnly } from "../../support/length.js";
import { LONG_STUDY, SLOWED, unbrokenDigits } from "../../support/long-study.js";
import { freePort, HAS_REDIS, startRedis, urlOf } from "../../support/redis.js";

const WORKER = ["worker", "--workers", "1"];
const runInto = (out, ...more) => [
  "run",
  "study.json",
  "--out",
  out,
  "--quiet",
  ...more,
  "--cluster",
];

async function createCluster(rules) {
  const redis = await startRedis();
  onTestFinished(redis.stop);
  const url = rules ? await redis.urlWith(rules) : redis.url;
  const folder = createFolder(LONG_STUDY, { LINKSIM_CLUSTER: url });
  const isEmpty = async () => (await redis.client.dbsize()) === 0;
  /** A worker that holds on to each batch, and a run that has counted some. */
  async function startSlowly() {
    folder.write("slow", "");
    const worker = folder.linksimWith(SLOWED, ...WORKER);
    const run = folder.linksim(...runInto("out"));
    await until(() => folder.has("out/checkpoint.json.gz"));
    return { worker, run };
  }
  return { ...folder, ...redis, isEmpty, startSlowly };
}

describe.skipIf(!HAS_REDIS)("on a cluster", () => {
  test("a killed worker's batches are redone, and the digits are those of a local run", async () => {
    // Its user has only what the start checks for, which shows that the check is whole.
    const rules = `~linksim:* ${NEEDED_COMMANDS.map((command) => `+${command}`).join(" ")}`;
    const { linksim, read, path, startSlowly, isEmpty, client, denials } =
      await createCluster(rules);
    const { worker, run } = await startSlowly();
    const [active] = await client.keys("linksim:*:active");
    expect(await client.llen(active)).toBeGreaterThan(0);
    worker.child.kill("SIGKILL");
    const second = linksim(...WORKER);
    expect((await run).code).toBe(0);
    expect(digitsOf(read("out/results.json"))).toEqual(await unbrokenDigits());
    await until(isEmpty);
    expect(await denials()).toEqual([]);
    const files = readdirSync(join(path, "out")).map((file) => read(`out/${file}`));
    const checkpoint = gunzipSync(read("out/checkpoint.json.gz", null));
    const texts = [JSON.stringify(await run), second.said(), ...files, checkpoint];
    expect(texts.filter((text) => text.includes("s3cret"))).toEqual([]);
    second.child.kill("SIGHUP");
    expect((await second).code).toBe(0);
  });

  fullOnly(test)(
    "two runs wait for a worker, share it, and leave neither keys nor the password",
    async () => {
      const { linksim, read, path, isEmpty, url } = await createCluster();
      const runs = [linksim(...runInto("a")), linksim(...runInto("b", "--seed", "2"), url)];
      await until(() => runs.every(({ said }) => said().includes("No worker is serving this run")));
      const worker = linksim(...WORKER);
      const outcomes = await Promise.all(runs);
      expect(outcomes.map(({ code }) => code)).toEqual([0, 0]);
      expect(digitsOf(read("a/results.json"))).toEqual(await unbrokenDigits());
      expect(digitsOf(read("b/results.json"))).toEqual(
        await unbrokenDigits({ ...LONG_STUDY, seed: 2 }),
      );
      await until(isEmpty);
      const files = readdirSync(join(path, "b")).map((file) => read(`b/${file}`, null));
      const texts = [
        JSON.stringify(outcomes),
        worker.said(),
        ...files,
        gunzipSync(read("b/checkpoint.json.gz", null)),
      ];
      expect(texts.filter((text) => text.includes("s3cret"))).toEqual([]);
    },
  );

  fullOnly(test)("a run outlasts a Redis that loses everything", async () => {
    const { read, path, startSlowly, restart } = await createCluster();
    const { run } = await startSlowly();
    await restart();
    rmSync(join(path, "slow"));
    expect((await run).code).toBe(0);
    expect(digitsOf(read("out/results.json"))).toEqual(await unbrokenDigits());
  });

  fullOnly(test)(
    "a killed run is cleared away once its offer lapses, and goes on locally",
    async () => {
      const { linksim, read, startSlowly, client, isEmpty } = await createCluster();
      const { run } = await startSlowly();
      run.child.kill("SIGKILL");
      await run;
      const [offer] = await client.keys("linksim:*:offer");
      expect(await client.pttl(offer)).toBeGreaterThan(0);
      await client.del(offer);
      await until(isEmpty);
      expect((await linksim("run", "study.json", "--out", "out", "--resume")).code).toBe(0);
      expect(digitsOf(read("out/results.json"))).toEqual(await unbrokenDigits());
    },
  );

  fullOnly(test)("a worker refuses a run of another version, and tells it so", async () => {
    const { linksim, client } = await createCluster();
    const run = "0".repeat(36);
    await client.set(
      `linksim:${run}:offer`,
      JSON.stringify({ version: "0.0.1", numerics: 1, scenario: LONG_STUDY }),
    );
    await client.sadd("linksim:runs", run);
    const worker = linksim(...WORKER);
    await until(() => client.hlen(`linksim:${run}:workers`));
    expect((await client.hvals(`linksim:${run}:workers`))[0]).toContain(
      "the run is of linksim 0.0.1",
    );
    await until(() => worker.said().includes("Refusing run"));
  });

  test("a wrong password is said, and not shown", async () => {
    const { linksim, port } = await createCluster();
    const { code, stderr } = await linksim(...runInto("out"), urlOf(port, "hunter2"));
    expect([code, stderr.includes("WRONGPASS"), stderr.includes("hunter2")]).toEqual([
      1,
      true,
      false,
    ]);
  });
});

fullOnly(test)("a Redis that is not there fails run and worker", async () => {
  const port = await freePort();
  const { linksim } = createFolder(LONG_STUDY, { LINKSIM_CLUSTER: urlOf(port) });
  for (const { code, stderr } of await Promise.all([
    linksim(...runInto("out")),
    linksim(...WORKER),
  ])) {
    expect([code, stderr.includes("s3cret")]).toEqual([1, false]);
    expect(stderr).toContain(`cannot use Redis at 127.0.0.1:${port}`);
  }
});

test("a mistyped option does not show the password", async () => {
  const { code, stderr } = await createFolder().linksim(
    "worker",
    `--clustr=${urlOf(await freePort())}`,
  );
  expect([code, stderr.includes("--clustr"), stderr.includes("s3cret")]).toEqual([2, true, false]);
});
