import type { Propagation } from "../../../channels/propagation.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import { controlRegionOf } from "../../../phy/lte/downlink/control-region.js";
import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import { GRANT_CRC_BITS } from "../../../phy/lte/downlink/masked-crc.js";
import { ltePdcch } from "../../../phy/lte/downlink/pdcch-layout.js";
import { phichConfigOf } from "../../../phy/lte/downlink/phich-layout.js";
import { BITS_PER_CCE, type ControlMapping } from "../../../phy/mapping/control-mapping.js";
import { createControlMapping } from "../../../phy/mapping/control-methods.js";
import type { ListedOffsets } from "../../../phy/mapping/control-offsets.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import { type KeyPath, SettingError, withinSection } from "../../../phy/setting-error.js";
import { checkCodeRate } from "../shared/contract/coding-facts.js";
import {
  checkUnpuncturedControl,
  createCarriers,
  type SubframeCarriers,
} from "../shared/downlink/carriers.js";
import { neighbourMappingPath } from "../shared/downlink/neighbour-mapping.js";
import { createPropagation } from "../shared/radio/propagation.js";
import { placeGrants, type Placement } from "./placement.js";
import type { PdcchSettings } from "./schema.js";

export interface PdcchPlan {
  readonly carriers: SubframeCarriers;
  readonly propagation: Propagation;
  /** By subframe, as are the placements of those that were planned. */
  readonly mappings: readonly ControlMapping[];
  readonly placements: readonly Placement[];
}

/** A `mapping` section, and the cells that go by it. */
export interface MappingSection {
  readonly path: KeyPath;
  readonly mapping: PdcchSettings["pdcch"]["mapping"];
  readonly cellIds: readonly number[];
}

/** That of the serving cell, or of a neighbour. */
export function mappingSection(settings: PdcchSettings, neighbour?: number): MappingSection {
  const { carrier, interferers, pdcch } = settings;
  if (neighbour !== undefined) {
    const { mapping, cellId } = interferers[neighbour];
    const path = neighbourMappingPath(settings, neighbour, "pdcch");
    if (mapping) return { path, mapping, cellIds: [cellId] };
  }
  const cells = [carrier, ...interferers.filter(({ mapping }) => !mapping)];
  return {
    path: ["pdcch", "mapping"],
    mapping: pdcch.mapping,
    cellIds: cells.map(({ cellId }) => cellId),
  };
}

/** The serving cell's, and those of the neighbours that have their own. */
export function mappingSections(settings: PdcchSettings): MappingSection[] {
  return [
    mappingSection(settings),
    ...settings.interferers.flatMap(({ mapping }, neighbour) =>
      mapping ? mappingSection(settings, neighbour) : [],
    ),
  ];
}

/** The mapping of the serving cell, or of a neighbour. */
export function pdcchMapping(
  settings: PdcchSettings,
  carrier: DownlinkCarrier,
  neighbour?: number,
): ControlMapping {
  const { path, mapping } = mappingSection(settings, neighbour);
  if (mapping.method !== "lte")
    return withinSection(path, () => createControlMapping(controlRegionOf(carrier), mapping));
  checkUnpuncturedControl(settings, carrier);
  return ltePdcch(carrier, phichConfigOf(settings.carrier));
}

export function grantCodeRate(payloadBits: number, cces: number): number {
  return (payloadBits + GRANT_CRC_BITS) / (cces * BITS_PER_CCE);
}

/** A neighbour's grants have the sizes of this cell's in turn, until its region is full. */
export function neighbourGrantSizes(
  { pdcch: { users } }: PdcchSettings,
  regionCces: number,
): number[] {
  const sizes: number[] = [];
  for (let left = regionCces; left > 0; left -= sizes[sizes.length - 1])
    sizes.push(Math.min(users[sizes.length % users.length].elements, left));
  return sizes;
}

/** Throws a `SettingError` for settings that cannot be met. */
export function planPdcch(settings: PdcchSettings, subframes = ORDINARY_SUBFRAMES): PdcchPlan {
  const carriers = createCarriers(settings);
  const propagation = createPropagation(settings);
  withinSection(["pdcch"], () => checkUsers(settings.pdcch));
  for (const section of mappingSections(settings))
    checkOffsets(section, settings.carrier.controlSymbols);
  const mappings = mapDistinct(carriers, (carrier) => pdcchMapping(settings, carrier));
  const placements: Placement[] = [];
  for (const subframe of subframes) {
    placements[subframe] = withinSection(["pdcch"], () =>
      placeGrants(settings.pdcch, mappings[subframe].cces, subframe),
    );
  }
  const neverServed = settings.pdcch.users.findIndex((_, user) =>
    placements.every(({ grants }) => !grants[user]),
  );
  if (neverServed >= 0 && subframes.length > 1) {
    const message =
      "finds its candidates taken by earlier users in every subframe; allowed: fewer or smaller grants, another rnti, or blind: false";
    throw new SettingError(["pdcch", "users", neverServed], message);
  }
  return { carriers, propagation, mappings, placements };
}

function checkUsers({ users, payloadBits }: PdcchSettings["pdcch"]): void {
  users.forEach(({ rnti, elements }, user) => {
    const other = users.findIndex((earlier) => earlier.rnti === rnti);
    if (other < user) {
      const message = `${rnti} is also user ${other}'s; allowed: an identity of its own for each user`;
      throw new SettingError(["users", user, "rnti"], message);
    }
    const codeRate = grantCodeRate(payloadBits, elements);
    checkCodeRate(
      { payloadBits, crc: true, codedBits: elements * BITS_PER_CCE, codeRate },
      ["users", user, "elements"],
      "give the user more elements, or lower payloadBits",
    );
  });
}

function checkOffsets({ path: section, mapping }: MappingSection, controlSymbols: number): void {
  const entries: readonly ListedOffsets[] = ("offsets" in mapping && mapping.offsets) || [];
  entries.forEach(({ interleaver, symbols }, entry) => {
    const path = [...section, "offsets", entry];
    if (interleaver === undefined && !symbols)
      throw new SettingError(
        path,
        "lists no offset; allowed: such as { cellId: 1, interleaver: 2 }",
      );
    if (symbols && symbols.length !== controlSymbols) {
      const message = `lists ${symbols.length}; allowed: an offset for each of the ${controlSymbols} control symbols`;
      throw new SettingError([...path, "symbols"], message);
    }
  });
}
