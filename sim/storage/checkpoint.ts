// A simulation as a file: JSON in gzip, whose checksum shows any damage.
import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import type { Results } from "../../reports/results.js";
import { sumsLength } from "../engine/tally.js";
import { simulationOf } from "../links/simulations.js";
import { scenarioOf } from "../loading/load.js";
import { recordScenario } from "../loading/record.js";
import { type Scenario, variantNamesOf } from "../loading/scenario.js";
import { Simulation } from "../running/simulate.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { VERSION } from "../version.js";
import { fileTrouble, isSystemError } from "./file-trouble.js";
import { refuseNewerFormat } from "./newer-format.js";
import { obstaclesToResuming } from "./resuming.js";

export const CHECKPOINT_FILE = "checkpoint.json.gz";
const CHECKPOINT_FORMAT = 1;
/** The fastest. Most of the gain is from the sums that are 0. */
const COMPRESSION = { level: 1 };

const count = z.int().min(0);
const checkpointSchema = z.object({
  format: z.literal(CHECKPOINT_FORMAT),
  version: z.string(),
  numerics: count,
  scenario: z.looseObject({}),
  variantNames: z.array(z.string()),
  timing: z.object({ wallSeconds: z.number(), cpuSeconds: z.number() }),
  points: z.array(
    z.object({
      curve: count,
      snrDb: z.number(),
      trials: count,
      /** A `Tally`'s, as little-endian doubles in base 64. */
      sums: z.string(),
    }),
  ),
});

type Checkpoint = z.output<typeof checkpointSchema>;

export function checkpointOf({ scenario, ledger, timing }: Simulation): Buffer {
  const simulated = ledger.plan.weighted.flatMap((_, curve) => ledger.simulated(curve));
  const checkpoint: Checkpoint = {
    format: CHECKPOINT_FORMAT,
    version: VERSION,
    numerics: simulationOf(scenario.link).numerics,
    scenario: recordScenario(scenario),
    variantNames: variantNamesOf(scenario),
    timing,
    points: simulated.map((point) => ({
      curve: point.curve,
      snrDb: point.snrDb,
      trials: point.tally.trials,
      sums: Buffer.from(point.tally.sums.buffer).toString("base64"),
    })),
  };
  return gzipSync(JSON.stringify(checkpoint), COMPRESSION);
}

function damaged(file: string, why: string): ScenarioError {
  return ScenarioError.at(
    file,
    `is damaged (${why}), and was left as it is; start again with --force, or in another folder with --out`,
  );
}

export function readZippedJson(file: string): unknown {
  try {
    return JSON.parse(gunzipSync(readFileSync(file)).toString());
  } catch (error) {
    if (!isSystemError(error)) throw damaged(file, "it is cut short, changed, or no checkpoint");
    const message = `cannot be read (${fileTrouble(error)}); mend that, or name another folder`;
    throw ScenarioError.at(file, message);
  }
}

export function readCheckpoint(file: string, data = readZippedJson(file)): Checkpoint {
  refuseNewerFormat(file, data, CHECKPOINT_FORMAT);
  const checkpoint = checkpointSchema.safeParse(data).data;
  if (!checkpoint) throw damaged(file, "it does not hold what a checkpoint does");
  return checkpoint;
}

function restore(file: string, checkpoint: Checkpoint, scenario: Scenario): Simulation {
  const simulation = new Simulation(scenario, checkpoint.timing);
  const { ledger } = simulation;
  const { layout, weighted, snrDb } = ledger.plan;
  const bytes = sumsLength(layout.count) * Float64Array.BYTES_PER_ELEMENT;
  for (const saved of checkpoint.points) {
    const sums = Buffer.from(saved.sums, "base64");
    if (saved.curve >= weighted.length || !snrDb.includes(saved.snrDb) || sums.length !== bytes)
      throw damaged(file, "its counts are not those of its scenario");
    const point = ledger.at(saved.curve, snrDb.indexOf(saved.snrDb));
    sums.copy(Buffer.from(point.tally.sums.buffer));
    point.tally.trials = saved.trials;
  }
  return simulation;
}

/** Nothing if the link counts as it did. Two builds of one version may differ. */
function changeOfNumerics(
  { version, numerics }: Checkpoint,
  { link }: Scenario,
): string | undefined {
  if (numerics === simulationOf(link).numerics) return undefined;
  const builds =
    version === VERSION
      ? `this build of linksim ${VERSION} than in the ${numerics < simulationOf(link).numerics ? "earlier" : "later"} one`
      : `linksim ${VERSION} than in ${version}`;
  return `link ${link} gives other numbers in ${builds}, which wrote it (numerics ${simulationOf(link).numerics} here, ${numerics} there)`;
}

/** What a checkpoint of any version has counted. */
export function resultsInCheckpoint(file: string, data = readZippedJson(file)): Results {
  const checkpoint = readCheckpoint(file, data);
  const scenario = scenarioOf(checkpoint.scenario, file, checkpoint.variantNames);
  const results = restore(file, checkpoint, scenario).results();
  const change = changeOfNumerics(checkpoint, scenario);
  const warnings = change ? [`These are a checkpoint's counts, and ${change}.`] : [];
  return {
    ...results,
    version: checkpoint.version,
    numerics: checkpoint.numerics,
    warnings: [...results.warnings, ...warnings],
  };
}

/** Throws a `ScenarioError` unless the checkpoint's trials are the first of `scenario`'s. */
export function resumeFrom(file: string, scenario: Scenario): Simulation {
  const checkpoint = readCheckpoint(file);
  // This comes first, as no change to the scenario would help.
  const change =
    checkpoint.scenario.link === scenario.link && changeOfNumerics(checkpoint, scenario);
  if (change) {
    const message = `cannot be continued: ${change}. It was left as it is, and linksim report still opens it. Start again in another folder with --out, or finish it with the linksim that wrote it`;
    throw ScenarioError.at(file, message);
  }
  const earlier = scenarioOf(checkpoint.scenario, file, checkpoint.variantNames);
  const problems = obstaclesToResuming(earlier, scenario);
  if (problems.length > 0)
    throw new ScenarioError(problems.map((problem) => ({ place: "cannot resume", ...problem })));
  return restore(file, checkpoint, scenario);
}
