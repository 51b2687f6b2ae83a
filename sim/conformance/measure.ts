// The SNR at which the simulator meets a requirement.
import { tabulate } from "../../phy/mathematics/sequences.js";
import type { ConformanceRow } from "../../reports/conformance.js";
import type { Curve, Interval, Point, Results } from "../../reports/results.js";
import { curvesOf } from "../../reports/verdict.js";
import { formatTarget, metricName } from "../../reports/wording.js";
import { resolveScenario } from "../scenario/load.js";
import { parseSource } from "../scenario/source.js";
import { simulate, type SimulationOptions } from "../simulate.js";
import { FALSE_ALARM, type Requirement, REQUIREMENTS } from "./requirements.js";

/** From the required SNR: where the crossing is looked for. */
const OFFSETS_DB = tabulate(11, (step) => step - 8);
/** Data is costly at every SNR, so a short run first finds the few that matter. */
const SEARCH_TRIALS = 96;
const CLOSE_OFFSETS_DB = [-1.2, -0.4, 0.4, 1.2];
/** Among so many rows, a 95% interval would miss the DTX→ACK limit by chance. */
const FALSE_ALARM_DEVIATIONS = 3.5;

type Reading = Interval & { readonly snrDb: number };

/** Each row has a seed of its own, so that rows do not all err the same way. */
function run(
  requirement: Requirement,
  snrDb: readonly number[],
  trials: number,
  options: SimulationOptions,
): Promise<Results> {
  const { scenario, metric, target } = requirement;
  const data = {
    ...scenario,
    seed: 1 + Math.max(REQUIREMENTS.indexOf(requirement), 0),
    snrDb: snrDb.map((value) => Number(value.toFixed(1))),
    stop: { minTrials: trials, maxTrials: trials },
    ...(metric === "throughput" ? {} : { compare: { metric, targets: [target] } }),
  };
  return simulate(resolveScenario(parseSource(JSON.stringify(data), "conformance.json")), options);
}

/** Where a rising line through the points first reaches the target. It may lie beyond their ends. */
function reachedAt(
  points: readonly Point[],
  target: number,
  key: "value" | "low" | "high",
): number {
  const reached = points.findIndex((point) => point[key] >= target);
  const upper = reached < 0 ? points.length - 1 : Math.max(reached, 1);
  const [before, after] = [points[upper - 1], points[upper]];
  const share = (target - before[key]) / (after[key] - before[key]);
  return before.snrDb + (after.snrDb - before.snrDb) * Math.min(Math.max(share || 0, -1), 2);
}

/** Nothing unless the curve passes the target between two of its points. */
function throughputReading({ points }: Curve, target: number): Reading | undefined {
  if (points.length < 2 || points[0].value >= target || points.every(({ value }) => value < target))
    return undefined;
  const [snrDb, low, high] = (["value", "high", "low"] as const).map((key) =>
    reachedAt(points, target, key),
  );
  return { snrDb, low, high };
}

export async function measure(
  requirement: Requirement,
  options: SimulationOptions = {},
): Promise<ConformanceRow> {
  const { clause, name, requiredSnrDb, metric, target, trials } = requirement;
  const wide = OFFSETS_DB.map((offset) => requiredSnrDb + offset);
  const curveIn = (results: Results): Curve => curvesOf(results, metric)[0];
  const readingIn = (results: Results): Reading | undefined =>
    metric === "throughput"
      ? throughputReading(curveIn(results), target)
      : curveIn(results).crossings.at(0);

  let results = await run(
    requirement,
    wide,
    metric === "throughput" ? SEARCH_TRIALS : trials,
    options,
  );
  if (metric === "throughput") {
    const rough = readingIn(results)?.snrDb;
    if (rough !== undefined)
      results = await run(
        requirement,
        CLOSE_OFFSETS_DB.map((offset) => rough + offset),
        trials,
        options,
      );
    if (rough === undefined || !readingIn(results))
      results = await run(requirement, wide, trials, options);
  }
  const reading = readingIn(results);
  const falseAlarm = curvesOf(results, "dtxToAck").at(0)?.points.at(OFFSETS_DB.indexOf(0));
  const keepsFalseAlarm =
    !falseAlarm ||
    falseAlarm.value <=
      FALSE_ALARM + FALSE_ALARM_DEVIATIONS * Math.sqrt(FALSE_ALARM / falseAlarm.samples);
  return {
    clause,
    name,
    requirement: `${formatTarget(target)} ${metric === "ber" ? "ACK→NACK" : metricName(metric)}`,
    requiredSnrDb,
    ...(reading && {
      snrDb: reading.snrDb,
      low: reading.low,
      high: reading.high,
      marginDb: requiredSnrDb - reading.snrDb,
    }),
    ...(falseAlarm && { dtxToAck: falseAlarm.value }),
    met: reading !== undefined && reading.snrDb <= requiredSnrDb && keepsFalseAlarm,
    scenario: results.scenario,
  };
}
