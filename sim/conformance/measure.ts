// The SNR at which the simulator meets a requirement.
import { tabulate } from "../../phy/mathematics/lists.js";
import type { ConformanceEstimator, ConformanceRow } from "../../reports/conformance.js";
import type { Crossing, Results } from "../../reports/results.js";
import { curvesOf } from "../../reports/verdict.js";
import { formatTarget, metricName } from "../../reports/wording.js";
import { scenarioOf } from "../loading/load.js";
import { simulate, type SimulationOptions } from "../running/simulate.js";
import { crossingSinr, settingsAtSinr } from "./against-interferers.js";
import { FALSE_ALARM, type Requirement, REQUIREMENTS } from "./requirements.js";

/** From the required SNR: where the crossing is looked for. */
const OFFSETS_DB = tabulate(11, (step) => step - 8);
/** Data, and the practical estimator, are costly at every SNR, so a short run first finds the few that matter. */
const SEARCH = { offsetsDb: [-7, -5, -3, -1, 1], shareOfTrials: 1 / 8, fewestSteepTrials: 16 };
const CLOSE_OFFSETS_DB = [-1, 0, 1];
const STEEP_OFFSETS_DB = tabulate(15, (step) => 0.2 * step - 1);
/** Among so many rows, a 95% interval would miss the DTX→ACK limit by chance. */
const FALSE_ALARM_DEVIATIONS = 3.5;

export interface MeasureOptions extends SimulationOptions {
  /** Default: `lmmse`. */
  readonly estimator?: ConformanceEstimator;
}

/** Each row has a seed of its own, so that rows do not all err the same way. */
function run(
  requirement: Requirement,
  snrDb: readonly number[],
  trials: number,
  { estimator = "lmmse", ...options }: MeasureOptions,
): Promise<Results> {
  const { scenario, metric, target, dipsDb } = requirement;
  const data = {
    ...scenario,
    seed: 1 + Math.max(REQUIREMENTS.indexOf(requirement), 0),
    receiver: { estimator, ...(dipsDb && { combining: "irc" }) },
    snrDb: snrDb.map((value) => Number(value.toFixed(1))),
    ...(dipsDb && settingsAtSinr(snrDb[0], dipsDb)),
    stop: { minTrials: trials, maxTrials: trials },
    compare: { metric, targets: [target] },
  };
  return simulate(scenarioOf(data, "conformance.json"), options);
}

async function crossingOf(
  requirement: Requirement,
  options: MeasureOptions,
): Promise<{ results: Results; reading?: Crossing }> {
  const { requiredSnrDb, metric, target, trials } = requirement;
  if (requirement.dipsDb)
    return crossingSinr(requiredSnrDb, target, (sinrDb) =>
      run(requirement, [sinrDb], trials, options),
    );
  const wide = OFFSETS_DB.map((offset) => requiredSnrDb + offset);
  const readingIn = (results: Results): Crossing | undefined =>
    curvesOf(results, metric)[0].crossings.at(0);
  const close = async (): Promise<Results | undefined> => {
    const snrDb = SEARCH.offsetsDb.map((offset) => requiredSnrDb + offset);
    const fewest = requirement.isSteep ? SEARCH.fewestSteepTrials : 1;
    const searchTrials = Math.max(Math.ceil(SEARCH.shareOfTrials * trials), fewest);
    const rough = readingIn(await run(requirement, snrDb, searchTrials, options));
    if (!rough) return undefined;
    const offsetsDb = requirement.isSteep ? STEEP_OFFSETS_DB : CLOSE_OFFSETS_DB;
    return run(
      requirement,
      offsetsDb.map((offset) => rough.snrDb + offset),
      trials,
      options,
    );
  };
  // PUCCH is cheap, and its false alarms are read at the required SNR.
  const isCostly =
    metric === "throughput" ||
    (options.estimator === "practical" && requirement.scenario.link !== "pucch");
  let results = isCostly ? await close() : undefined;
  if (!results || !readingIn(results)) results = await run(requirement, wide, trials, options);
  return { results, reading: readingIn(results) };
}

export async function measure(
  requirement: Requirement,
  options: MeasureOptions = {},
): Promise<ConformanceRow> {
  const { clause, name, requiredSnrDb, metric, target } = requirement;
  const { results, reading } = await crossingOf(requirement, options);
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
