// How grants lie in the band, and how they meet those of the neighbours.
import type { Carrier } from "../../../phy/carrier.js";
import { reservedElements } from "../../../phy/downlink/cell-pilots.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/downlink/common-signals.js";
import type { ElementRun } from "../../../phy/downlink/search-space.js";
import {
  type ControlMapping,
  placesOf,
  SYMBOLS_PER_ELEMENT,
} from "../../../phy/mapping/control-mapping.js";
import { mapDistinct, mean, sum } from "../../../phy/mathematics/sequences.js";
import type { OverlapSummary } from "../../../reports/results.js";
import type { InterfererSettings } from "../../scenario/radio-schema.js";
import { rounded } from "../description.js";
import { createCell } from "../downlink/cell.js";
import { neighbourGrantSizes, pdcchMapping, type PdcchPlan } from "./plan.js";
import type { PdcchSettings } from "./schema.js";

/** A grant's power on each grid element. With transmit diversity a symbol has half on each of a pair. */
export type Footprint = ReadonlyMap<number, number>;

/** A grant that is not sent has an empty one. */
function footprints(
  { ports }: Carrier,
  mapping: ControlMapping,
  subframe: number,
  {
    grants,
    inUse,
  }: { readonly grants: readonly (ElementRun | undefined)[]; readonly inUse: number },
): Footprint[] {
  const places = placesOf(mapping, subframe, inUse);
  return grants.map(({ first, elements } = { first: 0, elements: 0 }) => {
    const powers = new Map<number, number>();
    const own = places.slice(first * SYMBOLS_PER_ELEMENT, (first + elements) * SYMBOLS_PER_ELEMENT);
    for (const place of own.flatMap((one) => [one, ports > 1 ? one ^ 1 : one])) {
      const element = mapping.layout.elements[place];
      powers.set(element, (powers.get(element) ?? 0) + 1 / 2);
    }
    return powers;
  });
}

/** By user. */
export function ownFootprints(
  { cell, mappings, placements }: PdcchPlan,
  subframe: number,
): Footprint[] {
  return footprints(cell[subframe], mappings[subframe], subframe, placements[subframe]);
}

/** The band less its widest part without the grant, which may lie across the two edges. */
export function bandShare(carrier: Carrier, footprint: Footprint): number {
  const used = [...footprint.keys()]
    .map((element) => carrier.subcarrierOf(element))
    .sort((a, b) => a - b);
  const gaps = used.map(
    (one, index) => (used.at(index + 1) ?? used[0] + carrier.subcarriers) - one - 1,
  );
  return 1 - Math.max(...gaps) / carrier.subcarriers;
}

/** The interference power on a grant, as a mean over it, from something of power 1. */
function shareHit(own: Footprint, powerOn: (element: number) => number): number {
  if (own.size === 0) return 0;
  return sum([...own].map(([element, power]) => power * powerOn(element))) / sum([...own.values()]);
}

/** Where the load moves the grants, the neighbour has those that come nearest to its mean load. */
function typicalGrants(
  settings: PdcchSettings,
  mapping: ControlMapping,
  load: number,
): ElementRun[] {
  const sizes = neighbourGrantSizes(settings, mapping.elements);
  return sizes
    .map((elements, grant) => ({ first: sum(sizes.slice(0, grant)), elements }))
    .filter(
      ({ first, elements }) => !mapping.packed || first + elements / 2 <= load * mapping.elements,
    );
}

export function overlapWith(
  settings: PdcchSettings,
  plan: PdcchPlan,
  { cellId, load }: InterfererSettings,
): OverlapSummary {
  const cell = createCell(settings, cellId);
  const mappings = mapDistinct(cell, (carrier) => pdcchMapping(settings, carrier));
  const grants = typicalGrants(settings, mappings[0], load);
  const inUse = sum(grants.map(({ elements }) => elements));
  const bySubframe = ORDINARY_SUBFRAMES.map((subframe) => {
    const theirs = footprints(cell[subframe], mappings[subframe], subframe, { grants, inUse });
    return ownFootprints(plan, subframe).map((own) =>
      theirs.map((other) => shareHit(own, (element) => other.get(element) ?? 0)),
    );
  });
  const largest = bySubframe.flatMap((byUser, index) =>
    byUser
      .filter((_, user) => plan.placements[ORDINARY_SUBFRAMES[index]].grants[user])
      .map((shares) => Math.max(0, ...shares)),
  );
  const [shown] = ORDINARY_SUBFRAMES;
  const pilots = reservedElements(cell[shown]);
  return {
    cellId,
    shares: bySubframe[0].map((shares) => shares.map((share) => rounded(share, 3))),
    pilotShares: ownFootprints(plan, shown).map((own) =>
      rounded(
        shareHit(own, (element) => Number(pilots.has(element))),
        3,
      ),
    ),
    largestShare: rounded(mean(largest), 3),
  };
}
