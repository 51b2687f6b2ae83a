// A simulation to its checkpoint, and back.
import { simulationOf } from "../links/simulations.js";
import type { Scenario } from "../loading/scenario.js";
import type { Simulation } from "../running/simulate.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { VERSION } from "../version.js";
import {
  changeOfNumerics,
  FORMATS,
  packed,
  readCheckpoint,
  savedCounts,
} from "./checkpoint-format.js";
import { ResumedSimulation } from "./resuming.js";

export { CHECKPOINT_FILE } from "./checkpoint-format.js";

export function checkpointOf(simulation: Simulation): Buffer {
  const setAside = simulation instanceof ResumedSimulation ? simulation.setAside : [];
  return packed({
    format: FORMATS.run,
    version: VERSION,
    numerics: simulationOf(simulation.scenario.link).numerics,
    timing: simulation.timing,
    ...savedCounts(simulation),
    ...(setAside.length > 0 && { setAside }),
  });
}

/** Throws a `ScenarioError` unless some of the checkpoint's curves are `scenario`'s too. */
export function resumeFrom(file: string, scenario: Scenario): ResumedSimulation {
  const checkpoint = readCheckpoint(file);
  // These come first, as no change to the scenario would help.
  if (checkpoint.format === FORMATS.pool) {
    const message = `cannot be continued: it pools the runs of ${checkpoint.seeds.length} seeds. It was left as it is. Resume one of those runs, or run another seed in a folder of its own with --out, and merge them again`;
    throw ScenarioError.at(file, message);
  }
  const change =
    checkpoint.scenario.link === scenario.link && changeOfNumerics(checkpoint, scenario);
  if (change) {
    const message = `cannot be continued: ${change}. It was left as it is, and linksim report still opens it. Start again in another folder with --out, or finish it with the linksim that wrote it`;
    throw ScenarioError.at(file, message);
  }
  const stages = [checkpoint, ...(checkpoint.setAside ?? [])];
  return new ResumedSimulation(scenario, checkpoint.timing, file, stages);
}
