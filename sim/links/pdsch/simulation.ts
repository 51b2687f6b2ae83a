import type { LinkSimulation } from "../shared/contract/simulation.js";
import { DataLink } from "../shared/data/link.js";
import { DATA_METRICS } from "../shared/data/metrics.js";
import { pdschTransfer } from "./path.js";
import type { PdschSettings } from "./schema.js";

export const PDSCH_SIMULATION: LinkSimulation<PdschSettings> = {
  name: "pdsch",
  metrics: DATA_METRICS,
  numerics: 2,
  create: (workspace, settings, seed, noiseVariances) =>
    new DataLink(pdschTransfer(workspace, settings, seed, noiseVariances)),
};
