// A run and a worker in this process, on a Redis of the test's own.
import { ClusterAddress } from "../../dist/sim/cluster/address.js";
import { Coordinator } from "../../dist/sim/cluster/coordinator.js";
import { serve } from "../../dist/sim/cluster/worker.js";
import { Simulation } from "../../dist/sim/running/simulate.js";
import { digitsOf, until } from "./command.js";
import { scenarioFrom } from "./simulation.js";

/** Light, with many batches and with sums that are no whole numbers. */
export const LIGHT_STUDY = {
  link: "phich",
  carrier: { resourceBlocks: 6 },
  channel: { model: "EVA", domain: "frequency" },
  phich: { users: 1 },
  sampling: "rare",
  snrDb: [0, 6],
  stop: { minTrials: 500, maxTrials: 500 },
};
const DISTURBED_BATCH = 8;

/** `disturb` is called, and waited for, before a batch in the middle of the run is handed out. */
export async function runOnCluster(url, { workerUrl = url, disturb, outageMilliseconds } = {}) {
  const [said, workerSaid] = [[], []];
  const stop = new AbortController();
  const simulation = new Simulation(scenarioFrom(LIGHT_STUDY));
  const coordinator = await Coordinator.start(
    new ClusterAddress(url),
    simulation,
    (line) => said.push(line),
    outageMilliseconds,
  );
  const serving = serve(new ClusterAddress(workerUrl), 1, stop.signal, (line) =>
    workerSaid.push(line),
  );
  let batches = 0;
  let disturbed;
  const workers = {
    capacity: 1,
    close: () => coordinator.close(),
    async run(batch) {
      if (++batches === DISTURBED_BATCH) disturbed = disturb?.({ said, workerSaid });
      await disturbed;
      return coordinator.run(batch);
    },
  };
  await Promise.race([serving, until(() => workerSaid.length > 0)]);
  const failure = await simulation.advance(workers).catch((error) => error.message);
  stop.abort();
  await serving;
  return { failure, said, workerSaid, digits: digitsOf(JSON.stringify(simulation.results())) };
}
