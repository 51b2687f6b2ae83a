import { SUBCARRIERS_PER_BLOCK } from "../../../phy/lte/frame/numerology.js";
import { ACK_BITS } from "../../../phy/lte/uplink/pucch-signal.js";
import { toDb } from "../../../phy/mathematics/decibels.js";
import type { LinkDefinition } from "../shared/contract/definition.js";
import { measuredAmong } from "../shared/contract/description.js";
import { falseAlarmWarnings } from "./curve-warnings.js";
import { describePucch } from "./describe.js";
import { idlePucchKeys } from "./idle-keys.js";
import { measureLeakageDb } from "./leakage.js";
import { planPucch } from "./plan.js";
import {
  PUCCH_MAPPING_PURPOSES,
  type PucchScenario,
  pucchScenario,
  type PucchSettings,
  pucchSettings,
} from "./schema.js";
import { PUCCH_SIMULATION } from "./simulation.js";
import { pucchTheory } from "./theory.js";
import { pucchGridSource } from "./transmitter.js";

export const PUCCH_LINK: LinkDefinition<PucchScenario, PucchSettings> = {
  simulation: PUCCH_SIMULATION,
  purpose: "uplink ACK/NACK",
  schema: pucchScenario,
  settingsOf: pucchSettings,
  describe: describePucch,
  idleKeys: idlePucchKeys,
  mappingMethods: PUCCH_MAPPING_PURPOSES,
  beyondTable: "its hopping",
  gridSource: pucchGridSource,
  bitSnrOffsetsDb(settings) {
    const { layout, users } = planPucch(settings);
    const elements = 2 * SUBCARRIERS_PER_BLOCK * layout.data.symbols.length;
    return measuredAmong(settings, users).map(
      ({ powerDb }) => toDb(ACK_BITS[settings.pucch.format] / elements) - powerDb,
    );
  },
  curveWarnings: falseAlarmWarnings,
  theory: pucchTheory,
  completeSummary(settings, summary, seed) {
    const { codes } = summary;
    if (!codes || codes.userResources.length < 2) return summary;
    return { ...summary, codes: { ...codes, leakageDb: measureLeakageDb(settings, seed) } };
  },
};
