import type { LinkSimulation } from "../shared/contract/simulation.js";
import { PhichLink } from "./link.js";
import { PHICH_METRICS } from "./metrics.js";
import type { PhichSettings } from "./schema.js";

export const PHICH_SIMULATION: LinkSimulation<PhichSettings> = {
  name: "phich",
  metrics: PHICH_METRICS,
  numerics: 2,
  create: (...given) => new PhichLink(...given),
};
