// Counts as a file: JSON in gzip, whose checksum shows any damage.
import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import { Ledger, type LedgerPoint } from "../engine/ledger.js";
import { sumsLength } from "../engine/tally.js";
import { simulationOf } from "../links/simulations.js";
import { scenarioOf } from "../loading/load.js";
import { recordScenario } from "../loading/record.js";
import { type Scenario, variantNamesOf } from "../loading/scenario.js";
import { monteCarloPlan } from "../running/planning.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { VERSION } from "../version.js";
import { fileTrouble, isSystemError } from "./file-trouble.js";
import { refuseNewerFormat } from "./newer-format.js";

export const CHECKPOINT_FILE = "checkpoint.json.gz";
/** A pool has a format of its own, so that no version takes its trials for those of one seed. */
export const FORMATS = { run: 1, pool: 2 } as const;
/** The fastest. Most of the gain is from the sums that are 0. */
const COMPRESSION = { level: 1 };

const count = z.int().min(0);
const countsSchema = z.object({
  scenario: z.looseObject({}),
  variantNames: z.array(z.string()),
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
const commonSchema = countsSchema.extend({
  version: z.string(),
  numerics: count,
  timing: z.object({ wallSeconds: z.number(), cpuSeconds: z.number() }),
});
const checkpointSchema = z.discriminatedUnion("format", [
  commonSchema.extend({
    format: z.literal(FORMATS.run),
    /** The points of the run's earlier scenarios that the present one has not taken over. */
    setAside: z.array(countsSchema).optional(),
  }),
  commonSchema.extend({
    format: z.literal(FORMATS.pool),
    seeds: z.array(count).min(2),
    /** For each of `points`, how many of the seeds have trials there. */
    runs: z.array(count),
    complete: z.boolean(),
    /** By curve, the points that the results show. They do not follow from a pool's counts. */
    reported: z.array(
      z.array(
        z.object({
          snrDb: z.number(),
          stopped: z.enum(["errors", "precision", "maxTrials", "interrupted"]),
        }),
      ),
    ),
    warnings: z.array(z.string()),
  }),
]);

/** A scenario, and some of its points. */
export type SavedCounts = z.output<typeof countsSchema>;
export type Checkpoint = z.output<typeof checkpointSchema>;

export interface Counted {
  readonly scenario: Scenario;
  readonly ledger: Ledger;
}

export function savedPoint({ curve, snrDb, tally }: LedgerPoint): SavedCounts["points"][number] {
  const sums = Buffer.from(tally.sums.buffer).toString("base64");
  return { curve, snrDb, trials: tally.trials, sums };
}

export function savedCounts({ scenario, ledger }: Counted): SavedCounts {
  return {
    scenario: recordScenario(scenario),
    variantNames: variantNamesOf(scenario),
    points: ledger.allSimulated().map(savedPoint),
  };
}

export function packed(checkpoint: Checkpoint): Buffer {
  return gzipSync(JSON.stringify(checkpoint), COMPRESSION);
}

function damaged(file: string, why: string): ScenarioError {
  return ScenarioError.at(
    file,
    `is damaged (${why}), and was left as it is; start again with --force, or in another folder with --out`,
  );
}

export function misfit(file: string): ScenarioError {
  return damaged(file, "its counts are not those of its scenario");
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
  refuseNewerFormat(file, data, FORMATS.pool);
  const checkpoint = checkpointSchema.safeParse(data).data;
  if (!checkpoint) throw damaged(file, "it does not hold what a checkpoint does");
  return checkpoint;
}

export function restored(file: string, saved: SavedCounts): Counted {
  const scenario = scenarioOf(saved.scenario, file, saved.variantNames);
  const ledger = new Ledger(monteCarloPlan(scenario));
  const { layout, weighted, snrDb } = ledger.plan;
  const bytes = sumsLength(layout.count) * Float64Array.BYTES_PER_ELEMENT;
  for (const point of saved.points) {
    const sums = Buffer.from(point.sums, "base64");
    if (point.curve >= weighted.length || !snrDb.includes(point.snrDb) || sums.length !== bytes)
      throw misfit(file);
    const { tally } = ledger.at(point.curve, snrDb.indexOf(point.snrDb));
    sums.copy(Buffer.from(tally.sums.buffer));
    tally.trials = point.trials;
  }
  return { scenario, ledger };
}

/** Nothing if the link counts as it did. Two builds of one version may differ. */
export function changeOfNumerics(
  { version, numerics }: Pick<Checkpoint, "version" | "numerics">,
  { link }: Scenario,
): string | undefined {
  if (numerics === simulationOf(link).numerics) return undefined;
  const builds =
    version === VERSION
      ? `this build of linksim ${VERSION} than in the ${numerics < simulationOf(link).numerics ? "earlier" : "later"} one`
      : `linksim ${VERSION} than in ${version}`;
  return `link ${link} gives other numbers in ${builds}, which wrote it (numerics ${simulationOf(link).numerics} here, ${numerics} there)`;
}
