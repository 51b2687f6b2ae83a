import { SYMBOLS_PER_CCE } from "../../../phy/mapping/control-mapping.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import type { LinkDefinition } from "../shared/contract/definition.js";
import { measuredAmong } from "../shared/contract/description.js";
import { pcfichWarnings } from "./curve-warnings.js";
import { describePdcch } from "./describe.js";
import { pdcchGridSource } from "./grant-channel.js";
import { idlePdcchKeys } from "./idle-keys.js";
import {
  PDCCH_MAPPING_PURPOSES,
  type PdcchScenario,
  pdcchScenario,
  type PdcchSettings,
  pdcchSettings,
} from "./schema.js";
import { PDCCH_SIMULATION } from "./simulation.js";

export const PDCCH_LINK: LinkDefinition<PdcchScenario, PdcchSettings> = {
  simulation: PDCCH_SIMULATION,
  purpose: "downlink grants, with the control format indicator",
  schema: pdcchScenario,
  settingsOf: pdcchSettings,
  describe: describePdcch,
  idleKeys: idlePdcchKeys,
  mappingMethods: PDCCH_MAPPING_PURPOSES,
  beyondTable: "its shift by the cell id, its PCFICH's place and its search space",
  gridSource: pdcchGridSource,
  bitSnrOffsetsDb: (settings) =>
    measuredAmong(settings, settings.pdcch.users).map(
      ({ elements, powerDb }) =>
        toDb(settings.pdcch.payloadBits / (elements * SYMBOLS_PER_CCE)) - powerDb,
    ),
  curveWarnings: (_settings, curves) => pcfichWarnings(curves),
};
