import type { BandRegion } from "../../mapping/band-mapping.js";
import type { ControlRegion } from "../../mapping/control-methods.js";
import { chunks, tabulate } from "../../mathematics/lists.js";
import { SUBFRAMES_PER_FRAME } from "../frame/numerology.js";
import type { DownlinkCarrier } from "./downlink-carrier.js";
import { openElements } from "./holes.js";

export const ELEMENTS_PER_GROUP = 4;
const PCFICH_GROUPS = 4;

/** By control symbol, the elements that pilots and holes leave free. */
export function freeControlElements(carrier: DownlinkCarrier): number[][] {
  return openElements(carrier).slice(0, carrier.controlSymbols);
}

/** By control symbol, its resource element groups from the lowest frequency (TS 36.211 6.2.4). */
export function elementGroups(carrier: DownlinkCarrier): number[][][] {
  return freeControlElements(carrier).map((elements) => chunks(elements, ELEMENTS_PER_GROUP));
}

/**
 * The PCFICH's elements: four groups of the first symbol, a quarter of the band apart from group
 * `first` on (6.7.4). A group that holds a `taken` element is replaced by the next free one. With
 * fewer than four free groups, there is no PCFICH.
 */
export function pcfichElements(
  carrier: DownlinkCarrier,
  first = carrier.cellId,
  taken: readonly number[] = [],
): number[] {
  const groups = elementGroups(carrier)[0].filter(({ length }) => length === ELEMENTS_PER_GROUP);
  const used = new Set(taken);
  const chosen = tabulate(PCFICH_GROUPS, (quadruplet) => {
    const start =
      (first + Math.floor((quadruplet * groups.length) / PCFICH_GROUPS)) % groups.length;
    const group = [...groups.slice(start), ...groups.slice(0, start)].find((elements) =>
      elements.every((element) => !used.has(element)),
    );
    for (const element of group ?? []) used.add(element);
    return group ?? [];
  }).flat();
  return chosen.length === PCFICH_GROUPS * ELEMENTS_PER_GROUP ? chosen : [];
}

/** ACK/NACK bands lie in the first symbol. */
export function bandRegionOf(carrier: DownlinkCarrier): BandRegion {
  const { resourceBlocks, ports, cellId } = carrier;
  return { free: freeControlElements(carrier)[0], resourceBlocks, ports, cellId };
}

/** For the interleavers of our own. Every cell has its PCFICH where LTE's cell 0 has, as cells are to differ by their offsets alone. */
export function controlRegionOf(carrier: DownlinkCarrier): ControlRegion {
  const pcfich = pcfichElements(carrier, 0);
  const free = freeControlElements(carrier).map((all) =>
    all.filter((one) => !pcfich.includes(one)),
  );
  return { pcfich, free, cellId: carrier.cellId, subframes: SUBFRAMES_PER_FRAME };
}
