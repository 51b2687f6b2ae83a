import {
  IDLE_TURBO_ITERATIONS,
  idleIf,
  type IdleKey,
  idleMeasure,
  mappingOptions,
} from "../shared/contract/idle-keys.js";
import { IDLE_CONTROL_SYMBOLS } from "../shared/lte/carrier.js";
import { idleRadioKeys } from "../shared/radio/idle-keys.js";
import { planPucch } from "./plan.js";
import type { PucchSettings } from "./schema.js";

export function idlePucchKeys(settings: PucchSettings): IdleKey<PucchSettings>[] {
  const { users } = planPucch(settings);
  const allHave = (...keys: string[]): boolean =>
    Array.isArray(settings.pucch.users) &&
    settings.pucch.users.every((user) => keys.some((key) => key in user));
  const overridden = "every user has its own";
  return [
    ...idleMeasure(users.length),
    ...IDLE_TURBO_ITERATIONS,
    ...IDLE_CONTROL_SYMBOLS,
    ...idleRadioKeys(settings),
    ...idleIf(allHave("dopplerHz", "speedKmh"), ["channel.dopplerHz"], overridden),
    ...idleIf(allHave("timingOffsetUs"), ["channel.timingOffsetUs"], overridden),
    ...idleIf(allHave("frequencyOffsetHz"), ["channel.frequencyOffsetHz"], overridden),
    ...idleIf(allHave("activity"), ["pucch.activity"], overridden),
    ...mappingOptions("pucch", settings.pucch.mapping, codesOf),
  ];
}

/** What the users send with. */
export function codesOf(settings: PucchSettings): unknown {
  const { users, layout } = planPucch(settings);
  return [users.map(({ codes }) => codes), layout.data, layout.pilot, layout.baseSequences(0)];
}
