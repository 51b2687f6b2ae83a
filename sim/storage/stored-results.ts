// Results that any version has stored.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { type Results, RESULTS_FORMAT } from "../../reports/results.js";
import { formatPath, ScenarioError } from "../scenario/scenario-error.js";
import { CHECKPOINT_FILE, resultsInCheckpoint } from "./checkpoint.js";
import { refuseNewerFormat } from "./newer-format.js";
import { REPORT_FILE, RESULTS_FILE } from "./files.js";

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

/** A results file, a checkpoint, or a folder with either. Returns the file, and of two the newer. */
export function resultsFileAt(path: string): string {
  const found = statSync(path, { throwIfNoEntry: false });
  const candidates = found?.isDirectory()
    ? [RESULTS_FILE, CHECKPOINT_FILE].map((name) => join(path, name))
    : [path];
  // A run that was killed leaves a checkpoint beside the results of the run before it.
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
  if (file.endsWith(".gz")) return resultsInCheckpoint(file);
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder().decode(readFileSync(file)));
  } catch (error) {
    const checkpoint = join(dirname(file), CHECKPOINT_FILE);
    const remedy = existsSync(checkpoint) ? `; try ${checkpoint}` : "";
    throw ScenarioError.at(
      file,
      `cannot be read as results (${(error as Error).message})${remedy}`,
    );
  }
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
