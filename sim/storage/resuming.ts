// Whether one scenario may go on from another's trials.
import { isDeepStrictEqual } from "node:util";
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection, type Section } from "../scenario/fields.js";
import type { Problem } from "../scenario/scenario-error.js";
import { type Scenario, variantNamesOf } from "../loading/scenario.js";

type Obstacle = Omit<Problem, "place">;

const shown = (value: unknown): string => (value === undefined ? "not set" : JSON.stringify(value));

function changes(before: unknown, now: unknown, path: KeyPath): Obstacle[] {
  if (isDeepStrictEqual(before, now)) return [];
  if (!isSection(before) || !isSection(now))
    return [{ path, message: `was ${shown(before)}, and is now ${shown(now)}` }];
  const keys = new Set([...Object.keys(before), ...Object.keys(now)]);
  return [...keys].flatMap((key) => changes(before[key], now[key], [...path, key]));
}

/** All but the stopping rule and the variants' settings. */
function sharedPart(scenario: Scenario): Section {
  const { link, seed, snrDb, compare, sweep, stop } = scenario;
  const variants = variantNamesOf(scenario);
  return { link, seed, snrDb, compare, sweep, variants, stop: { metric: stop.metric } };
}

/** A key that has changed alike in all variants is named once. */
function variantChanges(earlier: Scenario, now: Scenario): Obstacle[] {
  const byVariant = now.cases[0].map((_, variant) =>
    now.cases.flatMap((variants, value) =>
      changes(earlier.cases[value][variant].settings, variants[variant].settings, []),
    ),
  );
  return byVariant.flatMap((own, variant) =>
    own.map((change) =>
      byVariant.every((other) => other.some((one) => isDeepStrictEqual(one, change)))
        ? change
        : { ...change, path: ["variants", now.cases[0][variant].summary.name, ...change.path] },
    ),
  );
}

/** The trials made could not be taken back, so the results would not be those of the looser rule. */
function loosenings(
  { stop: before }: Scenario,
  { stop: now, snrDb, compare }: Scenario,
): Obstacle[] {
  // Without a floor, a list is run to its end, and a search to its lowest target.
  const noFloor = snrDb === "auto" ? Math.min(...compare.targets) : 0;
  const isLooser = {
    errors: (now.errors ?? Infinity) < (before.errors ?? 0),
    precision: (now.precision ?? 0) > (before.precision ?? 1),
    minTrials: now.minTrials < before.minTrials,
    maxTrials: now.maxTrials < before.maxTrials,
    floor: (now.floor ?? noFloor) > (before.floor ?? noFloor),
  };
  return (Object.keys(isLooser) as (keyof typeof isLooser)[])
    .filter((key) => isLooser[key])
    .map((key) => ({
      path: ["stop", key],
      message: `was ${shown(before[key])}, and is now ${shown(now[key])}; allowed: the same stop, or a tighter one`,
    }));
}

/** The name and descriptions may change, and `stop` may get tighter. */
export function obstaclesToResuming(earlier: Scenario, now: Scenario): Obstacle[] {
  const shared = changes(sharedPart(earlier), sharedPart(now), []);
  const shapeOf = ({ link, cases }: Scenario): unknown => [link, cases.length, cases[0].length];
  const own = isDeepStrictEqual(shapeOf(earlier), shapeOf(now)) ? variantChanges(earlier, now) : [];
  return [...shared, ...own, ...loosenings(earlier, now)];
}
