import type { LinkSimulation } from "../shared/contract/simulation.js";
import { CodeLink } from "./link.js";
import { CODE_METRICS } from "./metrics.js";
import type { CodeSettings } from "./schema.js";

export const CODE_SIMULATION: LinkSimulation<CodeSettings> = {
  name: "code",
  metrics: CODE_METRICS,
  numerics: 2,
  create: (...given) => new CodeLink(...given),
};
