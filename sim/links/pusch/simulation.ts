import type { LinkSimulation } from "../shared/contract/simulation.js";
import { dataCalibration } from "../shared/data/calibration.js";
import { DataLink } from "../shared/data/link.js";
import { DATA_METRICS } from "../shared/data/metrics.js";
import { puschTransfer } from "./path.js";
import { planPusch } from "./plan.js";
import type { PuschSettings } from "./schema.js";

export const PUSCH_SIMULATION: LinkSimulation<PuschSettings> = {
  name: "pusch",
  metrics: DATA_METRICS,
  numerics: 2,
  create: (workspace, settings, seed, noiseVariances) =>
    new DataLink(puschTransfer(workspace, settings, seed, noiseVariances)),
  calibration: (settings) => dataCalibration(settings, "pusch", planPusch(settings)),
};
