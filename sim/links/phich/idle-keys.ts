import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { createCarriers } from "../shared/downlink/carriers.js";
import { idleDownlinkKeys, idleFilling, idlePhichResource } from "../shared/downlink/idle-keys.js";
import {
  IDLE_TURBO_ITERATIONS,
  idleIf,
  type IdleKey,
  idleMeasure,
  mappingOptions,
} from "../shared/contract/idle-keys.js";
import { phichMapping, planPhich } from "./plan.js";
import type { PhichSettings } from "./schema.js";

export function idlePhichKeys(settings: PhichSettings): IdleKey<PhichSettings>[] {
  return [
    ...idleMeasure(planPhich(settings).users.length),
    ...IDLE_TURBO_ITERATIONS,
    ...idlePhichResource(settings),
    ...idleDownlinkKeys(settings, { controlOnly: true }),
    ...idleIf(
      settings.interferers.length === 0 &&
        settings.carrier.phichDuration !== "extended" &&
        settings.antennas.tx < 4,
      ["carrier.controlSymbols"],
      "the answers lie in the first symbol",
    ),
    ...idleFilling(settings),
    ...idleAckNackKeys(settings),
  ];
}

function idleAckNackKeys(settings: PhichSettings): IdleKey<PhichSettings>[] {
  const { mapping, users } = settings.phich;
  const usersOf = (one: PhichSettings): unknown => planPhich(one).users;
  const listed = Array.isArray(users) ? users : [];
  return [
    ...idleIf(
      "spreading" in mapping && mapping.spreading === 1,
      ["phich.equaliser"],
      "a band has one chip",
    ),
    {
      path: ["phich", "association"],
      reason: "the users get the same channels without it",
      outcome: usersOf,
    },
    ...listed.flatMap(({ count = 1, step = 1 }, index) => [
      ...idleIf(
        mapping.method === "lte" && count > 1,
        [`phich.users.${index}.count`],
        "method lte answers by the lowest RB alone",
      ),
      ...idleIf(
        step > 1 && (count === 1 || mapping.method === "lte"),
        [`phich.users.${index}.step`],
        "only the grant's first RB or CCE is answered",
      ),
    ]),
    ...mappingOptions("phich", mapping, bandsOf),
  ];
}

export function bandsOf(settings: PhichSettings): unknown {
  return [settings.carrier, ...settings.interferers].map(({ cellId }) =>
    phichMapping(settings, createCarriers(settings, cellId)[ORDINARY_SUBFRAMES[0]]),
  );
}
