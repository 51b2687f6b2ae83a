// Runs on the calling thread that leave their counts in a folder, as `linksim run` does.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Simulation } from "../../dist/sim/running/simulate.js";
import { CHECKPOINT_FILE, checkpointOf, resumeFrom } from "../../dist/sim/storage/checkpoint.js";
import { createScratch } from "./command.js";
import { scenarioFrom, workersHere } from "./simulation.js";

/** As results.json has them, less the times. */
export const timeless = (results) => JSON.parse(JSON.stringify({ ...results, timing: undefined }));

/**
 * With `from`, it goes on from that run. `batches` ends it early. `simulated` are the trials that it
 * ran itself, over all points.
 */
export async function storedRun(study, { from, batches = Infinity } = {}) {
  const scenario = scenarioFrom(study);
  const simulation = from ? resumeFrom(from.checkpoint, scenario) : new Simulation(scenario);
  const workers = workersHere(scenario);
  const controller = new AbortController();
  let simulated = 0;
  const run = (batch) => {
    simulated += batch.trials * batch.curves.flatMap(({ snrIndices }) => snrIndices).length;
    return workers.run(batch);
  };
  const onProgress = () => --batches > 0 || controller.abort();
  await simulation.advance({ ...workers, run }, { signal: controller.signal, onProgress });
  const folder = createScratch();
  const [checkpoint, file] = [CHECKPOINT_FILE, "results.json"].map((name) => join(folder, name));
  const results = simulation.results();
  writeFileSync(checkpoint, checkpointOf(simulation));
  writeFileSync(file, JSON.stringify(results));
  const { ledger, account } = simulation;
  return { folder, checkpoint, file, ledger, account, simulated, results: timeless(results) };
}
