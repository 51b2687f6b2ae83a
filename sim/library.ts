// The package's entry for programs. `docs/library.md` describes it.
import type { Results } from "../reports/results.js";
import { loadScenario as loadFile, resolveScenario } from "./scenario/load.js";
import { type Scenario as CheckedScenario, variantNamesOf } from "./scenario/scenario.js";
import { parseSource } from "./scenario/source.js";
import { simulate as simulateChecked } from "./simulate.js";
import { readResults as readFile, resultsFileAt } from "./storage/stored-results.js";

export { renderCsv } from "../reports/csv.js";
export { renderReport } from "../reports/html/report.js";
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
  /** Each is `key.path=value`, as `--set` takes it. */
  readonly set?: readonly string[];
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

function handleOf(checked: CheckedScenario): Scenario {
  const { name, link, warnings } = checked;
  const scenario = Object.freeze({
    name,
    link,
    variants: variantNamesOf(checked),
    warnings: [...warnings],
  });
  checkedScenarios.set(scenario, checked);
  return scenario;
}

/** Reads a YAML or JSON file, or a shipped scenario by its name. Throws a `ScenarioError` if it cannot run. */
export function loadScenario(fileOrName: string, options?: ScenarioOptions): Scenario {
  return handleOf(loadFile(fileOrName, options));
}

/** The same for YAML text, or for an object with a scenario's keys. */
export function parseScenario(content: string | object, options?: ScenarioOptions): Scenario {
  const text = typeof content === "string" ? content : JSON.stringify(content, keepingNonFinite, 1);
  return handleOf(resolveScenario(parseSource(text, "scenario"), options));
}

/** JSON would make `null` of NaN, and `null` leaves a key at its default. */
function keepingNonFinite(_key: string, value: unknown): unknown {
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** Runs a scenario on worker threads. It writes no file. */
export async function simulate(
  scenario: Scenario,
  { workers, signal, onProgress }: SimulationOptions = {},
): Promise<Results> {
  const checked = checkedScenarios.get(scenario);
  if (!checked) throw new TypeError("simulate takes what loadScenario or parseScenario returns");
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1))
    throw new RangeError(`workers is ${workers}; allowed: a whole number from 1`);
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
export function readResults(path: string): Results {
  return structuredClone(readFile(resultsFileAt(path)));
}
