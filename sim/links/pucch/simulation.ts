import type { LinkSimulation } from "../shared/contract/simulation.js";
import { PucchLink } from "./link.js";
import { PUCCH_METRICS } from "./metrics.js";
import type { PucchSettings } from "./schema.js";

export const PUCCH_SIMULATION: LinkSimulation<PucchSettings> = {
  name: "pucch",
  metrics: PUCCH_METRICS,
  numerics: 1,
  create: (...given) => new PucchLink(...given),
};
