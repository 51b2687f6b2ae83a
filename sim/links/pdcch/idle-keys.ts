import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { placesOf } from "../../../phy/mapping/control-mapping.js";
import { appliesTo, type ListedOffsets } from "../../../phy/mapping/control-offsets.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import {
  IDLE_TURBO_ITERATIONS,
  idleIf,
  type IdleKey,
  idleMeasure,
  mappingOptions,
} from "../shared/contract/idle-keys.js";
import { createCarriers } from "../shared/downlink/carriers.js";
import {
  cellIdsOf,
  idleDownlinkKeys,
  idleFilling,
  idlePhichResource,
} from "../shared/downlink/idle-keys.js";
import { pdcchMapping, planPdcch } from "./plan.js";
import type { PdcchSettings } from "./schema.js";

export function idlePdcchKeys(settings: PdcchSettings): IdleKey<PdcchSettings>[] {
  const { users, mapping, blind } = settings.pdcch;
  return [
    ...idleMeasure(users.length),
    ...IDLE_TURBO_ITERATIONS,
    ...idlePhichResource(settings),
    ...idleDownlinkKeys(settings, {
      controlOnly: true,
      closesUp: mapping.method !== "lte" && mapping.method !== "table",
    }),
    ...(blind ? [] : idleFilling(settings)),
    ...idleGrantKeys(settings),
  ];
}

export function idleGrantKeys(settings: PdcchSettings): IdleKey<PdcchSettings>[] {
  const { mapping, users } = settings.pdcch;
  const options = Object.fromEntries(Object.entries(mapping).filter(([key]) => key !== "offsets"));
  return [
    ...idleIf(
      mapping.method !== "lte" && users.length === 1 && !users[0].first,
      ["pdcch.blind"],
      "a lone grant that starts at CCE 0 has only one candidate with this method",
    ),
    ...idleOffsets(settings),
    ...mappingOptions("pdcch", options, layoutOf),
  ];
}

/** Where this cell's grants lie, and all the CCEs of each neighbour. */
function layoutOf(settings: PdcchSettings): unknown {
  const { mappings, placements } = planPdcch(settings);
  const neighbours = settings.interferers.map(({ cellId }) =>
    mapDistinct(createCarriers(settings, cellId), (carrier) => pdcchMapping(settings, carrier)),
  );
  return ORDINARY_SUBFRAMES.map((subframe) => [
    placesOf(mappings[subframe], subframe, placements[subframe].ccesInUse),
    ...neighbours.map((theirs) => placesOf(theirs[subframe], subframe, theirs[subframe].cces)),
  ]);
}

/** For each cell and subframe, the first entry that lists an offset counts. */
function idleOffsets(settings: PdcchSettings): IdleKey<unknown>[] {
  const { mapping } = settings.pdcch;
  const entries: readonly ListedOffsets[] = ("offsets" in mapping && mapping.offsets) || [];
  const cellIds = cellIdsOf(settings);
  return (["interleaver", "symbols"] as const).flatMap((key) => {
    const applied = cellIds.flatMap((cellId) =>
      ORDINARY_SUBFRAMES.map((subframe) =>
        entries.find((entry) => entry[key] !== undefined && appliesTo(entry, cellId, subframe)),
      ),
    );
    return entries.flatMap((entry, index) => {
      const { cellId = cellIds[0], subframe = ORDINARY_SUBFRAMES[0] } = entry;
      const reason = !cellIds.includes(cellId)
        ? `cell ${cellId} is neither this cell nor an interferer`
        : ORDINARY_SUBFRAMES.includes(subframe)
          ? "earlier entries cover all of its cells and subframes"
          : `subframe ${subframe} is not simulated`;
      return idleIf(!applied.includes(entry), [`pdcch.mapping.offsets.${index}.${key}`], reason);
    });
  });
}
