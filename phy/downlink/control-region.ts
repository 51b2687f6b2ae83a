import type { Carrier } from "../carrier.js";
import { chunks, tabulate } from "../mathematics/sequences.js";
import { openElements } from "./holes.js";

export const ELEMENTS_PER_GROUP = 4;
const PCFICH_GROUPS = 4;

/** By control symbol, the elements that pilots and holes leave free. */
export function freeControlElements(carrier: Carrier): number[][] {
  return openElements(carrier).slice(0, carrier.controlSymbols);
}

/** By control symbol, its resource element groups from the lowest frequency (TS 36.211 6.2.4). */
export function elementGroups(carrier: Carrier): number[][][] {
  return freeControlElements(carrier).map((elements) => chunks(elements, ELEMENTS_PER_GROUP));
}

/**
 * The PCFICH's elements: four groups of the first symbol, a quarter of the band apart from group
 * `first` on (6.7.4). One that holds a `taken` element gives way to the next that is free. There
 * are none if fewer than four are.
 */
export function pcfichElements(
  carrier: Carrier,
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
