// The links as scenarios and commands see them. `simulations.ts` lists them for the workers.
import { CELL_LINK } from "./cell/definition.js";
import { CODE_LINK } from "./code/definition.js";
import { HARQ_LINK } from "./harq/definition.js";
import { PDCCH_LINK } from "./pdcch/definition.js";
import { PDSCH_LINK } from "./pdsch/definition.js";
import { PHICH_LINK } from "./phich/definition.js";
import { PUCCH_LINK } from "./pucch/definition.js";
import { PUSCH_LINK } from "./pusch/definition.js";
import type { LinkDefinition } from "./shared/contract/definition.js";

export const LINKS: readonly LinkDefinition[] = [
  CODE_LINK,
  PDSCH_LINK,
  PUSCH_LINK,
  PDCCH_LINK,
  PHICH_LINK,
  PUCCH_LINK,
  HARQ_LINK,
  CELL_LINK,
];

export function linkCalled(name: string): LinkDefinition {
  const found = LINKS.find(({ simulation }) => simulation.name === name);
  if (!found) throw new RangeError(`there is no link ${name}`);
  return found;
}

/** The names of the links that have something, for a message. */
export function linksWith(has: (link: LinkDefinition) => unknown): string[] {
  return LINKS.filter(has).map(({ simulation }) => simulation.name);
}
