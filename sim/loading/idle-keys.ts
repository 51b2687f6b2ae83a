// Warns of settings that a link takes, but that change nothing beside its other settings.
import { isDeepStrictEqual } from "node:util";
import { type KeyPath, SettingError } from "../../phy/setting-error.js";
import { linkCalled } from "../links/definitions.js";
import type { IdleKey } from "../links/shared/contract/idle-keys.js";
import type { LinkSettings } from "../links/shared/contract/simulation.js";
import type { Section } from "../scenario/fields.js";
import { keysOf, lastLayerWith, valueAt } from "../scenario/layer.js";
import { Notices } from "../scenario/notices.js";
import type { ParsedScenario } from "../scenario/run-schema.js";
import { formatPath } from "../scenario/scenario-error.js";
import type { ParsedVariant } from "../scenario/variants.js";
import { linkSettings, scenarioSchema } from "./schema.js";

/**
 * A value that another variant puts to use is left in peace, as the shared part of a scenario serves all
 * of them. So is a default, as a recorded scenario lists those.
 */
export function idleKeyWarnings(cases: readonly ParsedVariant[]): string[] {
  const names = [...new Set(cases.map(({ name }) => name))];
  const byCase = new Map(cases.map((one) => [one, idleKeysIn(one.parsed)]));
  const everywhere = (among: readonly ParsedVariant[], key: string): boolean =>
    among.every(
      (one) => byCase.get(one)?.get(key) ?? valueAt(one.parsed, keysOf(key) ?? []) === undefined,
    );
  const notices = new Notices(
    names.map((name) => ({ name })),
    undefined,
  );
  for (const name of names) {
    const own = cases.filter((one) => one.name === name);
    const found = new Map(
      own.flatMap((one) => [...(byCase.get(one) ?? [])].filter(([, { isSet }]) => isSet)),
    );
    for (const [key, { path, reason }] of found) {
      const isOwn =
        lastLayerWith(
          own[0].layers.filter(({ prefix }) => prefix.length > 0),
          path,
        ) >= 0;
      const sharers = cases.filter(
        ({ parsed }) =>
          !isOwn || isDeepStrictEqual(valueAt(parsed, path), valueAt(own[0].parsed, path)),
      );
      if (everywhere([...own, ...sharers], key))
        notices.add(`${key} has no effect: ${reason}.`, { name });
    }
  }
  return notices.lines();
}

/** By its path as text, each idle key and whether it differs from its default. */
function idleKeysIn(
  parsed: ParsedScenario,
): Map<string, IdleKey<LinkSettings> & { isSet: boolean }> {
  const settings = linkSettings(parsed);
  const found = new Map<string, IdleKey<LinkSettings> & { isSet: boolean }>();
  for (const idle of linkCalled(settings.link).idleKeys(settings)) {
    const { path } = idle;
    // A section that is idle as a whole needs no word for each of its keys.
    const isCovered = path.some((_, end) => found.get(formatPath(path.slice(0, end + 1)))?.isSet);
    if (isCovered || valueAt(parsed, path) === undefined) continue;
    const byDefault = scenarioSchema.safeParse(without(parsed, path)).data;
    const plain = byDefault && linkSettings(byDefault);
    const isSet = !isDeepStrictEqual([settings, parsed.measure], [plain, byDefault?.measure]);
    if (isSet && idle.outcome && !(plain && haveSameOutcome(idle, settings, plain))) continue;
    found.set(formatPath(path), { ...idle, isSet });
  }
  return found;
}

function haveSameOutcome(
  idle: IdleKey<LinkSettings>,
  one: LinkSettings,
  other: LinkSettings,
): boolean {
  try {
    return isDeepStrictEqual(idle.outcome?.(one), idle.outcome?.(other));
  } catch (error) {
    // The default cannot be met here, so the key is needed.
    if (error instanceof SettingError) return false;
    throw error;
  }
}

function without(parsed: ParsedScenario, path: KeyPath): Section {
  const data = structuredClone({ ...parsed, snrDb: undefined });
  Reflect.deleteProperty(valueAt(data, path.slice(0, -1)) as Section, path[path.length - 1]);
  return data;
}
