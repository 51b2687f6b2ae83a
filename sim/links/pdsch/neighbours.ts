// The data mapping of each neighbour cell.
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { pdschElements } from "../../../phy/lte/downlink/pdsch-layout.js";
import type { DataMapping } from "../../../phy/mapping/data-mapping.js";
import { withinSection } from "../../../phy/setting-error.js";
import { createCarrier } from "../shared/downlink/carriers.js";
import type { DownlinkSettings, InterfererSettings } from "../shared/downlink/schema.js";
import { createPropagation } from "../shared/radio/propagation.js";
import type { MappingSettings } from "./mapping-schema.js";
import { checkHasElements, planMapping } from "./plan.js";

export interface DataNeighbours extends DownlinkSettings {
  readonly interferers: readonly (InterfererSettings & { readonly mapping?: MappingSettings })[];
}

/** By neighbour, its own mapping if it has one. Throws a `SettingError` for one that does not fit the carrier. */
export function neighbourMappings(settings: DataNeighbours): (DataMapping | undefined)[] {
  return settings.interferers.map(({ mapping: own }, neighbour) => {
    if (!own) return undefined;
    const carrier = createCarrier(settings);
    const { mapping } = withinSection(["interferers", neighbour, "mapping"], () =>
      planMapping(own, carrier, createPropagation(settings)),
    );
    const channel = { start: 0, count: 1 };
    const { length } = pdschElements(carrier, mapping, channel, ORDINARY_SUBFRAMES[0]);
    withinSection(["interferers"], () => checkHasElements(length, neighbour));
    return mapping;
  });
}
