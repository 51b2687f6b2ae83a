// From a claim to the smallest scenario that tests it.
import { shippedScenarios } from "../../dist/sim/scenario/shipped.js";
import { readSource } from "../../dist/sim/scenario/source.js";

export function studyOf({ study }) {
  return structuredClone(readSource(shippedScenarios().get(study)).data);
}

/**
 * The study with the claim's variants alone, as `data` and the arguments of `--set`. It finds its own
 * SNRs, since each estimator needs others. `effort` scales the study's numbers of errors and trials.
 */
export function scenarioFor(claim, estimator, effort = 1) {
  const { sweep, variants, stop, compare, ...study } = studyOf(claim);
  const { variant, baseline = variant, target, mean } = claim;
  const scaled = ([key, count]) => [key, Math.max(Math.round(effort * count), 8)];
  // A cell's run has no limit of its own, and would go on for its default number of errors.
  const limit = effort < 1 && !stop.maxTrials && { maxTrials: stop.minTrials };
  const data = {
    ...study,
    receiver: { ...study.receiver, estimator },
    stop: Object.fromEntries(Object.entries({ ...stop, ...limit }).map(scaled)),
    compare: { ...compare, baseline, ...(mean && { metric: mean }) },
    variants: { [baseline]: variants[baseline], [variant]: variants[variant] },
  };
  if (target)
    Object.assign(data, { snrDb: "auto", compare: { ...data.compare, targets: [target] } });
  const changes = { ...(sweep && { [sweep.key]: claim.at }), ...claim.set };
  return {
    data,
    set: Object.entries(changes).map(([key, value]) => `${key}=${JSON.stringify(value)}`),
  };
}
