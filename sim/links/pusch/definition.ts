import type { LinkDefinition } from "../shared/contract/definition.js";
import { idleMeasure } from "../shared/contract/idle-keys.js";
import { IDLE_CONTROL_SYMBOLS } from "../shared/lte/carrier.js";
import { idleRadioKeys } from "../shared/radio/idle-keys.js";
import { describePusch } from "./describe.js";
import { puschFrames } from "./frames.js";
import { type PuschScenario, puschScenario, type PuschSettings, puschSettings } from "./schema.js";
import { PUSCH_SIMULATION } from "./simulation.js";
import { puschTheory } from "./theory.js";
import { puschGridSource } from "./transmitter.js";

export const PUSCH_LINK: LinkDefinition<PuschScenario, PuschSettings> = {
  simulation: PUSCH_SIMULATION,
  purpose: "LTE uplink data, with HARQ on ideal feedback",
  schema: puschScenario,
  settingsOf: puschSettings,
  describe: describePusch,
  idleKeys: (settings) => [...idleMeasure(1), ...IDLE_CONTROL_SYMBOLS, ...idleRadioKeys(settings)],
  gridSource: puschGridSource,
  frameSource: puschFrames,
  theory: puschTheory,
};
