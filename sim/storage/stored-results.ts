// Results that any version has stored.
import { existsSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { type Results, RESULTS_FORMAT } from "../../reports/results.js";
import { formatPath, ScenarioError } from "../scenario/scenario-error.js";
import {
  type Checkpoint,
  CHECKPOINT_FILE,
  readCheckpoint,
  readZippedJson,
} from "./checkpoint-format.js";
import { type CountedRun, resultsOf, runInCheckpoint, withPointsOf } from "./counted-run.js";
import { fileTrouble, isSystemError } from "./file-trouble.js";
import { refuseNewerFormat } from "./newer-format.js";
import { REPORT_FILE, RESULTS_FILE } from "./files.js";

const OTHER_STAGES = "different stages of the run";

const [text, number] = [z.string(), z.number()];
const listOf = (shape: z.ZodRawShape) => z.array(z.looseObject(shape));
const interval = { low: number, high: number };

/** What every report reads. */
const resultsSchema = z.looseObject({
  format: z.literal(RESULTS_FORMAT),
  version: text,
  complete: z.boolean(),
  scenario: z.looseObject({
    name: text,
    link: text,
    compare: z.looseObject({ baseline: text, metric: text, targets: z.array(number) }),
  }),
  metrics: listOf({ name: text, label: text, kind: text }),
  variants: listOf({ name: text, derived: z.looseObject({}) }).min(1),
  warnings: z.array(text),
  curves: listOf({
    variant: text,
    metric: text,
    points: listOf({ snrDb: number, trials: number, errors: number, value: number, ...interval }),
    crossings: listOf({ target: number, snrDb: number, ...interval }),
  }),
  comparisons: listOf({ variant: text, target: number, gainDb: number, ...interval }),
  timing: z.looseObject({ wallSeconds: number, cpuSeconds: number }),
});

function entryAt(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch (error) {
    const message = `cannot be read (${fileTrouble(error)}); mend that, or name another folder`;
    throw ScenarioError.at(path, message);
  }
}

/** A results file, a checkpoint, or a folder with either. Returns the file, and of two the newer. */
export function resultsFileAt(path: string): string {
  const found = entryAt(path);
  const candidates = found?.isDirectory()
    ? [RESULTS_FILE, CHECKPOINT_FILE].map((name) => join(path, name))
    : [path];
  // A resumed run that was killed leaves a checkpoint beside the results that it went on from.
  const file = candidates
    .filter((candidate) => existsSync(candidate))
    .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)
    .at(0);
  if (file) return file;
  if (found && existsSync(join(path, REPORT_FILE)))
    throw ScenarioError.at(
      path,
      "holds a report, but no run of its own; to draw an overlay again, repeat its command with --force",
    );
  const problem = found ? "holds no results" : "no such file or folder";
  throw ScenarioError.at(
    path,
    `${problem}; allowed: a run's folder, its ${RESULTS_FILE} or its ${CHECKPOINT_FILE}`,
  );
}

export function readResults(file: string): Results {
  const content = contentOf(file);
  const results = "run" in content ? resultsOf(content.run) : content.results;
  const mixture = mixtureAround(file);
  return mixture ? { ...results, warnings: [...results.warnings, mixture] } : results;
}

/** A warning if a folder's results and its checkpoint were not saved together. */
function mixtureAround(file: string): string | undefined {
  const name = basename(file);
  if (name !== RESULTS_FILE && name !== CHECKPOINT_FILE) return undefined;
  let results, checkpoint;
  try {
    results = resultsInJson(join(dirname(file), RESULTS_FILE));
    checkpoint = readCheckpoint(join(dirname(file), CHECKPOINT_FILE));
  } catch {
    // One of them is missing or damaged, and so misleads nobody.
    return undefined;
  }
  const kinds = mismatchOf(results, checkpoint);
  if (!kinds) return undefined;
  return `The folder's ${RESULTS_FILE} and ${CHECKPOINT_FILE} are of ${kinds}, as a run there has not ended. This shows ${name}. linksim run --resume ends the checkpoint's run, and replaces ${RESULTS_FILE} and results.csv.`;
}

/** What the two are of, unless they were saved together. */
function mismatchOf(results: Results, checkpoint: Checkpoint): string | undefined {
  const studyOf = (scenario: object): object => ({ ...scenario, stop: undefined, plot: undefined });
  if (!isDeepStrictEqual(studyOf(results.scenario), studyOf(checkpoint.scenario)))
    return "different scenarios";
  return isDeepStrictEqual(results.timing, checkpoint.timing) ? undefined : OTHER_STAGES;
}

/** A file in gzip is a checkpoint, or results that were packed. */
function contentOf(file: string): { results: Results } | { run: CountedRun } {
  if (!file.endsWith(".gz")) return { results: resultsInJson(file) };
  const data = readZippedJson(file);
  return typeof data === "object" && data !== null && "curves" in data
    ? { results: checkedResults(file, data) }
    : { run: runInCheckpoint(file, readCheckpoint(file, data)) };
}

/**
 * The counts behind a file that `resultsFileAt` gives. Results have only their totals, so they need
 * their checkpoint beside them. `purpose` completes "the counts that … needs".
 */
export function readCountedRun(file: string, purpose: string): CountedRun {
  const content = contentOf(file);
  if ("run" in content) {
    const mixture = mixtureAround(file);
    return mixture ? { ...content.run, warnings: [...content.run.warnings, mixture] } : content.run;
  }
  const beside = join(dirname(file), CHECKPOINT_FILE);
  const refusal = (why: string): ScenarioError =>
    ScenarioError.at(file, `does not hold the paired counts that ${purpose} needs, and ${why}`);
  if (!existsSync(beside))
    throw refusal(`has no ${CHECKPOINT_FILE} beside it; put the run's own there, or run it again`);
  const checkpoint = readCheckpoint(beside);
  const mismatch = mismatchOf(content.results, checkpoint);
  const run = mismatch
    ? undefined
    : withPointsOf(runInCheckpoint(beside, checkpoint), content.results);
  if (run) return run;
  throw refusal(
    `it and the checkpoint beside it are of ${mismatch ?? OTHER_STAGES}; name ${beside} itself, or end its run with linksim run --resume`,
  );
}

function resultsInJson(file: string): Results {
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder().decode(readFileSync(file)));
  } catch (error) {
    const checkpoint = join(dirname(file), CHECKPOINT_FILE);
    const remedy = existsSync(checkpoint)
      ? `try ${checkpoint}`
      : `name a run's folder or its ${RESULTS_FILE}`;
    const why = isSystemError(error) ? fileTrouble(error) : "it is cut short, or no JSON";
    throw ScenarioError.at(file, `cannot be read as results (${why}); ${remedy}`);
  }
  return checkedResults(file, data);
}

function checkedResults(file: string, data: unknown): Results {
  refuseNewerFormat(file, data, RESULTS_FORMAT);
  const issue = resultsSchema.safeParse(data).error?.issues[0];
  if (!issue) return data as Results;
  const key = formatPath(
    issue.path.map((part) => (typeof part === "number" ? part : String(part))),
  );
  throw ScenarioError.at(
    file,
    `holds no linksim results: ${key || "the top level"} is missing or wrong`,
  );
}
