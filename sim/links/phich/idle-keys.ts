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
import { idleNeighbourMappings } from "../shared/downlink/neighbour-mapping.js";
import { phichMapping, planPhich, sizeIndicatorElements } from "./plan.js";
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
    ...idleNeighbourBands(settings),
  ];
}

export function idleNeighbourBands(settings: PhichSettings): IdleKey<PhichSettings>[] {
  return idleNeighbourMappings(settings, neighbourBands, "phich");
}

export function bandsOf(settings: PhichSettings): unknown {
  return [
    phichMapping(settings, createCarriers(settings)[ORDINARY_SUBFRAMES[0]]),
    ...settings.interferers.map((_, neighbour) => neighbourBands(settings, neighbour)),
  ];
}

/** Without users, a neighbour's bands only move its PCFICH. */
function neighbourBands(settings: PhichSettings, neighbour: number): unknown {
  const { cellId, load } = settings.interferers[neighbour];
  const carrier = createCarriers(settings, cellId)[ORDINARY_SUBFRAMES[0]];
  const mapping = phichMapping(settings, carrier, neighbour);
  return load === 0 ? sizeIndicatorElements(settings, carrier, mapping) : mapping;
}
