import type { LinkSimulation } from "../shared/contract/simulation.js";
import { DownlinkLoop } from "./downlink-loop.js";
import { HARQ_METRICS } from "./metrics.js";
import type { HarqSettings } from "./schema.js";
import { UplinkLoop } from "./uplink-loop.js";

export const HARQ_SIMULATION: LinkSimulation<HarqSettings> = {
  name: "harq",
  metrics: HARQ_METRICS,
  numerics: 2,
  create(workspace, settings, seed, noiseVariances) {
    const Loop = settings.harq.direction === "downlink" ? DownlinkLoop : UplinkLoop;
    return new Loop(workspace, settings, seed, noiseVariances);
  },
};
