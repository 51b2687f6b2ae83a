import type { LinkDefinition } from "../shared/contract/definition.js";
import { describePdsch } from "./describe.js";
import { commonGrid, PdschFrames } from "./frames.js";
import { idlePdschKeys } from "./idle-keys.js";
import { MAPPING_PURPOSES } from "./mapping-schema.js";
import { type PdschScenario, pdschScenario, type PdschSettings, pdschSettings } from "./schema.js";
import { PDSCH_SIMULATION } from "./simulation.js";
import { idleSoftBuffer } from "./soft-buffer-keys.js";
import { pdschTheory } from "./theory.js";
import { pdschGridSource } from "./transmitter.js";

export const PDSCH_LINK: LinkDefinition<PdschScenario, PdschSettings> = {
  simulation: PDSCH_SIMULATION,
  purpose: "LTE downlink data, with HARQ on ideal feedback",
  schema: pdschScenario,
  settingsOf: pdschSettings,
  describe: describePdsch,
  idleKeys: (settings) => [...idlePdschKeys(settings), ...idleSoftBuffer(settings)],
  mappingMethods: MAPPING_PURPOSES,
  gridSource: pdschGridSource,
  commonGrid,
  frameSource: (workspace, settings, seed) => new PdschFrames(workspace, settings, seed),
  theory: pdschTheory,
};
