// The links as workers see them. `definitions.ts` lists them with their schemas.
import { CELL_SIMULATION } from "./cell/simulation.js";
import { CODE_SIMULATION } from "./code/simulation.js";
import { HARQ_SIMULATION } from "./harq/simulation.js";
import { PDCCH_SIMULATION } from "./pdcch/simulation.js";
import { PDSCH_SIMULATION } from "./pdsch/simulation.js";
import { PHICH_SIMULATION } from "./phich/simulation.js";
import { PUCCH_SIMULATION } from "./pucch/simulation.js";
import { PUSCH_SIMULATION } from "./pusch/simulation.js";
import type { LinkSimulation } from "./shared/contract/simulation.js";

const SIMULATIONS: readonly LinkSimulation[] = [
  CODE_SIMULATION,
  PDSCH_SIMULATION,
  PUSCH_SIMULATION,
  PDCCH_SIMULATION,
  PHICH_SIMULATION,
  PUCCH_SIMULATION,
  HARQ_SIMULATION,
  CELL_SIMULATION,
];

export function simulationOf(link: string): LinkSimulation {
  const found = SIMULATIONS.find(({ name }) => name === link);
  if (!found) throw new RangeError(`there is no link ${link}`);
  return found;
}
