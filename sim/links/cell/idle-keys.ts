import { tabulate } from "../../../phy/mathematics/lists.js";
import { sum } from "../../../phy/mathematics/sums.js";
import { blocksByPlace, neighbourLayout } from "../pdsch/idle-keys.js";
import { planMapping } from "../pdsch/plan.js";
import { idleIf, type IdleKey, mappingOptions } from "../shared/contract/idle-keys.js";
import { createCarrier } from "../shared/downlink/carriers.js";
import {
  IDLE_PHICH_CONFIG,
  idleControlHoles,
  idleDownlinkKeys,
  idleFilling,
} from "../shared/downlink/idle-keys.js";
import { idleNeighbourMappings } from "../shared/downlink/neighbour-mapping.js";
import { createPropagation } from "../shared/radio/propagation.js";
import type { CellSettings } from "./schema.js";

export function idleCellKeys(settings: CellSettings): IdleKey<CellSettings>[] {
  const { localized, distributed, scheduler, outerLoop, mapping } = settings.cell;
  const scheduled = sum(localized.map(({ count }) => count));
  const adapts = scheduled > 0 || distributed.some(({ mcs }) => mcs === undefined);
  const remembers = scheduler === "proportional-fair" && scheduled > 1;
  const allMove = [...localized, ...distributed].every(
    (group) => (group.dopplerHz ?? group.speedKmh) !== undefined,
  );
  return [
    ...IDLE_PHICH_CONFIG,
    ...idleDownlinkKeys(settings),
    ...idleFilling(settings),
    ...idleControlHoles(settings),
    ...idleIf(
      true,
      ["receiver.earlierSubframes"],
      "a cell's receivers hear the earlier subframes of their trial anyway",
    ),
    ...idleIf(allMove, ["channel.dopplerHz"], "every user has its own"),
    ...idleIf(scheduled < 2, ["cell.scheduler"], "there are no two localized users to choose from"),
    ...idleIf(
      !remembers,
      ["cell.fairnessWindowMs"],
      "it is for proportional-fair among two or more localized users",
    ),
    ...idleIf(
      !adapts,
      ["cell.reports", "cell.targetBler", "cell.outerLoop"],
      "every user has an MCS of its own",
    ),
    ...idleIf(
      !remembers && !(adapts && outerLoop),
      ["cell.warmUpSubframes"],
      "neither scheduler nor outer loop has anything to learn",
    ),
    {
      path: ["cell", "mapping"],
      reason:
        distributed.length > 0
          ? "the default gives the same layout here"
          : "there is no distributed user",
      outcome: layoutOf,
    },
    ...mappingOptions("cell", mapping, layoutOf),
    ...idleNeighbourMappings(settings, (one, index) =>
      neighbourLayout(one, index, one.cell.mapping),
    ),
  ];
}

/** A neighbour with the same mapping has a user on every channel, so then the whole table counts. */
function layoutOf(settings: CellSettings): unknown {
  const carrier = createCarrier(settings);
  const { mapping } = planMapping(settings.cell.mapping, carrier, createPropagation(settings));
  let next = 0;
  const users = settings.cell.distributed.flatMap(({ count, channels = 0 }) =>
    tabulate(count, () => mapping.table.slice(next, (next += channels))),
  );
  const neighbours = settings.interferers.some((one) => !one.mapping)
    ? mapping.table.map((row) => [row])
    : [];
  return [...users, ...neighbours].map((rows) => blocksByPlace(carrier, mapping, rows));
}
