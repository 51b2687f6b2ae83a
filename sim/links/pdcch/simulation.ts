import type { LinkSimulation } from "../shared/contract/simulation.js";
import { PdcchLink } from "./link.js";
import { PDCCH_METRICS } from "./metrics.js";
import type { PdcchSettings } from "./schema.js";

export const PDCCH_SIMULATION: LinkSimulation<PdcchSettings> = {
  name: "pdcch",
  metrics: PDCCH_METRICS,
  numerics: 2,
  create: (...given) => new PdcchLink(...given),
};
