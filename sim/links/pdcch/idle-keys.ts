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
import { idleDownlinkKeys, idleFilling, idlePhichResource } from "../shared/downlink/idle-keys.js";
import { idleNeighbourMappings } from "../shared/downlink/neighbour-mapping.js";
import {
  mappingSection,
  type MappingSection,
  mappingSections,
  pdcchMapping,
  planPdcch,
} from "./plan.js";
import type { PdcchSettings } from "./schema.js";

export function idlePdcchKeys(settings: PdcchSettings): IdleKey<PdcchSettings>[] {
  const { users, blind } = settings.pdcch;
  return [
    ...idleMeasure(users.length),
    ...IDLE_TURBO_ITERATIONS,
    ...idlePhichResource(settings),
    ...idleDownlinkKeys(settings, {
      controlOnly: true,
      closesUp: (neighbour) =>
        !["lte", "table"].includes(mappingSection(settings, neighbour).mapping.method),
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
    ...mappingSections(settings).flatMap(idleOffsets),
    ...mappingOptions("pdcch", options, layoutOf),
    ...idleNeighbourMappings(settings, neighbourLayout, "pdcch"),
  ];
}

/** Where this cell's grants lie, and all the CCEs of each neighbour. */
function layoutOf(settings: PdcchSettings): unknown {
  const { mappings, placements } = planPdcch(settings);
  return [
    ...ORDINARY_SUBFRAMES.map((subframe) =>
      placesOf(mappings[subframe], subframe, placements[subframe].ccesInUse),
    ),
    ...settings.interferers.map((_, neighbour) => neighbourLayout(settings, neighbour)),
  ];
}

/** Its PCFICH, and all its CCEs if it uses any. */
function neighbourLayout(settings: PdcchSettings, neighbour: number): unknown {
  const { cellId, load } = settings.interferers[neighbour];
  const mappings = mapDistinct(createCarriers(settings, cellId), (carrier) =>
    pdcchMapping(settings, carrier, neighbour),
  );
  return ORDINARY_SUBFRAMES.map((subframe) => {
    const mapping = mappings[subframe];
    const { pcfich, packed, cces, layout } = mapping;
    if (load === 0) return [pcfich];
    return [
      pcfich,
      packed,
      placesOf(mapping, subframe, cces).map((place) => layout.elements[place]),
    ];
  });
}

/** For each cell and subframe, the first entry that lists an offset counts. */
function idleOffsets({ path, mapping, cellIds }: MappingSection): IdleKey<unknown>[] {
  const entries: readonly ListedOffsets[] = ("offsets" in mapping && mapping.offsets) || [];
  return (["interleaver", "symbols"] as const).flatMap((key) => {
    const applied = cellIds.flatMap((cellId) =>
      ORDINARY_SUBFRAMES.map((subframe) =>
        entries.find((entry) => entry[key] !== undefined && appliesTo(entry, cellId, subframe)),
      ),
    );
    return entries.flatMap((entry, index) => {
      const { cellId = cellIds[0], subframe = ORDINARY_SUBFRAMES[0] } = entry;
      const reason = !cellIds.includes(cellId)
        ? `cell ${cellId} is none of the cells that have this mapping`
        : ORDINARY_SUBFRAMES.includes(subframe)
          ? "earlier entries cover all of its cells and subframes"
          : `subframe ${subframe} is not simulated`;
      return idleIf(!applied.includes(entry), [[...path, "offsets", index, key].join(".")], reason);
    });
  });
}
