// How grants lie in the band, and how they meet those of the neighbours.
import { reservedElements } from "../../../phy/lte/downlink/cell-pilots.js";
import { ORDINARY_SUBFRAMES } from "../../../phy/lte/downlink/common-signals.js";
import type { DownlinkCarrier } from "../../../phy/lte/downlink/downlink-carrier.js";
import type { CceRun } from "../../../phy/lte/downlink/search-space.js";
import {
  type ControlMapping,
  placesOf,
  SYMBOLS_PER_CCE,
} from "../../../phy/mapping/control-mapping.js";
import { mapDistinct } from "../../../phy/mathematics/memoising.js";
import { mean, sum } from "../../../phy/mathematics/sums.js";
import type { OverlapSummary } from "../../../reports/results.js";
import { rounded } from "../shared/contract/description.js";
import { createCarriers } from "../shared/downlink/carriers.js";
import { neighbourGrantSizes, pdcchMapping, type PdcchPlan } from "./plan.js";
import type { PdcchSettings } from "./schema.js";

/** A grant's power on each grid element. With transmit diversity a symbol has half on each of a pair. */
export type Footprint = ReadonlyMap<number, number>;

/** A grant that is not sent has an empty one. */
function footprints(
  { ports }: DownlinkCarrier,
  mapping: ControlMapping,
  subframe: number,
  {
    grants,
    ccesInUse,
  }: { readonly grants: readonly (CceRun | undefined)[]; readonly ccesInUse: number },
): Footprint[] {
  const places = placesOf(mapping, subframe, ccesInUse);
  return grants.map(({ first, cces } = { first: 0, cces: 0 }) => {
    const powers = new Map<number, number>();
    const own = places.slice(first * SYMBOLS_PER_CCE, (first + cces) * SYMBOLS_PER_CCE);
    for (const place of own.flatMap((one) => [one, ports > 1 ? one ^ 1 : one])) {
      const element = mapping.layout.elements[place];
      powers.set(element, (powers.get(element) ?? 0) + 1 / 2);
    }
    return powers;
  });
}

/** By user. */
export function ownFootprints(
  { carriers, mappings, placements }: PdcchPlan,
  subframe: number,
): Footprint[] {
  return footprints(carriers[subframe], mappings[subframe], subframe, placements[subframe]);
}

/** The band less its widest part without the grant, which may lie across the two edges. */
export function bandShare(carrier: DownlinkCarrier, footprint: Footprint): number {
  const used = [...footprint.keys()]
    .map((element) => carrier.numerology.subcarrierOf(element))
    .sort((a, b) => a - b);
  const gaps = used.map(
    (one, index) => (used.at(index + 1) ?? used[0] + carrier.numerology.subcarriers) - one - 1,
  );
  return 1 - Math.max(...gaps) / carrier.numerology.subcarriers;
}

/** The interference power on a grant, as a mean over it, from something of power 1. */
function shareHit(own: Footprint, powerOn: (element: number) => number): number {
  if (own.size === 0) return 0;
  return sum([...own].map(([element, power]) => power * powerOn(element))) / sum([...own.values()]);
}

/** Where the load moves the grants, the neighbour has those that come nearest to its mean load. */
function typicalGrants(settings: PdcchSettings, mapping: ControlMapping, load: number): CceRun[] {
  const sizes = neighbourGrantSizes(settings, mapping.cces);
  return sizes
    .map((cces, grant) => ({ first: sum(sizes.slice(0, grant)), cces }))
    .filter(({ first, cces }) => !mapping.packed || first + cces / 2 <= load * mapping.cces);
}

export function overlapWith(
  settings: PdcchSettings,
  plan: PdcchPlan,
  neighbour: number,
): OverlapSummary {
  const { cellId, load } = settings.interferers[neighbour];
  const carriers = createCarriers(settings, cellId);
  const mappings = mapDistinct(carriers, (carrier) => pdcchMapping(settings, carrier, neighbour));
  const bySubframe = ORDINARY_SUBFRAMES.map((subframe) => {
    const grants = typicalGrants(settings, mappings[subframe], load);
    const ccesInUse = sum(grants.map(({ cces }) => cces));
    const theirs = footprints(carriers[subframe], mappings[subframe], subframe, {
      grants,
      ccesInUse,
    });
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
  const pilots = reservedElements(carriers[shown]);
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
