import { MAPPING_PURPOSES } from "../pdsch/mapping-schema.js";
import type { LinkDefinition } from "../shared/contract/definition.js";
import { adaptationWarnings } from "./curve-warnings.js";
import { describeCell } from "./describe.js";
import { idleCellKeys } from "./idle-keys.js";
import { type CellScenario, cellScenario, type CellSettings, cellSettings } from "./schema.js";
import { CELL_SIMULATION } from "./simulation.js";

export const CELL_LINK: LinkDefinition<CellScenario, CellSettings> = {
  simulation: CELL_SIMULATION,
  purpose: "a scheduled downlink cell of localized and distributed users",
  schema: cellScenario,
  settingsOf: cellSettings,
  describe: describeCell,
  idleKeys: idleCellKeys,
  // A trial is many subframes. Link adaptation holds the BLER level, so there is no waterfall to look for.
  defaults: { maxTrials: 500, snrDb: [-5, 0, 5, 10, 15, 20, 25] },
  mappingMethods: MAPPING_PURPOSES,
  curveWarnings: adaptationWarnings,
};
