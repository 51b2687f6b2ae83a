// A simulation as a file: JSON in gzip, whose checksum shows any damage.
import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import type { Results } from "../../reports/results.js";
import { sumsLength } from "../engine/tally.js";
import { NUMERICS } from "../links/numerics.js";
import { scenarioOf } from "../scenario/load.js";
import { recordScenario } from "../scenario/record.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { type Scenario, variantNamesOf } from "../scenario/scenario.js";
import { Simulation } from "../simulate.js";
import { VERSION } from "../version.js";
import { obstaclesToResuming } from "./resuming.js";
import { refuseNewerFormat } from "./newer-format.js";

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
    numerics: NUMERICS[scenario.link],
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

function read(file: string): Checkpoint {
  let data: unknown;
  try {
    data = JSON.parse(gunzipSync(readFileSync(file)).toString());
  } catch (error) {
    const { message } = error as Error;
    if ("syscall" in (error as Error)) throw ScenarioError.at(file, `cannot be read (${message})`);
    throw damaged(file, message);
  }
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

/** What a checkpoint of any version has counted. */
export function resultsInCheckpoint(file: string): Results {
  const checkpoint = read(file);
  const simulation = restore(
    file,
    checkpoint,
    scenarioOf(checkpoint.scenario, file, checkpoint.variantNames),
  );
  return { ...simulation.results(), version: checkpoint.version };
}

/** Throws a `ScenarioError` unless the checkpoint's trials are the first of `scenario`'s. */
export function resumeFrom(file: string, scenario: Scenario): Simulation {
  const checkpoint = read(file);
  const earlier = scenarioOf(checkpoint.scenario, file, checkpoint.variantNames);
  const problems = obstaclesToResuming(earlier, scenario);
  if (problems.length > 0)
    throw new ScenarioError(problems.map((problem) => ({ place: "cannot resume", ...problem })));
  if (checkpoint.numerics !== NUMERICS[scenario.link]) {
    const message = `cannot be continued: link ${scenario.link} gives other numbers in linksim ${VERSION} than in ${checkpoint.version}, which wrote it. linksim report still opens it`;
    throw ScenarioError.at(file, message);
  }
  return restore(file, checkpoint, scenario);
}
