import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createServer } from "node:tls";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { ClusterAddress } from "../../../dist/sim/cluster/address.js";
import { Connection } from "../../../dist/sim/cluster/connection.js";
import { checkInfo, NEEDED_COMMANDS } from "../../../dist/sim/cluster/server-check.js";
import { LIGHT_STUDY, runOnCluster } from "../../support/cluster.js";
import { until } from "../../support/command.js";
import { unbrokenDigits } from "../../support/long-study.js";
import { freePort, HAS_REDIS, startRedis } from "../../support/redis.js";

const HAS_OPENSSL = spawnSync("openssl", ["version"]).status === 0;

/** The warnings at the start. */
async function open(url) {
  const said = [];
  (await Connection.open(new ClusterAddress(url), (line) => said.push(line))).close();
  return said;
}

describe.skipIf(!HAS_REDIS)("the check at the start", () => {
  let redis;
  beforeAll(async () => (redis = await startRedis()).stop);

  test("names each command that the user lacks, and leaves no key", async () => {
    for (const command of NEEDED_COMMANDS)
      await expect(open(await redis.urlWith(`~* +@all -${command}`))).rejects.toThrow(
        `it does not let this user use ${command}; give it the rights`,
      );
    await expect(open(await redis.urlWith("~* +@all -@scripting -info"))).rejects.toThrow(
      "use INFO, EVAL, EVALSHA;",
    );
    await expect(open(await redis.urlWith("~linksim:runs +@all"))).rejects.toThrow(
      "use the keys linksim:*;",
    );
    expect(await open(redis.url)).toEqual([]);
    expect(await redis.client.dbsize()).toBe(0);
  });

  test("says what to do about a missing password or database", async () => {
    await expect(open(`redis://127.0.0.1:${redis.port}`)).rejects.toThrow("it needs a password");
    await expect(open(`${redis.url}/99`)).rejects.toThrow("it has no such database");
  });

  test("warns of a policy that can evict", async () => {
    await redis.client.config("SET", "maxmemory-policy", "allkeys-lru");
    expect(await open(redis.url)).toEqual([]);
    await redis.client.config("SET", "maxmemory", "1gb");
    expect(await open(redis.url)).toEqual([expect.stringMatching(/allkeys-lru.*to noeviction/)]);
    await redis.client.config("SET", "maxmemory-policy", "noeviction");
    expect(await open(redis.url)).toEqual([]);
  });

  test("outlasts a moment without memory", async () => {
    await redis.client.config("SET", "maxmemory", 1);
    const opened = open(redis.url);
    await until(async () => (await redis.client.info("errorstats")).includes("OOM"));
    await redis.client.config("SET", "maxmemory", 0);
    expect(await opened).toEqual([]);
  });
});

test("an old Redis and a Redis Cluster are refused", () => {
  expect(() => checkInfo("redis_version:4.0.14\r\n")).toThrow("version 4.0.14; use 5.0 or later");
  expect(() => checkInfo("redis_version:7.0.1\r\ncluster_enabled:1\r\n")).toThrow("Redis Cluster");
  expect(checkInfo("redis_version:10.0.0\r\ncluster_enabled:0\r\n")).toEqual([]);
});

describe.skipIf(!HAS_REDIS || !HAS_OPENSSL)("with TLS", () => {
  let folder, redis, tlsPort;
  const at = (file) => join(folder, file);
  /** Each value that ends in .pem or .key is a file in the folder. */
  const secured = (url, query, port = tlsPort) =>
    `${url.replace("redis:", "rediss:").replace(/127.*/, `localhost:${port}`)}?${query.replace(/\w+\.(pem|key)/g, (file) => encodeURI(at(file)))}`;
  const WHOLE = "cacert=ca.pem&cert=client.pem&key=client.key";

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "linksim a+b "));
    const certify = (name, more = "") => {
      const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${name}.key -out ${name}.pem ${more}`;
      execFileSync("openssl", request.trim().split(" "), { cwd: folder, stdio: "ignore" });
    };
    certify("ca");
    certify("stranger");
    certify("server", "-CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:localhost");
    certify("client", "-CA ca.pem -CAkey ca.key");
    tlsPort = await freePort();
    redis = await startRedis(
      ...["--tls-port", tlsPort, "--tls-ca-cert-file", at("ca.pem")],
      ...["--tls-cert-file", at("server.pem"), "--tls-key-file", at("server.key")],
    );
  });
  afterAll(() => {
    redis?.stop();
    rmSync(folder, { recursive: true });
  });

  test("a private authority, a client certificate and the manual's rights carry a run", async () => {
    const manual = readFileSync(new URL("../../../docs/cluster.md", import.meta.url), "utf8");
    const [, rules] = /^ACL SETUSER linksim on >PASSWORD (.*)$/m.exec(manual);
    const { digits } = await runOnCluster(
      secured(await redis.urlWith(rules), WHOLE).replace("?", "/3?"),
    );
    expect(digits).toEqual(await unbrokenDigits(LIGHT_STUDY));
    expect(await redis.denials()).toEqual([]);
  });

  test("the server is told its name", async () => {
    const names = [];
    const pair = { cert: readFileSync(at("server.pem")), key: readFileSync(at("server.key")) };
    const front = createServer(pair, (socket) => {
      names.push(socket.servername);
      const back = connect(redis.port, "127.0.0.1");
      for (const end of [socket, back]) end.on("error", () => end.destroy());
      socket.pipe(back).pipe(socket);
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void front.close());
    await once(front, "listening");
    const url = secured(redis.url, "cacert=ca.pem", front.address().port);
    await open(url);
    await open(`${url.replace("localhost", "127.0.0.1")}&sni=localhost`);
    expect(new Set(names)).toEqual(new Set(["localhost"]));
  });

  test.each([
    ["cert=client.pem&key=client.key", "add cacert=FILE"],
    ["cacert=ca.pem", "client certificate"],
    ["cacert=ca.pem&cert=stranger.pem&key=stranger.key", "client certificate"],
    [`${WHOLE}&sni=other`, "is for another name"],
    ["cacert=none.pem", "cannot be read (ENOENT: there is no such file"],
    ["cacert=ca.key", "holds no certificate"],
    ["cert=client.pem&key=ca.key", "does not hold the key of cert="],
    ["cert=client.pem", "does not hold the key of cert="],
    ["key=client.key", "needs cert=FILE"],
    ["sni=127.0.0.1", "is an address"],
    ["ca=ca.pem", "?cacert=FILE"],
    ["cacert=ca.pem&cacert=ca.pem", "?cacert=FILE"],
  ])("?%s is refused with what to do", async (query, remedy) => {
    await expect(open(secured(redis.url, query))).rejects.toThrow(remedy);
  });

  test("a URL without TLS is told that the server may want it, and takes no certificate", async () => {
    const plain = redis.url.replace(redis.port, tlsPort);
    await expect(open(plain)).rejects.toThrow("rediss://");
    await expect(open(`${plain}?cacert=ca.pem`)).rejects.toThrow("is no Redis URL");
  });
});
