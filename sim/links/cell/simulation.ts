import type { LinkSimulation } from "../shared/contract/simulation.js";
import { CellLink } from "./link.js";
import { CELL_METRICS } from "./metrics.js";
import type { CellSettings } from "./schema.js";

export const CELL_SIMULATION: LinkSimulation<CellSettings> = {
  name: "cell",
  metrics: CELL_METRICS,
  numerics: 2,
  create: (...given) => new CellLink(...given),
};
