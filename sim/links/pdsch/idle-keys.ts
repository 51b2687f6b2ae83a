import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { SUBCARRIERS_PER_BLOCK } from "../../../phy/lte/frame/numerology.js";
import type { DataMapping } from "../../../phy/mapping/data-mapping.js";
import { tabulate } from "../../../phy/mathematics/lists.js";
import { type IdleKey, idleMeasure, mappingOptions } from "../shared/contract/idle-keys.js";
import { resolveAllocation } from "../shared/data/plan.js";
import { createCarrier } from "../shared/downlink/carriers.js";
import {
  IDLE_PHICH_CONFIG,
  idleControlHoles,
  idleDownlinkKeys,
  idleFilling,
} from "../shared/downlink/idle-keys.js";
import { idleNeighbourMappings } from "../shared/downlink/neighbour-mapping.js";
import { createPropagation } from "../shared/radio/propagation.js";
import type { MappingSettings } from "./mapping-schema.js";
import type { DataNeighbours } from "./neighbours.js";
import { planMapping } from "./plan.js";
import type { PdschSettings } from "./schema.js";

export function idlePdschKeys(settings: PdschSettings): IdleKey<PdschSettings>[] {
  return [
    ...idleMeasure(1),
    ...IDLE_PHICH_CONFIG,
    ...idleDownlinkKeys(settings),
    ...idleFilling(settings),
    ...idleControlHoles(settings),
    ...idleDataMapping(settings),
  ];
}

export function idleDataMapping(settings: PdschSettings): IdleKey<PdschSettings>[] {
  const { pdsch } = settings;
  const reason =
    "the user gets the same resource elements as with localized. Give it fewer channels, or others";
  return [
    { path: ["pdsch", "mapping"], reason, outcome: layoutOf },
    ...mappingOptions("pdsch", pdsch.mapping, layoutOf),
    ...idleNeighbourMappings(settings, (one, index) =>
      neighbourLayout(one, index, one.pdsch.mapping),
    ),
  ];
}

/** Where each of a neighbour's users lies. */
export function neighbourLayout(
  settings: DataNeighbours,
  neighbour: number,
  serving: MappingSettings,
): unknown {
  const { load, mapping: own = serving } = settings.interferers[neighbour];
  if (load === 0) return [];
  const carrier = createCarrier(settings);
  const { mapping } = planMapping(own, carrier, createPropagation(settings));
  return mapping.table.map((row) => blocksByPlace(carrier, mapping, [row]));
}

/** A neighbour with the same mapping has a user on every channel, so then the whole table counts. */
function layoutOf(settings: PdschSettings): unknown {
  const { pdsch, interferers } = settings;
  const carrier = createCarrier(settings);
  const { mapping, method } = planMapping(pdsch.mapping, carrier, createPropagation(settings));
  const { start, count } = resolveAllocation(pdsch.allocation, mapping.table.length, method);
  const channels = mapping.table.slice(start, start + count);
  return (
    interferers.some((one) => !one.mapping)
      ? [channels, ...mapping.table.map((row) => [row])]
      : [channels]
  ).map((rows) => blocksByPlace(carrier, mapping, rows));
}

/** For each place in the data region of an RB, the RBs in which some channels have it. */
export function blocksByPlace(
  { controlSymbols, numerology: { symbols } }: DownlinkCarrier,
  mapping: DataMapping,
  channels: DataMapping["table"],
): string[] {
  const bySubBlock = mapping.table[0].map((_, subBlock) =>
    channels
      .map((row) => row[subBlock])
      .sort()
      .join(),
  );
  return tabulate((symbols - controlSymbols) * SUBCARRIERS_PER_BLOCK, (place) => {
    const symbol = controlSymbols + Math.floor(place / SUBCARRIERS_PER_BLOCK);
    return bySubBlock[mapping.subBlockAt(symbol, place % SUBCARRIERS_PER_BLOCK)];
  });
}
