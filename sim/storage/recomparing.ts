// A stored run's counts under another `compare`.
import type { Results } from "../../reports/results.js";
import { Ledger } from "../engine/ledger.js";
import { reportedOf } from "../engine/selection.js";
import { resolveScenario } from "../loading/load.js";
import { recordScenario } from "../loading/record.js";
import { metricCalled } from "../loading/run-settings.js";
import { type Scenario, variantNamesOf } from "../loading/scenario.js";
import { monteCarloPlan } from "../running/planning.js";
import { ScenarioError } from "../scenario/scenario-error.js";
import { parseAssignment, parseSource } from "../scenario/source.js";
import { type CountedRun, resultsOf } from "./counted-run.js";
import { readCountedRun } from "./stored-results.js";

/**
 * The results of a run, on the points that it reported, with `assignments` such as
 * `compare.baseline=spread`. `file` is what `resultsFileAt` gives.
 */
export function resultsComparedBy(file: string, assignments: readonly string[]): Results {
  assignments.forEach(refuseOtherKey);
  const run = readCountedRun(file, "--set compare");
  const scenario = comparedBy(run, assignments);
  if (scenario.stop.metric === run.scenario.stop.metric)
    return resultsOf({
      ...run,
      scenario,
      warnings: [...run.warnings, ...searchWarnings(run.scenario, scenario)],
    });
  // The points stay, but whether each has had its errors is now asked of another metric.
  const ledger = new Ledger(monteCarloPlan(scenario));
  for (const point of run.ledger.allSimulated())
    ledger.adopt(point.curve, point.snrIndex, run.ledger, point);
  const outcomes = reportedOf(ledger).outcomes.map((points, curve) =>
    points.filter(({ snrDb }) => run.outcomes[curve].some((own) => own.snrDb === snrDb)),
  );
  return resultsOf({ ...run, scenario, ledger, outcomes });
}

function refuseOtherKey(assignment: string): void {
  const { data, placeOf } = parseAssignment(assignment, []);
  if (Object.hasOwn(data, "compare")) return;
  throw ScenarioError.at(
    placeOf([]),
    "is no key of compare; allowed: compare.baseline, compare.metric or compare.targets",
  );
}

/** A record has every default filled in. Those that follow `compare.metric` follow it again here. */
function comparedBy(run: CountedRun, assignments: readonly string[]): Scenario {
  const { scenario } = run;
  const { link, stop, compare, snrDb } = scenario;
  const record = recordScenario(scenario);
  const resolved = (change: object, set = assignments): Scenario => {
    const source = parseSource(JSON.stringify({ ...record, ...change }), "", { isData: true });
    // The record was sound, so whatever is wrong now comes of the assignments.
    const placeOf = (): string => assignments.map((one) => `--set ${one}`).join(" ");
    const variantNames = variantNamesOf(scenario);
    return resolveScenario({ ...source, placeOf, variantNames, isRecord: true }, { set });
  };
  const floorless = { ...stop, floor: undefined };
  const { metric } = resolved({ stop: floorless }).compare;
  if (metric === compare.metric) return resolved({});

  const [was, is] = [compare.metric, metric].map(
    (name) => metricCalled(link, name).kind === "successRate",
  );
  const base = { compare: was === is ? compare : { ...compare, targets: undefined } };
  // A search with a floor would be refused another metric, but this one is over.
  if (snrDb === "auto") return { ...resolved({ ...base, stop: floorless }), stop };
  const open = { ...stop, metric: undefined };
  const stopFollows =
    hasCountsOfAnyMetric(run) && resolved({ stop: open }, []).stop.metric === stop.metric;
  return resolved({ ...base, stop: stopFollows ? open : stop });
}

/** Whether a list's points have the trials that any `stop.metric` would have given them. */
function hasCountsOfAnyMetric({ scenario: { stop }, seeds }: CountedRun): boolean {
  return stop.minTrials === stop.maxTrials && stop.floor === undefined && !seeds;
}

function searchWarnings(
  { snrDb, compare: before }: Scenario,
  { compare: now }: Scenario,
): string[] {
  const isCovered =
    now.metric === before.metric && now.targets.every((target) => before.targets.includes(target));
  if (snrDb !== "auto" || isCovered) return [];
  return [
    `The run chose its SNRs for ${before.metric} ${before.targets.join(", ")}, so they may be coarse for this comparison, or end before it. linksim run --resume with the same --set adds those that it needs.`,
  ];
}
