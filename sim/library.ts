// The package's entry for programs. `docs/library.md` describes it.
import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { renderCsv as csvOf } from "../reports/csv.js";
import type { Results } from "../reports/results.js";
import { loadScenario as loadFile, resolveScenario } from "./loading/load.js";
import { objectText } from "./scenario/object-text.js";
import { assignmentsIn, unknownOptions } from "./scenario/options.js";
import { type Scenario as CheckedScenario, variantNamesOf } from "./loading/scenario.js";
import { parseSource } from "./scenario/source.js";
import { simulate as simulateChecked } from "./running/simulate.js";
import { pageOf } from "./storage/report-page.js";
import { readResults as readFile, resultsFileAt } from "./storage/stored-results.js";

export type {
  Comparison,
  Crossing,
  Curve,
  Difference,
  Interval,
  Metric,
  Point,
  Results,
} from "../reports/results.js";
export { ScenarioError } from "./scenario/scenario-error.js";

/** A checked scenario. Only `loadScenario` and `parseScenario` make one. */
export interface Scenario {
  readonly name: string;
  readonly link: string;
  /** The variants' names. */
  readonly variants: readonly string[];
  readonly warnings: readonly string[];
}

export interface ScenarioOptions {
  /** Values by the path of their key, or a list of `key.path=value` as `--set` takes it. */
  readonly set?: readonly string[] | Readonly<Record<string, unknown>>;
  readonly seed?: number;
}

export interface Progress {
  /** The points known so far, and how many of them need more trials. */
  readonly points: number;
  readonly pointsLeft: number;
  /** Of the point that has most. */
  readonly trials: number;
  /** An estimate from 0 to 1. There is none while the SNRs are looked for. */
  readonly shareDone: number | undefined;
}

export interface SimulationOptions {
  /** Threads. Default: one for each core. */
  readonly workers?: number;
  /** Ends the run early. Its results then have `complete: false`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** What lies behind a `Scenario` stays ours to change. */
const checkedScenarios = new WeakMap<Scenario, CheckedScenario>();

/** An option that we do not know has never stopped a program, so it gets a warning. */
function warnOfUnknown(options: unknown, known: readonly string[]): string[] {
  const warnings = unknownOptions(options, known);
  for (const warning of warnings) process.emitWarning(warning, "LinksimWarning");
  return warnings;
}

function pathIn(file: unknown, taker: string): string {
  if (file instanceof URL && file.protocol === "file:") return fileURLToPath(file);
  if (typeof file === "string") return file;
  throw new TypeError(`${taker} takes a path, as a string or a file URL`);
}

function handleOf(checked: CheckedScenario, options: unknown): Scenario {
  const { name, link, warnings } = checked;
  const scenario = Object.freeze({
    name,
    link,
    variants: variantNamesOf(checked),
    warnings: [...warnOfUnknown(options, ["set", "seed"]), ...warnings],
  });
  checkedScenarios.set(scenario, checked);
  return scenario;
}

/** Reads a YAML or JSON file, or a shipped scenario by its name. Throws a `ScenarioError` if it cannot run. */
export function loadScenario(fileOrName: string | URL, options?: ScenarioOptions): Scenario {
  const set = assignmentsIn(options?.set);
  const reference = pathIn(fileOrName, "loadScenario");
  return handleOf(loadFile(reference, { set, seed: options?.seed }), options);
}

/** The same for YAML text, or for an object with a scenario's keys. */
export function parseScenario(content: string | object, options?: ScenarioOptions): Scenario {
  const set = assignmentsIn(options?.set);
  const isData = typeof content !== "string" && !Buffer.isBuffer(content);
  const text = isData ? objectText(content, "scenario") : content.toString();
  const source = parseSource(text, "scenario", { set, isData });
  return handleOf(resolveScenario(source, { set, seed: options?.seed }), options);
}

/** Runs a scenario on worker threads. It writes no file. */
export async function simulate(
  scenario: Scenario,
  options: SimulationOptions = {},
): Promise<Results> {
  const { workers, signal, onProgress } = options;
  const checked = checkedScenarios.get(scenario);
  if (!checked) throw new TypeError("simulate takes what loadScenario or parseScenario returns");
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1))
    throw new RangeError(`workers is ${inspect(workers)}; allowed: a whole number from 1`);
  if (signal && typeof signal.addEventListener !== "function")
    throw new TypeError("signal is no AbortSignal; allowed: such as an AbortController's signal");
  if (onProgress && typeof onProgress !== "function")
    throw new TypeError("onProgress is no function");
  warnOfUnknown(options, ["workers", "signal", "onProgress"]);
  const results = await simulateChecked(checked, {
    workers,
    signal,
    onProgress: ({ points, pointsLeft, trials, searching, workDone, workLeft }) =>
      onProgress?.({
        points,
        pointsLeft,
        trials,
        shareDone: searching ? undefined : workDone / Math.max(workDone + workLeft, 1),
      }),
  });
  // Results share lists with the scenario and the defaults, and the caller may change them.
  return structuredClone(results);
}

/** Opens a run's folder, its results.json or its checkpoint, of this or any earlier version. */
export function readResults(path: string | URL): Results {
  return structuredClone(readFile(resultsFileAt(pathIn(path, "readResults"))));
}

/** A forgotten `await` gives a promise. */
function resultsFor(taker: string, results: Results | undefined): Results {
  if (results && Array.isArray(results.curves)) return results;
  throw new TypeError(`${taker} takes what readResults returns, or simulate after an await`);
}

/** The text of results.csv. */
export function renderCsv(results: Results): string {
  return csvOf(resultsFor("renderCsv", results));
}

/** The text of report.html. */
export function renderReport(results: Results): string {
  const { html, warnings } = pageOf(resultsFor("renderReport", results));
  for (const warning of warnings) process.emitWarning(warning, "LinksimWarning");
  return html;
}
