// A stored run or pool with its counts, from which results can be made without a trial.
import { chunks } from "../../phy/mathematics/lists.js";
import { type Point, type Results, RESULTS_FORMAT } from "../../reports/results.js";
import type { Ledger } from "../engine/ledger.js";
import type { Poolable } from "../engine/pooling.js";
import { type Outcomes, reportedOf } from "../engine/selection.js";
import { simulationOf } from "../links/simulations.js";
import { recordScenario } from "../loading/record.js";
import type { Scenario } from "../loading/scenario.js";
import { findingsAt } from "../running/findings.js";
import {
  changeOfNumerics,
  type Checkpoint,
  FORMATS,
  misfit,
  restored,
} from "./checkpoint-format.js";

export interface CountedRun extends Poolable, Pick<Checkpoint, "version" | "numerics" | "timing"> {
  readonly scenario: Scenario;
  /** Those that do not follow from the scenario and the counts. */
  readonly warnings: readonly string[];
}

/** `reported` is by curve. Nothing if it does not fit the ledger's plan. */
function outcomesAt(
  ledger: Ledger,
  reported: readonly (readonly Pick<Point, "snrDb" | "stopped">[])[],
): Outcomes | undefined {
  const { weighted, snrDb: snrsDb } = ledger.plan;
  const fits =
    reported.length === weighted.length &&
    reported.flat().every(({ snrDb }) => snrsDb.includes(snrDb));
  if (!fits) return undefined;
  return reported.map((points, curve) =>
    points.map(({ snrDb, stopped }) => ({ ...ledger.at(curve, snrsDb.indexOf(snrDb)), stopped })),
  );
}

/** What a checkpoint of any version has counted. */
export function runInCheckpoint(file: string, checkpoint: Checkpoint): CountedRun {
  const { scenario, ledger } = restored(file, checkpoint);
  const { version, numerics, timing } = checkpoint;
  const run = { scenario, version, numerics, timing };
  if (checkpoint.format === FORMATS.run) return { ...run, ...reportedOf(ledger), warnings: [] };
  const { reported, complete, seeds, runs, warnings } = checkpoint;
  const outcomes = outcomesAt(ledger, reported);
  const points = ledger.allSimulated();
  if (!outcomes || runs.length !== points.length) throw misfit(file);
  const runsAt = new Map(points.map((point, place) => [point, runs[place]]));
  return { ...run, ledger, outcomes, complete, seeds, runsAt, warnings };
}

/**
 * The run with the points that its results show, as another version may have chosen them by other
 * rules. Nothing if they are not of these counts.
 */
export function withPointsOf(
  run: CountedRun,
  { curves, metrics, complete }: Results,
): CountedRun | undefined {
  // A metric has no point where it has no sample.
  const reported = chunks(curves, metrics.length).map((own) => {
    const bySnr = new Map(own.flatMap(({ points }) => points).map((point) => [point.snrDb, point]));
    return [...bySnr.values()].sort((a, b) => a.snrDb - b.snrDb);
  });
  const outcomes = outcomesAt(run.ledger, reported);
  const agrees = outcomes?.every((points, curve) =>
    points.every(({ tally }, place) => tally.trials === reported[curve][place].trials),
  );
  return outcomes && agrees ? { ...run, outcomes, complete } : undefined;
}

export function resultsOf(run: CountedRun): Results {
  const { scenario, version, numerics, seeds, timing } = run;
  const { complete, ...findings } = findingsAt(scenario, run);
  const change = changeOfNumerics(run, scenario);
  return {
    format: RESULTS_FORMAT,
    version,
    numerics,
    complete,
    scenario: recordScenario(scenario),
    ...(seeds && { seeds }),
    metrics: simulationOf(scenario.link).metrics,
    ...findings,
    warnings: [
      ...findings.warnings,
      ...run.warnings,
      ...(change ? [`These are a checkpoint's counts, and ${change}.`] : []),
    ],
    timing,
  };
}
