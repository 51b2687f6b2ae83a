// The keys that say which trials to run, with the defaults that depend on each other.
import type { z } from "zod";
import { SettingError } from "../../phy/setting-error.js";
import type { Metric } from "../../reports/results.js";
import { asErrorRate } from "../../reports/verdict.js";
import { linkCalled } from "../links/definitions.js";
import { metricIndex } from "../links/shared/contract/metrics.js";
import { simulationOf } from "../links/simulations.js";
import type { ParsedVariant } from "../scenario/variants.js";
import type { Scenario } from "./scenario.js";

const DEFAULT_ERRORS = 200;
/** A weighted trial is worth a share of an error. */
const DEFAULT_MAX_TRIALS = { rare: 1_000_000, plain: 100_000 };
const DEFAULT_TARGETS = { errorRate: [0.1, 0.01], mean: [0.1, 0.01], successRate: [0.7] };
/** With fewer errors than this to expect at a target, its crossing is vague or missing. */
const FEWEST_ERRORS = 5;

type RunSettings = Pick<Scenario, "snrDb" | "stop" | "compare">;

export function metricCalled(link: Scenario["link"], name: string): Metric {
  return simulationOf(link).metrics[metricIndex(simulationOf(link).metrics, name)];
}

/** YAML reads `baseline: 1.50` as 1.5, but keeps a variant's name as it is written. */
function baselineAmong(names: readonly string[], baseline = names[0]): string {
  if (names.includes(baseline)) return baseline;
  return names.find((name) => Number(name) === Number(baseline)) ?? baseline;
}

/** Throws a `SettingError` for keys that do not go together. */
export function runSettings(variants: readonly ParsedVariant[]): RunSettings {
  const [{ parsed }] = variants;
  const { link, snrDb, stop, compare } = parsed;
  const { defaults = {} } = linkCalled(link);
  const sampling = variants.some((variant) => variant.parsed.sampling === "rare")
    ? "rare"
    : "plain";
  const {
    precision,
    minTrials,
    floor,
    maxTrials = defaults.maxTrials ?? DEFAULT_MAX_TRIALS[sampling],
  } = stop;
  const compared = metricCalled(link, compare.metric);
  // A mean has no errors, and the block errors stand in.
  const metric =
    stop.metric ?? (compared.kind === "mean" && precision === undefined ? "bler" : compared.name);
  const refuse = (key: string, message: string): never => {
    throw new SettingError(["stop", key], message);
  };
  if (minTrials > maxTrials)
    refuse(
      "minTrials",
      `${minTrials} is above maxTrials; allowed: up to ${maxTrials}, or a higher maxTrials`,
    );
  if (precision !== undefined && stop.errors !== undefined)
    refuse("precision", "is given beside errors; allowed: one of the two");
  if (metricCalled(link, metric).kind === "mean" && precision === undefined)
    refuse(
      "metric",
      `${metric} is a mean, and has no errors to count; allowed: a rate, or stop.precision`,
    );
  if (metricCalled(link, metric).kind !== "errorRate" && floor !== undefined)
    refuse(
      "floor",
      `applies to an error rate, and stop.metric is ${metric}; allowed: with such a stop.metric`,
    );
  if (snrDb === "auto" && !defaults.snrDb && floor !== undefined && metric !== compared.name)
    refuse(
      "floor",
      `is for ${metric}, and snrDb: auto follows ${compared.name}; allowed: with the same stop.metric and compare.metric, or a list of SNRs`,
    );
  if (compared.kind === "mean" && maxTrials < 2)
    refuse(
      "maxTrials",
      `${compared.name} takes two trials to have an interval; allowed: 2 or more`,
    );
  const rule = precision === undefined ? { errors: stop.errors ?? DEFAULT_ERRORS } : { precision };
  return {
    snrDb: snrDb === "auto" ? (defaults.snrDb ?? snrDb) : snrDb,
    stop: { ...rule, minTrials, maxTrials, metric, ...(floor !== undefined && { floor }) },
    compare: {
      baseline: baselineAmong(
        variants.map(({ name }) => name),
        compare.baseline,
      ),
      metric: compared.name,
      targets: compare.targets ?? DEFAULT_TARGETS[compared.kind],
    },
  };
}

/** Targets that the stopping rule keeps out of reach. `samples` are the most that a trial has. */
export function reachWarnings(
  { link, snrDb, stop, compare }: RunSettings & Pick<Scenario, "link">,
  samples: number,
): string[] {
  const compared = metricCalled(link, compare.metric);
  if (compared.kind === "mean") return [];
  const rates = compare.targets.map((target) => asErrorRate(target, compared));
  const lowest = Math.min(...rates);
  const cutOff = rates.filter((rate) => rate < (stop.floor ?? 0));
  if (cutOff.length > 0 && stop.metric === compared.name)
    return cutOff.map(
      (rate) => `stop.floor is above the target ${rate}, so curves may end before they reach it.`,
    );
  if (snrDb !== "auto" || lowest * samples * stop.maxTrials >= FEWEST_ERRORS) return [];
  const takesRare = (linkCalled(link).schema.shape.sampling as z.ZodType).safeParse("rare").success;
  const remedy = takesRare ? ", or set sampling: rare" : "";
  return [
    `${stop.maxTrials} trials are too few to see ${compared.name} ${Number(lowest.toPrecision(6))}. Raise stop.maxTrials${remedy}.`,
  ];
}
