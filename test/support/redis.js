// A Redis server of a test's own, on loopback.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { Redis } from "ioredis";

export const HAS_REDIS = spawnSync("redis-server", ["--version"]).status === 0;
const PASSWORD = "s3cret/w@rd";

/** A port that nothing listens on. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export const urlOf = (port, password = PASSWORD) =>
  `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

/** `more` are further options of the server. */
export async function startRedis(...more) {
  const port = await freePort();
  const options = [
    "--port",
    port,
    "--bind",
    "127.0.0.1",
    "--save",
    "",
    "--requirepass",
    PASSWORD,
    "--dir",
    tmpdir(),
    ...more,
  ];
  const start = () => spawn("redis-server", options.map(String), { stdio: "ignore" });
  let server = start();
  const client = new Redis({
    host: "127.0.0.1",
    port,
    password: PASSWORD,
    maxRetriesPerRequest: null,
    retryStrategy: () => 20,
  });
  client.on("error", () => {});
  await client.ping();
  return {
    port,
    client,
    url: urlOf(port),
    /** Makes a user with these ACL rules, and returns its URL. */
    async urlWith(rules) {
      await client.acl("SETUSER", "linksim", "reset", "on", `>${PASSWORD}`, ...rules.split(" "));
      return urlOf(port).replace("//", "//linksim");
    },
    /** What it has denied to any user. CLIENT only labels a connection, and may fail. */
    async denials() {
      const objects = (await client.acl("LOG")).map((entry) => entry[entry.indexOf("object") + 1]);
      return objects.filter((object) => !/^client\b/.test(object));
    },
    stop() {
      client.disconnect();
      server.kill("SIGKILL");
    },
    /** It loses all its keys. */
    async restart() {
      server.kill("SIGKILL");
      await once(server, "exit");
      server = start();
    },
  };
}
