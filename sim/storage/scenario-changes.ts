// How one scenario differs from another, key by key.
import { isDeepStrictEqual } from "node:util";
import type { KeyPath } from "../../phy/setting-error.js";
import { isSection, type Section } from "../scenario/fields.js";
import type { Problem } from "../scenario/scenario-error.js";
import { type Scenario, type Variant, variantNamesOf } from "../loading/scenario.js";

export interface Change extends Omit<Problem, "place"> {
  /** The two values, as the message shows them. */
  readonly before: string;
  readonly now: string;
}

const shown = (value: unknown): string => (value === undefined ? "not set" : JSON.stringify(value));

export function changes(before: unknown, now: unknown, path: KeyPath): Change[] {
  if (isDeepStrictEqual(before, now)) return [];
  if (!isSection(before) || !isSection(now)) {
    const [was, is] = [before, now].map(shown);
    return [{ path, before: was, now: is, message: `was ${was}, and is now ${is}` }];
  }
  const keys = new Set([...Object.keys(before), ...Object.keys(now)]);
  return [...keys].flatMap((key) => changes(before[key], now[key], [...path, key]));
}

/** Of the keys that say which trials are run, and of the variants' names. */
export function runChanges(earlier: Scenario, now: Scenario): Change[] {
  const partOf = (scenario: Scenario): Section => {
    const { link, snrDb, sweep } = scenario;
    return { link, snrDb, sweep, variants: variantNamesOf(scenario) };
  };
  return changes(partOf(earlier), partOf(now), []);
}

/** The curve of `earlier` that one of `now` stands for: by name and value, or else by place. */
function counterpart(earlier: Scenario, { summary }: Variant, place: number): Variant {
  const variants =
    earlier.cases.find(([first]) =>
      isDeepStrictEqual(first.summary.sweepValue, summary.sweepValue),
    ) ?? earlier.cases[0];
  return (
    variants.find((one) => one.summary.name === summary.name) ?? variants.at(place) ?? variants[0]
  );
}

/** A key that has changed alike in all variants is named once. */
export function settingChanges(earlier: Scenario, now: Scenario): Change[] {
  if (earlier.link !== now.link) return [];
  const hasRun = ([{ summary }]: readonly Variant[]): boolean =>
    earlier.cases.some(([first]) =>
      isDeepStrictEqual(first.summary.sweepValue, summary.sweepValue),
    );
  // A value that is new to the sweep differs in its key, which is no news.
  const cases = now.cases.some(hasRun) ? now.cases.filter(hasRun) : now.cases.slice(0, 1);
  const byVariant = now.cases[0].map((_, place) =>
    cases.flatMap(({ [place]: variant }) =>
      changes(counterpart(earlier, variant, place).settings, variant.settings, []),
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
export function loosenings(
  { stop: before }: Scenario,
  { stop: now, snrDb, compare }: Scenario,
): Change[] {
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
    .flatMap((key) => changes(before[key], now[key], ["stop", key]))
    .map((change) => ({
      ...change,
      message: `${change.message}; allowed: the same stop, or a tighter one`,
    }));
}

/** All but the name, the descriptions and `plot`. */
export function changesBetween(earlier: Scenario, now: Scenario): Change[] {
  const partOf = ({ seed, compare, stop }: Scenario): Section => ({ seed, compare, stop });
  return [
    ...changes(partOf(earlier), partOf(now), []),
    ...runChanges(earlier, now),
    ...settingChanges(earlier, now),
  ];
}
