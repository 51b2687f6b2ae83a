// What a batch costs a cluster's coordinator, its Redis and its worker.
import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ClusterAddress } from "../../dist/sim/cluster/address.js";
import { Coordinator } from "../../dist/sim/cluster/coordinator.js";
import { loadScenario } from "../../dist/sim/loading/load.js";
import { Simulation } from "../../dist/sim/running/simulate.js";
import { HAS_REDIS, startRedis } from "../support/redis.js";

const MAIN = fileURLToPath(new URL("../../dist/sim/cli/main.js", import.meta.url));
const BATCHES = { warmUp: 60, measured: 150 };

export async function measureCluster() {
  if (!HAS_REDIS) return console.log("The cluster is not measured: there is no redis-server.");
  const { url, client, stop } = await startRedis();
  const worker = spawn(process.execPath, [MAIN, "worker", "--cluster", url], { stdio: "ignore" });
  const set = ["stop={ minTrials: 1000000, maxTrials: 1000000 }"];
  const simulation = new Simulation(loadScenario("distributed-mapping", { set }));
  const coordinator = await Coordinator.start(new ClusterAddress(url), simulation, console.error);
  const secondsSoFar = async () => {
    const { user, system } = process.cpuUsage();
    const { remoteCpuSeconds } = coordinator;
    const info = await client.info("cpu");
    const redis = ["sys", "user"].map((part) =>
      Number(new RegExp(`used_cpu_${part}:(.*)`).exec(info)[1]),
    );
    return {
      coordinator: (user + system) / 1e6,
      Redis: redis[0] + redis[1],
      worker: remoteCpuSeconds,
    };
  };
  const controller = new AbortController();
  const readings = [];
  let batches = 0;
  const onProgress = () => {
    if ([0, BATCHES.measured].includes(++batches - BATCHES.warmUp)) readings.push(secondsSoFar());
    if (readings.length === 2) controller.abort();
  };
  await simulation.advance(coordinator, { signal: controller.signal, onProgress });
  const [before, after] = await Promise.all(readings);
  worker.kill("SIGKILL");
  stop();
  const costs = Object.keys(after).map(
    (part) => `${part} ${((1000 * (after[part] - before[part])) / BATCHES.measured).toFixed(1)} ms`,
  );
  console.log(`A usual batch of distributed-mapping on a cluster: ${costs.join(", ")}`);
}
