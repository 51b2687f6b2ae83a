import type { LinkDefinition } from "../shared/contract/definition.js";
import { describePhich } from "./describe.js";
import { idlePhichKeys } from "./idle-keys.js";
import {
  PHICH_MAPPING_PURPOSES,
  type PhichScenario,
  phichScenario,
  type PhichSettings,
  phichSettings,
} from "./schema.js";
import { PHICH_SIMULATION } from "./simulation.js";
import { phichTheory } from "./theory.js";
import { phichGridSource } from "./transmitter.js";

export const PHICH_LINK: LinkDefinition<PhichScenario, PhichSettings> = {
  simulation: PHICH_SIMULATION,
  purpose: "downlink ACK/NACK",
  schema: phichScenario,
  settingsOf: phichSettings,
  describe: describePhich,
  idleKeys: idlePhichKeys,
  mappingMethods: PHICH_MAPPING_PURPOSES,
  beyondTable: "its quadrature codes and its places",
  gridSource: phichGridSource,
  theory: phichTheory,
};
